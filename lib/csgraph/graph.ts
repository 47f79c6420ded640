// From any operand to the canonical CSR record that the graph kernels read.
import { rowMajor, stridedFrom, type Strided } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { isComplex } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { indexTypeFor, INT32_MAX } from '../core/indices';
import type { NullArgs } from '../core/kernels';
import { call } from '../core/native';
import { readFlag, readOptions } from '../core/options';
import { formatShape, requireMatrix, type Shape2 } from '../core/shape';
import { filledWith } from '../core/slices';
import {
  adoptCompressed,
  csrArgs,
  storageOf,
  storedCount,
  type Csr,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { castValues, uninitialized } from '../core/values';
import type { SparseOperand } from '../formats';
import { canonical, withoutZeros } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { compressedResult } from '../ops/compressed-kernel';
import { toCsr } from '../ops/convert';
import { matrixFromDense } from '../ops/densify';
import { widenOnOverflow } from '../ops/index-width';

/**
 * A matrix whose entry (i, j) is an edge from node i to node j. Every stored entry of a sparse array
 * is an edge, zeros too, except that the zeros of BSR and DIA are padding. Duplicates add. In dense
 * input an exact 0, NaN or infinity is no edge.
 */
export type Graph = SparseOperand | DenseInput;

/** For the routines that can ignore the direction of edges. */
export interface DirectionOptions {
  /** `false` lets every edge be used both ways; of two opposite ones the lighter. Default `true`. */
  directed?: boolean;
}

/** Of options that are just `DirectionOptions`. */
export function readDirected(options: unknown): boolean {
  return readFlag(readOptions(options, ['directed']).directed, 'directed', true);
}

/** A matrix that has been recognised, but not converted yet. */
export type Operand = Storage | Strided;

export function isStorage(operand: Operand): operand is Storage {
  return 'format' in operand;
}

/** A matrix of any shape. */
export function* matrixFrom(value: unknown): Task<Operand> {
  const operand = storageOf(value) ?? (yield* stridedFrom(value, 'the graph'));
  requireMatrix(operand.shape, 'A graph algorithm');
  return operand;
}

/** A matrix whose rows and columns 32-bit nodes can number. */
export function* bipartiteFrom(value: unknown): Task<Operand> {
  return numbered(yield* matrixFrom(value));
}

/** The same, and square. */
export function* graphFrom(value: unknown): Task<Operand> {
  const operand = yield* matrixFrom(value);
  if (operand.shape[0] === operand.shape[1]) return numbered(operand);
  throw sparseError(
    'SHAPE',
    `Expected a square graph, received shape ${formatShape(operand.shape)}. ` +
      'Give it the shape [n, n] for n nodes, when you build it or with resize()',
  );
}

function numbered(operand: Operand): Operand {
  if (Math.max(...operand.shape) <= INT32_MAX) return operand;
  const advice = 'Number only the nodes that are in use';
  throw expected('TOO_LARGE', `at most ${INT32_MAX} nodes`, operand.shape, advice);
}

/** The cells of a real matrix that are not null, as float64. */
export function* edgesOfDense(matrix: Strided, nulls: NullArgs): Task<Csr> {
  const shape = matrix.shape as Shape2;
  const cells = (yield* castValues(yield* rowMajor(matrix), 'float64')) as Float64Array;
  const result = yield* widenOnOverflow(indexTypeFor(...shape), (type) =>
    call('graphFromDense', ...shape, cells, ...nulls, type === 'int64'),
  );
  return adoptCompressed(result, { format: 'csr', shape, dtype: 'float64' }, 'canonical');
}

/** One entry for each edge. Integers keep their dtype, and so all their digits. */
export function* edgesOf(operand: Operand): Task<Csr> {
  if (isStorage(operand)) {
    const edges = yield* canonical(yield* toCsr(operand));
    // Conversion out of DIA has dropped its padding already.
    return operand.format === 'bsr' ? yield* withoutZeros(edges) : edges;
  }
  if (operand.dtype === 'float64' || operand.dtype === 'float32') {
    return yield* edgesOfDense(operand, [0, true, true]);
  }
  return yield* matrixFromDense(yield* rowMajor(operand), operand.shape as Shape2);
}

export function requireRealWeights({ dtype }: Operand): void {
  if (!isComplex(dtype)) return;
  throw expected('DTYPE', 'a graph with real weights', dtype, 'Take its abs() or real() first');
}

/** The edges with float64 weights. */
export function* weightedEdgesOf(operand: Operand): Task<Csr> {
  requireRealWeights(operand);
  return yield* promoted(yield* edgesOf(operand), 'float64');
}

export function* withUnitWeights(edges: Csr): Task<Csr> {
  const data = yield* filledWith(uninitialized('float64', storedCount(edges)), 1);
  return { ...edges, dtype: 'float64', data };
}

/**
 * Each row's edges out, and then its edges in: the sum of a graph and its transpose, with the
 * duplicates kept apart. Weights that are not float64 count as unwanted, and become 1.
 */
export function* bothWays(edges: Csr): Task<Csr> {
  const weighted = edges.dtype === 'float64' ? edges : yield* withUnitWeights(edges);
  return yield* compressedResult(weighted, undefined, [weighted], ([a]) =>
    call('graphBothWays', ...csrArgs(a)),
  );
}

/** The edges that a search may follow. */
export function* followed(edges: Csr, directed: boolean): Task<Csr> {
  return directed ? edges : yield* bothWays(edges);
}
