// Laying two arrays out over one pattern, so that an operation on plain values can combine them.
import { DTYPE_INFO } from '../../core/dtypes';
import { indexTypeFor, indexTypeOf, indicesOf, type IndexArray } from '../../core/indices';
import { call } from '../../core/native';
import { copyInto } from '../../core/slices';
import {
  blockCells,
  dia,
  indexArraysOf,
  indexTypeOfArray,
  patternArgs,
  type Bsr,
  type Csr,
  type Dia,
} from '../../core/storage';
import { finished, type Task } from '../../core/task';
import { adopt, subrange, zeros, type Values } from '../../core/values';
import { gather } from '../../core/vectors';
import { trimmed, withoutPadding } from '../copy';
import { inOneWidth, narrowed } from '../index-width';

export interface Aligned<A> {
  /** The union of the patterns, with the first operand's values. */
  readonly union: A;
  /** The second operand's values over the union. Where an operand has no entry, its value is zero. */
  readonly other: Values;
  /** For each operand, which of its entries each one of the union is, or -1. Absent if all are. */
  readonly origins?: readonly [IndexArray, IndexArray];
}

export function* samePattern(a: Csr | Bsr, b: Csr | Bsr): Task<boolean> {
  if (indexTypeOfArray(a) !== indexTypeOfArray(b)) return false;
  const others = indexArraysOf(trimmed(b));
  for (const [k, indices] of indexArraysOf(trimmed(a)).entries()) {
    if ((yield* call('sameIndices', indices, others[k])).same !== 1) return false;
  }
  return true;
}

function* overUnion<A extends Csr | Bsr>([a, b]: readonly [A, A]): Task<Aligned<A>> {
  const result = yield* call('csrAlign', ...patternArgs(a), ...patternArgs(b));
  const type = indexTypeOf(a.indices);
  const origins = [adopt(type, result.data), adopt(type, result.other)] as const;
  const union: A = {
    ...a,
    data: (yield* gather(a, origins[0], blockCells(a))).data,
    indptr: adopt(type, result.indptr),
    indices: adopt(type, result.indices),
  };
  return {
    union: yield* narrowed(union),
    other: yield* gather(b, origins[1], blockCells(a)),
    origins,
  };
}

/** The operands are canonical, and have one shape and block size. */
export function* alignRows<A extends Csr | Bsr>(a: A, b: A): Task<Aligned<A>> {
  if (yield* samePattern(a, b)) return { union: yield* narrowed(trimmed(a)), other: trimmed(b) };
  return yield* inOneWidth([a, b], overUnion<A>);
}

/** `a`, which has no padding, over these ascending offsets and this width. */
export function* withDiagonals(a: Dia, offsets: readonly number[], width: number): Task<Dia> {
  const rowOf = new Map(
    Array.from(a.offsets as ArrayLike<number | bigint>, (offset, d) => [Number(offset), d]),
  );
  const data = zeros(a.dtype, offsets.length * width);
  for (const [target, offset] of offsets.entries()) {
    const d = rowOf.get(offset);
    if (d === undefined) continue;
    const first = target * width * DTYPE_INFO[a.dtype].parts;
    yield* copyInto(data, subrange(a, d * a.width, (d + 1) * a.width), first);
  }
  return dia(
    a.shape,
    { dtype: a.dtype, data },
    indicesOf(offsets, indexTypeFor(...a.shape)),
    width,
  );
}

/** The padding of both results is zero. */
export function* alignDiagonals(left: Dia, right: Dia): Task<Aligned<Dia>> {
  const [a, b] = [yield* withoutPadding(left), yield* withoutPadding(right)];
  const offsets = [...new Set([...a.offsets, ...b.offsets].map(Number))].sort((x, y) => x - y);
  const width = Math.max(a.width, b.width);
  const spread = (x: Dia): Task<Dia> =>
    x.offsets.length === offsets.length && x.width === width
      ? finished(x)
      : withDiagonals(x, offsets, width);
  return { union: yield* spread(a), other: yield* spread(b) };
}
