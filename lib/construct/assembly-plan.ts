import { denseFrom, readOut } from '../core/dense';
import type { DenseInput, DTypeOf, TypedArray } from '../core/dense-types';
import { DTYPE_INFO } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { extentOf, inCommonWidth, readIndices, type IndexInput } from '../core/indices';
import { call } from '../core/native';
import { procedure, runNow } from '../core/procedure';
import { cellCount, readShape2, sameShape, type Shape, type Shape2 } from '../core/shape';
import { coo, storageOf, storedCount, type Csr } from '../core/storage';
import { mapTasks, now, type Task } from '../core/task';
import { uninitialized, zeros } from '../core/values';
import { progression } from '../core/vectors';
import { wrap, type CsrArray, type SparseOperand } from '../formats';
import { toCsr } from '../ops/convert';
import { cooOf } from '../ops/coordinates';
import { trimmed } from '../ops/copy';
import { readParts } from '../ops/create';
import { samePattern } from '../ops/elementwise/align';
import { locateInRows } from '../ops/indexing/cells';

function* planned(positions: unknown): Task<[pattern: Csr, contributions: Csr]> {
  const parts = readParts(positions, ['row', 'col', 'shape']);
  const coords = yield* inCommonWidth([
    yield* readIndices(parts.row, 'row'),
    yield* readIndices(parts.col, 'col'),
  ]);
  const shape = readShape2(parts.shape ?? (yield* mapTasks(coords, extentOf)));
  const count = coords[0].length;
  const unused = { dtype: 'bool', data: zeros('bool', count) } as const;
  const pattern = yield* toCsr(coo(shape, unused, coords, undefined));
  const pairs = [yield* locateInRows(pattern, coords[0], coords[1]), yield* progression(count)];
  const contributions = yield* cooOf([storedCount(pattern), count], unused, pairs, undefined);
  return [pattern, yield* toCsr(contributions)];
}

const assembly = procedure(
  ['out'],
  function* ({ out }, pattern: Csr, contributions: Csr, values: unknown): Task<never> {
    const target = storageOf(out);
    if (
      target !== undefined &&
      (target.format !== 'csr' ||
        !sameShape(target.shape, pattern.shape) ||
        !(yield* samePattern(target, pattern)))
    ) {
      throw sparseError('ARGUMENT', 'Expected out to be a CSR array with the pattern of this plan');
    }
    const source = yield* denseFrom(
      values,
      'the values',
      Array.isArray(values) ? target?.dtype : undefined,
    );
    const [entries, count] = contributions.shape;
    if (cellCount(source.shape) !== count)
      throw expected('SHAPE', `a value for each of the ${count} positions`, source.shape);
    const { dtype } = source;
    const given =
      target === undefined
        ? out
        : { dtype: target.dtype, data: trimmed(target).data, shape: [entries] };
    const operands = [source.data, pattern.indptr, pattern.indices];
    const data =
      out === undefined
        ? uninitialized(dtype, entries)
        : readOut(given, dtype, [entries], operands).data;
    const { indptr, indices } = contributions;
    yield* call(
      'sumGathered',
      entries,
      count,
      indptr,
      indices,
      DTYPE_INFO[dtype].code,
      source.data,
      data,
    );
    return (target === undefined ? wrap({ ...pattern, dtype, data }) : out) as never;
  },
);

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
    [this.pattern, this.contributions] = now(planned(positions));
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
    return runNow(assembly, [this.pattern, this.contributions, values], options);
  }
}
