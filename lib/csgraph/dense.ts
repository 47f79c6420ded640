// Graphs as dense matrices, where one value has to stand for a missing edge.
import type { DenseInput } from '../core/dense-types';
import { expected, sparseError } from '../core/errors';
import { call } from '../core/native';
import { readFlag, readOptions } from '../core/options';
import { csrArgs } from '../core/storage';
import { now, type Task } from '../core/task';
import { adopt } from '../core/values';
import { wrap, wrapDense, type CsrArray, type DenseArray } from '../formats';
import {
  edgesOfDense,
  graphFrom,
  isStorage,
  requireRealWeights,
  weightedEdgesOf,
  type Graph,
} from './graph';
import { requireTable } from './nodes';

/** The options of `csgraphFromDense`. */
export interface FromDenseOptions {
  /** The value of a cell that is no edge, compared exactly; `null` for none. Default 0. */
  nullValue?: number | null;
  /** Whether NaN is no edge. Default `true`. */
  nanNull?: boolean;
  /** Whether either infinity is no edge. Default `true`. */
  infinityNull?: boolean;
}

/** Any number, NaN included. */
export function readNullValue(value: unknown, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value === 'number') return value;
  throw expected('ARGUMENT', 'nullValue to be a number', value);
}

function* graphOfCells(D: unknown, options: unknown): Task<CsrArray<'float64'>> {
  const given = readOptions(options, ['nullValue', 'nanNull', 'infinityNull']);
  const value = given.nullValue === null ? NaN : readNullValue(given.nullValue, 0);
  const nan = readFlag(given.nanNull, 'nanNull', true) || Number.isNaN(given.nullValue);
  const infinite = readFlag(given.infinityNull, 'infinityNull', true);
  const matrix = yield* graphFrom(D);
  if (isStorage(matrix)) {
    throw sparseError('ARGUMENT', 'Expected a dense matrix. A sparse array is a graph as it is');
  }
  requireRealWeights(matrix);
  const asStored = matrix.dtype === 'float32' ? Math.fround(value) : value;
  return wrap(yield* edgesOfDense(matrix, [asStored, nan, infinite]));
}

/** The graph of a dense matrix. With a `nullValue` other than 0, a zero cell is an edge. */
export function csgraphFromDense(D: DenseInput, options?: FromDenseOptions): CsrArray<'float64'> {
  return now(graphOfCells(D, options));
}

function* cellsOfGraph(G: unknown, options: unknown): Task<DenseArray<'float64'>> {
  const missing = readNullValue(readOptions(options, ['nullValue']).nullValue, 0);
  const graph = yield* graphFrom(G);
  const [nodes] = graph.shape;
  requireTable(nodes, nodes, 8, 'Keep the graph sparse, or select a part of it');
  const { data } = yield* call('graphToDense', ...csrArgs(yield* weightedEdgesOf(graph)), missing);
  return wrapDense({ dtype: 'float64', data: adopt('float64', data), shape: [nodes, nodes] });
}

/** A graph as a dense matrix, with `nullValue` (default 0) where it has no edge. */
export function csgraphToDense(G: Graph, options?: { nullValue?: number }): DenseArray<'float64'> {
  return now(cellsOfGraph(G, options));
}
