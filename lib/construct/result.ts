// The `format` and `dtype` options of the construction functions.
import type { DenseInput, DTypeOf } from '../core/dense-types';
import { readOptionalDType, type DType } from '../core/dtypes';
import { readOptions, type Unchecked } from '../core/options';
import { promote, type Promote } from '../core/promotion';
import type { Format, Storage } from '../core/storage';
import type { Task } from '../core/task';
import { readFormat, wrap, type ArrayOf, type SparseOperand } from '../formats';
import { converted } from '../ops/cast';
import { intoFormat } from '../ops/reformat';

/** A sparse or dense array. */
export type ArrayInput = SparseOperand | DenseInput;

/** The format and the dtype that a function is to build. */
export interface ResultOptions<F extends Format = Format, D extends DType = DType> {
  /** Each function names its default. */
  format?: F;
  /** It must be able to hold every value. */
  dtype?: D;
}

/** An array in the format and dtype that the options name. */
export type Result<F extends Format, D extends DType> = ArrayOf<NoInfer<F>, NoInfer<D>>;

type PromoteEach<D extends DType, All extends DType> = D extends DType
  ? [Promote<D, All>] extends [D]
    ? D
    : never
  : never;

/** The dtype that arrays of these types promote to: one of theirs, if that holds all the others. */
export type CommonDType<X> = [PromoteEach<DTypeOf<X>, DTypeOf<X>>] extends [never]
  ? Promote<DTypeOf<X>, DTypeOf<X>>
  : DType extends DTypeOf<X>
    ? DType
    : PromoteEach<DTypeOf<X>, DTypeOf<X>>;

export const RESULT_OPTIONS = ['format', 'dtype'] as const;

export interface Wanted {
  readonly format: Format | undefined;
  readonly dtype: DType | undefined;
}

export function wantedBy({ format, dtype }: Unchecked<'format' | 'dtype'>): Wanted {
  return {
    format: format === undefined ? undefined : readFormat(format),
    dtype: readOptionalDType(dtype),
  };
}

export function readWanted(options: unknown): Wanted {
  return wantedBy(readOptions(options, RESULT_OPTIONS));
}

export function commonDType(arrays: readonly Storage[]): DType {
  return arrays.reduce<DType>((dtype, a) => promote(dtype, a.dtype), 'bool');
}

/** In the dtype and format wanted: by default `usual` for a matrix, and else COO. */
export function* finish<A>(a: Storage, wanted: Wanted, usual: Format = 'csr'): Task<A> {
  const format = wanted.format ?? (a.shape.length === 2 ? usual : 'coo');
  return wrap(yield* intoFormat(yield* converted(a, wanted.dtype ?? a.dtype), format));
}
