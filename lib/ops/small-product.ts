// The fast path of small products, whose overhead is all that they cost. It is the one place below the
// public surface that calls a kernel without a task.
import { denseInPlace, type Dense, type Strided } from '../core/dense';
import { DTYPE_INFO, type DataOf } from '../core/dtypes';
import type { Handle } from '../core/kernels';
import { callNow, publicError, rawKernel } from '../core/native';
import { storageOf, type Csr, type Storage } from '../core/storage';
import { now } from '../core/task';
import {
  computeProduct,
  needsNoConversion,
  planProduct,
  productStep,
  type DenseProductOptions,
  type Product,
  type Side,
} from './dense-product';
import { vectorFrom } from './matmul';

const csrMatvec = rawKernel('csrMatvec');

/** The commonest call of all, without even a list of its arguments. */
function multiplyCsr(a: Csr, x: DataOf, { data, columns, alpha, beta }: Product): void {
  try {
    // prettier-ignore
    csrMatvec(a.shape[0], a.shape[1], a.indptr, a.indices, DTYPE_INFO[a.dtype].code, a.data,
      false, x, data, columns, alpha, beta, false);
  } catch (error) {
    throw publicError(error);
  }
}

/**
 * `now(denseProduct(...))`, without the cost of a task where nothing needs converting. `layout` is an
 * optimized copy of `a`, for plain products with a vector.
 */
export function denseProductNow(
  a: Storage,
  x: Strided,
  side: Side,
  options: DenseProductOptions,
  layout?: Handle,
): Dense {
  const product = planProduct(a, x, side, options);
  if (!needsNoConversion(a, x)) return now(computeProduct(a, x, product));
  const { data, columns, alpha, beta } = product;
  if (layout !== undefined && columns === 1)
    callNow('optimizedMatvec', layout, x.data, data, 1, alpha, beta, false);
  else if (a.format === 'csr' && side === 'plain') multiplyCsr(a, x.data, product);
  else productStep(a, x.data, data, product).now();
  return product;
}

/** The same for a vector as the user gave it. */
export function vectorProductNow(
  a: Storage,
  x: unknown,
  side: Side,
  options: DenseProductOptions,
  layout?: Handle,
): Dense {
  const ready = storageOf(x) === undefined ? denseInPlace(x, 'x') : undefined;
  const vector = ready?.shape.length === 1 ? ready : now(vectorFrom(x));
  return denseProductNow(a, vector, side, options, layout);
}
