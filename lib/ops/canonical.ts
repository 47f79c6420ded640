// Sorting, merging duplicates and dropping zeros.
// Each function returns its operand if there is nothing to do, and never changes it.
import { gatherIndices, type IndexArray } from '../core/indices';
import { call } from '../core/native';
import {
  bsrArgs,
  coo,
  csrArgs,
  isPadded,
  orderIfCanonical,
  storedCount,
  type Bsr,
  type Compressed,
  type Coo,
  type Indexed,
  type Order,
  type Packed,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { adopt, valueCount, valuesArgs } from '../core/values';
import { blockResult, compressedResult } from './compressed-kernel';
import { packed, toBsr, toCoo, toCsr } from './convert';
import { foldToMatrices } from './fold';
import { fittingIndexType } from './index-width';
import { orderOf } from './validate';

/** Sorted within each line. Duplicates stay, in their order. */
export function* sortedIndices(a: Compressed | Bsr): Task<Compressed | Bsr> {
  if ((yield* orderOf(a)) !== 'unsorted') return a;
  return a.format === 'bsr'
    ? yield* blockResult(a, undefined, [a], ([b]) => call('bsrSortIndices', ...bsrArgs(b)))
    : yield* compressedResult(a, undefined, [a], ([b]) => call('csrSortIndices', ...csrArgs(b)));
}

function* merged(a: Indexed): Task<Indexed> {
  if (a.format === 'bsr') return yield* toBsr(yield* toCsr(a), a.blocksize);
  if (a.format !== 'coo') {
    return yield* compressedResult(a, 'canonical', [a], ([b]) =>
      call('csrSumDuplicates', ...csrArgs(b)),
    );
  }
  const { matrices, restore } = yield* foldToMatrices([a]);
  return yield* restore(yield* canonical(matrices[0]));
}

/** Sorted, with duplicates summed. Stored zeros stay. */
export function* canonical<A extends Packed | Compressed>(a: A): Task<A> {
  const array: Packed = a;
  if (array.format === 'dia' || (yield* orderOf(array)) === 'canonical') return a;
  return (yield* merged(array)) as A;
}

/** The canonical form of any array, in a format that kernels read. */
export function* canonicalPacked(a: Storage): Task<Packed> {
  return yield* canonical(yield* packed(a));
}

/** The entries at some positions of a COO array, in the order given. */
export function* takeEntries(a: Coo, positions: IndexArray, order: Order | undefined): Task<Coo> {
  const coords: IndexArray[] = [];
  for (const axis of a.coords) coords.push(yield* gatherIndices(axis, positions));
  const { data } = yield* call('gather', ...valuesArgs(a), positions);
  return coo(a.shape, { dtype: a.dtype, data: adopt(a.dtype, data) }, coords, order);
}

function* nonzeroPart(a: Indexed): Task<Indexed> {
  const order = orderIfCanonical(a);
  if (a.format === 'bsr') {
    return yield* blockResult(a, order, [a], ([b]) => call('bsrEliminateZeros', ...bsrArgs(b)));
  }
  if (a.format !== 'coo') {
    return yield* compressedResult(a, order, [a], ([b]) =>
      call('csrEliminateZeros', ...csrArgs(b)),
    );
  }
  const type = fittingIndexType(a);
  const positions = adopt(type, (yield* call('nonzeros', ...valuesArgs(a), type === 'int64')).data);
  return positions.length === valueCount(a) ? a : yield* takeEntries(a, positions, order);
}

/** The entries, less the zeros that only fill a DIA or BSR layout. May share its values with `a`. */
export function* unpaddedEntries(a: Storage): Task<Coo> {
  const entries = yield* toCoo(a);
  return isPadded(a) ? yield* withoutZeros(yield* canonical(entries)) : entries;
}

/** Without stored zeros (in BSR, blocks of zeros), in the same order. Duplicates that cancel stay. */
export function* withoutZeros<A extends Indexed>(a: A): Task<A> {
  const result = yield* nonzeroPart(a);
  return storedCount(result) === storedCount(a) ? a : (result as A);
}
