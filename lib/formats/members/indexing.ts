import type { DenseInput, ShapedInput } from '../../core/dense-types';
import type { DType, ScalarOf } from '../../core/dtypes';
import type { IndexArray, IndexInput } from '../../core/indices';
import { requireFunction } from '../../core/options';
import { readCell, readPosition } from '../../core/positions';
import { toScalar, type Scalar } from '../../core/scalars';
import { requireMatrix } from '../../core/shape';
import { STORAGE, type Coo, type Format, type Storage } from '../../core/storage';
import { now, type Task } from '../../core/task';
import { packed } from '../../ops/convert';
import { assign } from '../../ops/indexing/assign';
import { getCell, getMany, lookUp } from '../../ops/indexing/cells';
import { nonzeroEntries, select } from '../../ops/indexing/select';
import { rangePicks, readSelectors, type Slice } from '../../ops/indexing/selectors';
import { overwrite, setCell, setDiagonal, setMany } from '../../ops/indexing/write';
import { entriesOf, forEachEntry, type Visit } from '../../ops/iterate';
import { denseResult } from '../dense-array';
import { wrap } from '../registry';
import type { ArrayOf, DenseVector, Selected, SparseOperand } from '../types';
import { Reductions } from './reductions';

/** A selector that keeps its axis: `null` for all, a `slice`, a list of indices, or a mask. */
type Several = null | undefined | Slice | IndexInput | readonly boolean[] | ShapedInput;

/** What to take along one axis. An integer drops the axis, and counts from the end if negative. */
export type Selector = number | Several;

/** The values for several cells: one for all, or one for each. */
type ValuesInput = Scalar | DenseInput | SparseOperand;

function* line(a: Storage, axis: number, index: unknown): Task<Storage> {
  const picks = requireMatrix(a.shape, axis === 0 ? 'getRow' : 'getCol').map((length) =>
    rangePicks(length),
  );
  return yield* select(
    a,
    picks.with(axis, rangePicks(1, readPosition(index, a.shape[axis], axis))),
  );
}

function* selected(a: Storage, selectors: unknown): Task<Storage> {
  return yield* select(a, yield* readSelectors(selectors, a.shape, 'get'));
}

/**
 * Reading and writing cells. Writing 0 never adds an entry, and removes one in LIL and DOK. A value that
 * the dtype cannot hold is an error. Outside LIL and DOK, each call that adds entries rebuilds the array.
 */
export abstract class Indexing<F extends Format, D extends DType> extends Reductions<F, D> {
  /** The value of a cell, given an index for each axis. A negative index counts from the end. */
  get(...indices: number[]): ScalarOf<D> {
    const a = this[STORAGE];
    const cell = readCell(indices, a.shape);
    return (lookUp(a, cell) ?? now(getCell(a, cell))) as ScalarOf<D>;
  }

  /** The values of the cells `(rows[k], cols[k])`, given a list for each axis. */
  getMany(...lists: IndexInput[]): DenseVector<D> {
    return denseResult(now(getMany(this[STORAGE], lists))) as DenseVector<D>;
  }

  /** Row `i`, as a 1 x n array. */
  getRow(i: number): ArrayOf<Selected<F>, D> {
    return wrap(now(line(this[STORAGE], 0, i)));
  }

  /** Column `j`, as an m x 1 array. */
  getCol(j: number): ArrayOf<Selected<F>, D> {
    return wrap(now(line(this[STORAGE], 1, j)));
  }

  /**
   * A copy of the cross product of a selector for each axis; those left out take all. A 2-D result
   * keeps the format, but for DIA and BSR, which give CSR. Any other is COO.
   */
  select(...selectors: Several[]): ArrayOf<Selected<F>, D>;
  /** With an integer, which drops its axis, the result is COO. */
  select(
    ...selectors: [number, ...Selector[]] | [Selector, number, ...Selector[]]
  ): ArrayOf<'coo', D>;
  /** The format depends on whether a selector is an integer. */
  select(...selectors: Selector[]): ArrayOf<Selected<F> | 'coo', D>;
  select(...selectors: unknown[]): unknown {
    return wrap(now(selected(this[STORAGE], selectors)));
  }

  /** The positions of the cells that are not zero, in row-major order. */
  nonzero(): { row: IndexArray; col: IndexArray; coords: readonly IndexArray[] } {
    return positionsOf(now(nonzeroEntries(this[STORAGE])));
  }

  /** The stored entries as `[i, j, value]`, in storage order, zeros and duplicates included. */
  entries(): IterableIterator<[i: number, j: number, value: ScalarOf<D>]> {
    return entriesOf(now(packed(this[STORAGE]))) as IterableIterator<[number, number, ScalarOf<D>]>;
  }

  /** Calls `visit` for each of `entries()`. */
  forEach(visit: (value: ScalarOf<D>, i: number, j: number, ...more: number[]) => void): void {
    requireFunction(visit, 'the argument');
    forEachEntry(now(packed(this[STORAGE])), visit as Visit);
  }

  /** Sets a cell, given an index for each axis and then the value. A stored one is written in place. */
  set(...indicesAndValue: [...indices: number[], value: Scalar]): this {
    const a = this[STORAGE];
    const cell = readCell(indicesAndValue.slice(0, -1), a.shape);
    const value = toScalar(indicesAndValue.at(-1), a.dtype);
    return overwrite(a, cell, value) ? this : this.replace(now(setCell(a, cell, value)));
  }

  /** Sets the cells `(rows[k], cols[k])`, given a list for each axis. The last value for a cell wins. */
  setMany(...listsAndValues: [...lists: IndexInput[], values: ValuesInput]): this {
    return this.replace(
      now(setMany(this[STORAGE], listsAndValues.slice(0, -1), listsAndValues.at(-1))),
    );
  }

  /** Sets what `select(...selectors)` takes to a scalar, or to an array that broadcasts to it. */
  assign(selectors: readonly Selector[], value: ValuesInput): this {
    return this.replace(now(assign(this[STORAGE], selectors, value)));
  }

  /** Fills diagonal `k` with a scalar, or sets its first cells from a list. */
  setDiag(values: ValuesInput, k = 0): this {
    return this.replace(now(setDiagonal(this[STORAGE], values, k)));
  }
}

/** `row` and `col` of a matrix, with `coords` beside them unlisted; `coords` alone for other arrays. */
export function positionsOf({ coords }: Coo): {
  row: IndexArray;
  col: IndexArray;
  coords: readonly IndexArray[];
} {
  const positions = coords.length === 2 ? { row: coords[0], col: coords[1] } : {};
  Object.defineProperty(positions, 'coords', { value: coords, enumerable: coords.length !== 2 });
  return positions as ReturnType<typeof positionsOf>;
}
