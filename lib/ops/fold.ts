// Folding several axes into one, and renumbering an axis far longer than the entries on it. Together
// they let the CSR kernels serve COO arrays of any shape, in memory that follows the entries.
import { sparseError } from '../core/errors';
import {
  castIndices,
  gatherIndices,
  indexTypeFor,
  indexTypeOf,
  indicesOf,
  type IndexArray,
} from '../core/indices';
import { call } from '../core/native';
import { atAxes, axesOf, cellCount, type Shape } from '../core/shape';
import {
  compressed,
  indexTypeOfArray,
  storedCount,
  type Coo,
  type Csr,
  type Storage,
} from '../core/storage';
import { andThen, type Task } from '../core/task';
import { adopt, zeros } from '../core/values';
import { expanded, packed, toCoo, toCsr } from './convert';
import { cooOf, reshapeCoords } from './coordinates';
import { trimmed } from './copy';
import { withIndexType } from './index-width';

/** Whether a pointer for each position of an axis would outweigh the entries. */
export function isHypersparse(length: number, entries: number): boolean {
  return length > 8 * entries + 2 ** 16;
}

/** One axis that stands for several. Its order is their row-major order. */
export interface Folding {
  /** For each operand, the position of each entry on the axis. */
  readonly indices: readonly IndexArray[];
  readonly length: number;
  /** The coordinates on the original axes, for positions that some operand had. */
  readonly unfold: (indices: IndexArray) => Task<readonly IndexArray[]>;
}

/** When to renumber. With 'never' a position is the flat index, which must then fit 53 bits. */
export type Renumbering = 'never' | 'if too long' | 'if hypersparse' | 'always';

/** The distinct indices of one or two lists, ascending, and each list as positions among those. */
export function* rankIndices(
  lists: readonly IndexArray[],
  length: number,
): Task<{ ids: IndexArray; ranks: IndexArray[] }> {
  const total = lists.reduce((count, list) => count + list.length, 0);
  const type = lists.some((list) => indexTypeOf(list) === 'int64') ? 'int64' : indexTypeFor(total);
  const first = yield* castIndices(lists[0], type);
  const second = lists.length > 1 ? yield* castIndices(lists[1], type) : zeros(type, 0);
  const result = yield* call('indexRanks', first, second, length);
  const all = adopt(type, result.ranks);
  const ranks = [all.subarray(0, first.length), all.subarray(first.length)].slice(0, lists.length);
  return { ids: adopt(type, result.distinct), ranks };
}

function* renumbered({ indices, length, unfold }: Folding): Task<Folding> {
  const { ids, ranks } = yield* rankIndices(indices, length);
  return {
    indices: ranks,
    length: ids.length,
    unfold: (positions) => andThen(gatherIndices(ids, positions), unfold),
  };
}

/** The coordinates on the original axes of two foldings, for a list of positions on each. */
export function* unfoldBoth(
  [first, second]: readonly Folding[],
  positions: readonly IndexArray[],
): Task<IndexArray[]> {
  return [...(yield* first.unfold(positions[0])), ...(yield* second.unfold(positions[1]))];
}

type Lists = readonly (readonly IndexArray[])[];

function* flattened(operands: Lists, lengths: Shape): Task<Folding> {
  const length = cellCount(lengths);
  if (!Number.isSafeInteger(length)) {
    throw sparseError(
      'TOO_LARGE',
      `Axes of lengths ${lengths.join(', ')} have more than 2^53 cells to number`,
    );
  }
  const indices: IndexArray[] = [];
  for (const coords of operands) indices.push((yield* reshapeCoords(coords, lengths, [length]))[0]);
  return { indices, length, unfold: (flat) => reshapeCoords([flat], [length], lengths) };
}

/** Too many cells for a flat index: each half is folded and renumbered first. */
function* foldedInHalves(operands: Lists, lengths: Shape): Task<Folding> {
  if (Number.isSafeInteger(cellCount(lengths))) return yield* flattened(operands, lengths);
  const middle = lengths.length >> 1;
  const halves: Folding[] = [];
  for (const [from, to] of [
    [0, middle],
    [middle, lengths.length],
  ]) {
    const half = yield* foldedInHalves(
      operands.map((coords) => coords.slice(from, to)),
      lengths.slice(from, to),
    );
    halves.push(yield* renumbered(half));
  }
  const pairs: IndexArray[][] = [];
  for (const k of operands.keys()) {
    pairs.push([
      yield* castIndices(halves[0].indices[k], 'int64'),
      yield* castIndices(halves[1].indices[k], 'int64'),
    ]);
  }
  const whole = yield* flattened(pairs, [halves[0].length, halves[1].length]);
  return {
    ...whole,
    unfold: (flat) => andThen(whole.unfold(flat), (pair) => unfoldBoth(halves, pair)),
  };
}

/** Folds some axes of one array, or equally long axes of two. No axes at all fold to length 1. */
export function* foldAxes(
  operands: readonly (readonly [array: Coo, axes: readonly number[]])[],
  renumber: Renumbering,
): Task<Folding> {
  const lengths = atAxes(operands[0][0].shape, operands[0][1]);
  if (lengths.length === 0) {
    const indices = operands.map(([a]) => zeros('int32', storedCount(a)));
    return { indices, length: 1, unfold: () => reshapeCoords([], [], []) };
  }
  const lists = operands.map(([a, axes]) => atAxes(a.coords, axes));
  const folding = yield* (renumber === 'never' ? flattened : foldedInHalves)(lists, lengths);
  const entries = folding.indices.reduce((count, indices) => count + indices.length, 0);
  const wanted =
    renumber === 'always' ||
    (renumber === 'if hypersparse' && isHypersparse(folding.length, entries));
  return wanted ? yield* renumbered(folding) : folding;
}

/** A 1-D array as the one row of a matrix, over the same arrays where the index width allows. */
export function* asRow(vector: Coo): Task<Csr> {
  const count = storedCount(vector);
  const a = indexTypeFor(count) === 'int32' ? vector : yield* withIndexType(vector, 'int64');
  const indptr = indicesOf([0, count], indexTypeOfArray(a));
  return compressed('csr', [1, a.shape[0]], a, indptr, a.coords[0], a.order);
}

/** Over the same columns and values if the matrix is canonical. */
function* asCsr(a: Coo): Task<Csr> {
  if (a.order !== 'canonical') return yield* toCsr(a);
  const [row, col] = a.coords;
  const { data } = yield* call('cooRowPointers', row, a.shape[0]);
  return compressed(
    'csr',
    [a.shape[0], a.shape[1]],
    a,
    adopt(indexTypeOf(row), data),
    col,
    a.order,
  );
}

function* unfolded(matrix: Csr, foldings: readonly Folding[], shape: Shape): Task<Coo> {
  const c = yield* expanded(matrix);
  return yield* cooOf(shape, c, yield* unfoldBoth(foldings, c.coords), c.order);
}

export interface Matrices {
  /** Those of a canonical or 1-D operand are over its own values. */
  readonly matrices: readonly Csr[];
  /** Takes a matrix of their shape back to the operands' shape. */
  readonly restore: (matrix: Csr) => Task<Coo>;
}

/**
 * One or two arrays of one shape as CSR: the first axis gives the rows, and the rest the columns.
 * Unless `everyCell` is set, a result may only have entries where an operand has one.
 */
export function* foldToMatrices(arrays: readonly Coo[], everyCell = false): Task<Matrices> {
  const { shape } = arrays[0];
  const matrices: Csr[] = [];
  if (shape.length === 1) {
    for (const a of arrays) matrices.push(yield* asRow(a));
    return {
      matrices,
      restore: (row) => cooOf(shape, trimmed(row), [trimmed(row).indices], row.order),
    };
  }
  const rest = axesOf(shape).slice(1);
  const rows = yield* foldAxes(
    arrays.map((a) => [a, [0]]),
    everyCell ? 'never' : 'if hypersparse',
  );
  const cols = yield* foldAxes(
    arrays.map((a) => [a, rest]),
    everyCell ? 'never' : 'if too long',
  );
  for (const [k, a] of arrays.entries()) {
    const coords = [rows.indices[k], cols.indices[k]];
    matrices.push(yield* asCsr(yield* cooOf([rows.length, cols.length], a, coords, a.order)));
  }
  return {
    matrices,
    restore: (matrix) => unfolded(matrix, [rows, cols], shape),
  };
}

/** A matrix without the empty lines of each axis that is far longer than the entries on it. */
export function* withoutEmptyLines(source: Storage): Task<Storage> {
  // Counting the entries of LIL would hold up the event loop.
  const matrix = yield* packed(source);
  if (!isHypersparse(Math.max(...matrix.shape), storedCount(matrix))) return matrix;
  const a = yield* toCoo(matrix);
  const rows = yield* foldAxes([[a, [0]]], 'if hypersparse');
  const cols = yield* foldAxes([[a, [1]]], 'if hypersparse');
  return yield* cooOf([rows.length, cols.length], a, [rows.indices[0], cols.indices[0]], a.order);
}
