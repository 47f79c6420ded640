import { readDense, readOut } from '../core/dense';
import type { DenseInput, DTypeOf, TypedArray } from '../core/dense-types';
import { expected, sparseError } from '../core/errors';
import { extentOf, inCommonWidth, readIndices, type IndexInput } from '../core/indices';
import { callNow } from '../core/native';
import { readOptions } from '../core/options';
import { cellCount, readShape2, sameShape, type Shape, type Shape2 } from '../core/shape';
import { coo, patternArgs, storageOf, storedCount, type Csr } from '../core/storage';
import { now } from '../core/task';
import { uninitialized, valuesArgs, zeros } from '../core/values';
import { progression } from '../core/vectors';
import { wrap, type CsrArray, type SparseOperand } from '../formats';
import { toCsr } from '../ops/convert';
import { cooOf } from '../ops/coordinates';
import { trimmed } from '../ops/copy';
import { readParts } from '../ops/create';
import { samePattern } from '../ops/elementwise/align';
import { locateInRows } from '../ops/indexing/cells';

/**
 * Assembles one list of positions again and again with new values, as a finite-element code does on
 * every iteration. The sorting and merging are done once, here.
 */
export class AssemblyPlan {
  private readonly pattern: Csr;
  /** Row k lists the triplets that add up to entry k, in their order. */
  private readonly contributions: Csr;

  /** The positions may come in any order, and repeat. */
  constructor(positions: { row: IndexInput; col: IndexInput; shape?: Shape }) {
    const parts = readParts(positions, ['row', 'col', 'shape']);
    const coords = inCommonWidth([readIndices(parts.row, 'row'), readIndices(parts.col, 'col')]);
    const shape = readShape2(parts.shape ?? coords.map(extentOf));
    const count = coords[0].length;
    const unused = { dtype: 'bool', data: zeros('bool', count) } as const;
    this.pattern = now(toCsr(coo(shape, unused, coords, undefined)));
    const entries = locateInRows(this.pattern, coords[0], coords[1]);
    this.contributions = now(
      toCsr(now(cooOf([this.nnz, count], unused, [entries, progression(count)], undefined))),
    );
  }

  /** That of the assembled matrix. */
  get shape(): Shape2 {
    return Object.freeze(this.pattern.shape);
  }

  /** The entries of an assembled array. */
  get nnz(): number {
    return storedCount(this.pattern);
  }

  /**
   * The canonical CSR array with a value for each position, where repeats add. All results share their
   * indices. `out` is an earlier result, whose values are overwritten, or the array to hold them.
   */
  assemble<X extends DenseInput>(
    values: X,
    options?: { out?: SparseOperand<'csr'> | TypedArray },
  ): CsrArray<DTypeOf<X>> {
    const { out } = readOptions(options, ['out']);
    const target = storageOf(out);
    if (
      target !== undefined &&
      (target.format !== 'csr' ||
        !sameShape(target.shape, this.shape) ||
        !samePattern(target, this.pattern))
    ) {
      throw sparseError('ARGUMENT', 'Expected out to be a CSR array with the pattern of this plan');
    }
    const source = readDense(
      values,
      'the values',
      Array.isArray(values) ? target?.dtype : undefined,
    );
    const count = this.contributions.shape[1];
    if (cellCount(source.shape) !== count)
      throw expected('SHAPE', `a value for each of the ${count} positions`, source.shape);
    const { dtype } = source;
    const given =
      target === undefined
        ? out
        : { dtype: target.dtype, data: trimmed(target).data, shape: [this.nnz] };
    const operands = [source.data, this.pattern.indptr, this.pattern.indices];
    const data =
      out === undefined
        ? uninitialized(dtype, this.nnz)
        : readOut(given, dtype, [this.nnz], operands).data;
    callNow('sumGathered', ...patternArgs(this.contributions), ...valuesArgs(source), data);
    return target === undefined
      ? wrap({ ...this.pattern, dtype, data })
      : (out as CsrArray<DTypeOf<X>>);
  }
}
