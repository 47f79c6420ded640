// Changing the dtype of a sparse array. Duplicates mean a sum in the old dtype, so they go first.
import { isInexact, readDType, type DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { readChoice, readOptions } from '../core/options';
import { canCast, CASTINGS } from '../core/promotion';
import type { Compressed, Packed, Storage } from '../core/storage';
import type { Task } from '../core/task';
import { castValues, convertValues } from '../core/values';
import { canonical, canonicalPacked } from './canonical';
import { owned, trimmed, withoutPadding } from './copy';
import { intoFormat } from './reformat';

/** In a dtype that promotion chose. Returns the operand if it has it. */
export function* promoted<A extends Packed | Compressed>(a: A, dtype: DType): Task<A> {
  if (a.dtype === dtype) return a;
  // Integer sums wrap and bool sums saturate; float sums would only round differently.
  const source = trimmed(isInexact(a.dtype) ? a : yield* canonical(a));
  return { ...source, dtype, data: yield* castValues(source, dtype) };
}

/** In a dtype that must hold every value, or DTYPE is thrown. LIL and DOK may change format. */
export function* converted(a: Storage, dtype: DType): Task<Storage> {
  if (a.dtype === dtype) return a;
  const source = a.format === 'dia' ? yield* withoutPadding(a) : trimmed(yield* canonicalPacked(a));
  return { ...source, dtype, data: yield* convertValues(source, dtype) };
}

/** The canonical form under NumPy's cast. It may share its values with the operand. */
export function* castCanonical(a: Storage, dtype: DType): Task<Packed> {
  const source = trimmed(yield* canonicalPacked(a));
  return { ...source, dtype, data: yield* castValues(source, dtype) };
}

/** NumPy's cast. The result has values of its own. */
export function* asType(a: Storage, dtypeArgument: unknown, options: unknown): Task<Storage> {
  const dtype = readDType(dtypeArgument);
  const { casting = 'unsafe' } = readOptions(options, ['casting']);
  const rule = readChoice(casting, 'casting', CASTINGS);
  if (!canCast(a.dtype, dtype, rule)) {
    throw sparseError('DTYPE', `Cannot cast ${a.dtype} to ${dtype} under the rule '${rule}'`);
  }
  if (a.dtype === dtype) return yield* owned(a, a);
  return yield* intoFormat(yield* castCanonical(a, dtype), a.format);
}
