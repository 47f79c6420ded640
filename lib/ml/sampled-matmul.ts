import type { ArrayInput } from '../construct/result';
import { readStrided, reversedAxes, rowMajor } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { sparseError } from '../core/errors';
import { callNow } from '../core/native';
import { formatShape, requireMatrix } from '../core/shape';
import { patternArgs } from '../core/storage';
import { now } from '../core/task';
import { valuesArgs } from '../core/values';
import { cast, valuesOf } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { canonical } from '../ops/canonical';
import { trimmed } from '../ops/copy';
import { floatOf, readMatrix, storedRows, type FloatOf } from './operands';

/** The dense product of `x` and `y`, only at the entries that `mask` stores. The mask's values play no part. */
export function sampledMatmul<X extends DenseInput, Y extends DenseInput>(
  mask: ArrayInput,
  x: X,
  y: Y,
): CsrArray<FloatOf<X, Y>> {
  const pattern = trimmed(now(canonical(storedRows(readMatrix(mask, 'the mask')))));
  const [left, right] = [readStrided(x, 'X'), readStrided(y, 'Y')];
  const [[rows, inner], [length, cols]] = [left, right].map(({ shape }) =>
    requireMatrix(shape, 'sampledMatmul'),
  );
  if (inner !== length || rows !== pattern.shape[0] || cols !== pattern.shape[1]) {
    throw sparseError(
      'SHAPE',
      `Expected shape ${formatShape(left.shape)} times shape ${formatShape(right.shape)} to give the mask's shape ${formatShape(pattern.shape)}`,
    );
  }
  const dtype = floatOf(left, right);
  const [byRow, byColumn] = [left, reversedAxes(right)].map((dense) =>
    cast(now(rowMajor(dense)), dtype),
  );
  const args = [...patternArgs(pattern), ...valuesArgs(byRow), byColumn.data, inner] as const;
  return wrap({ ...pattern, ...valuesOf(dtype, callNow('csrSampledMatmul', ...args)) });
}
