// What the functions of this module take: real matrices, sparse or dense, computed on as floats.
import type { DTypeOf } from '../core/dense-types';
import { isComplex, type DType } from '../core/dtypes';
import { expected } from '../core/errors';
import { promote, type Promote } from '../core/promotion';
import { requireMatrix } from '../core/shape';
import type { Csr, Storage } from '../core/storage';
import type { Task } from '../core/task';
import { canonical, withoutZeros } from '../ops/canonical';
import { castCanonical } from '../ops/cast';
import { toCsr } from '../ops/convert';
import { withLeadingAxes } from '../ops/coordinates';
import { arrayFrom } from '../ops/create';
import { reduce, reducible } from '../ops/reduce/reduce';

export type Float = 'float32' | 'float64';

type FloatFor<D extends DType> = D extends 'float32' ? D : 'float64';

/** float32 if that is what the operands promote to, and otherwise float64. */
export type FloatOf<X, Y = X> = FloatFor<Promote<DTypeOf<X>, DTypeOf<Y>>>;

export function floatOf(a: { dtype: DType }, b = a): Float {
  const dtype = promote(a.dtype, b.dtype);
  if (isComplex(dtype)) throw expected('DTYPE', 'real values', dtype, 'Take real() or abs() first');
  return dtype === 'float32' ? dtype : 'float64';
}

/** A vector is one row. */
export function* matrixFrom(input: unknown, name: string): Task<Storage> {
  const a = yield* arrayFrom(input, name);
  const matrix = a.format === 'coo' ? withLeadingAxes(a, 2) : a;
  requireMatrix(matrix.shape, 'This function');
  return matrix;
}

/** As CSR without the zeros that only fill BSR or DIA, for whatever tells stored from absent. */
export function* storedRows(a: Storage): Task<Csr> {
  const rows = yield* toCsr(a);
  // Conversion out of DIA has dropped its padding already.
  return a.format === 'bsr' ? yield* withoutZeros(yield* canonical(rows)) : rows;
}

/** Canonical. It may share its values with `a`. */
export function* floatRows(a: Storage, dtype = floatOf(a)): Task<Csr> {
  return (yield* castCanonical(yield* toCsr(a), dtype)) as Csr;
}

/** A reduction of a float64 matrix: of each column for axis 0, each row for axis 1, or else the whole. */
export function* alongAxis(
  name: 'sum' | 'mean' | 'variance' | 'min' | 'max',
  a: Storage,
  axis?: 0 | 1,
): Task<Float64Array> {
  return (yield* reduce(name, reducible(a), { axis })).data as Float64Array;
}
