import { kroneckerSum } from '../construct/kron';
import { expected } from '../core/errors';
import { readChoice, readOptions } from '../core/options';
import { readShape, type Shape } from '../core/shape';
import { coo, type Storage } from '../core/storage';
import { now, type Task } from '../core/task';
import { tabulated } from '../core/values';
import { CsrArray, wrap } from '../formats';
import { withoutZeros } from '../ops/canonical';
import { toCsr } from '../ops/convert';

const BOUNDARIES = ['neumann', 'dirichlet', 'periodic'] as const;

/** What lies beyond the ends of an axis: a mirror image, zero, or the other end. */
export type Boundary = (typeof BOUNDARIES)[number];

function* secondDifferences(length: number, boundary: Boundary): Task<Storage> {
  const [before, after] = {
    neumann: [0, length - 1],
    periodic: [length - 1, 0],
    dirichlet: [undefined, undefined],
  }[boundary];
  const data = tabulated('float64', 3 * length, (k) => (k % 3 === 1 ? -2 : 1));
  const row = tabulated('int32', data.length, (k) => k / 3);
  const col = tabulated('int32', data.length, (k) => row[k] + (k % 3) - 1);
  [col[0], col[col.length - 1]] = [before ?? 0, after ?? 0];
  if (boundary === 'dirichlet') data[0] = data[data.length - 1] = 0;
  const entries = coo([length, length], { dtype: 'float64', data }, [row, col], undefined);
  return yield* withoutZeros(yield* toCsr(entries));
}

function* gridDifferences(lengths: Shape, boundary: Boundary): Task<Storage> {
  let result = yield* secondDifferences(lengths[0], boundary);
  for (const length of lengths.slice(1)) {
    result = yield* kroneckerSum(yield* secondDifferences(length, boundary), result);
  }
  return result;
}

/**
 * The finite-difference Laplacian of a grid with unit spacing, its points in row-major order. As in
 * SciPy it is negative semidefinite, and `boundary` is `'neumann'` by default.
 */
export function laplacianNd(
  gridShape: readonly number[],
  options?: { boundary?: Boundary },
): CsrArray<'float64'> {
  const { boundary = 'neumann' } = readOptions(options, ['boundary']);
  const rule = readChoice(boundary, 'boundary', BOUNDARIES);
  const lengths = readShape(gridShape, 'gridShape');
  if (lengths.length === 0 || lengths.includes(0)) {
    throw expected('SHAPE', 'gridShape to have at least one axis, and no empty one', gridShape);
  }
  return wrap(now(gridDifferences(lengths, rule)));
}
