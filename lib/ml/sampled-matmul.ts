import type { ArrayInput } from '../construct/result';
import { reversedAxes, rowMajor, stridedFrom } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { sparseError } from '../core/errors';
import { call } from '../core/native';
import { procedure, runLater, runNow } from '../core/procedure';
import { formatShape, requireMatrix } from '../core/shape';
import { patternArgs } from '../core/storage';
import type { AsyncOptions } from '../core/task';
import { valuesArgs, withValues } from '../core/values';
import { cast, valuesOf } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { canonical } from '../ops/canonical';
import { trimmed } from '../ops/copy';
import { floatOf, matrixFrom, storedRows, type FloatOf } from './operands';

const sampledProduct = procedure([], function* (_, mask: unknown, x: unknown, y: unknown) {
  const pattern = trimmed(yield* canonical(yield* storedRows(yield* matrixFrom(mask, 'the mask'))));
  const [left, right] = [yield* stridedFrom(x, 'X'), yield* stridedFrom(y, 'Y')];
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
  const byRow = yield* cast(yield* rowMajor(left), dtype);
  const byColumn = yield* cast(yield* rowMajor(reversedAxes(right)), dtype);
  const args = [...patternArgs(pattern), ...valuesArgs(byRow), byColumn.data, inner] as const;
  return wrap<never>(
    withValues(pattern, valuesOf(dtype, yield* call('csrSampledMatmul', ...args))),
  );
});

/** The dense product of `x` and `y`, only at the entries that `mask` stores. The mask's values play no part. */
export function sampledMatmul<X extends DenseInput, Y extends DenseInput>(
  mask: ArrayInput,
  x: X,
  y: Y,
): CsrArray<FloatOf<X, Y>> {
  return runNow(sampledProduct, [mask, x, y]);
}

/** `sampledMatmul`, off the event loop. */
export function sampledMatmulAsync<X extends DenseInput, Y extends DenseInput>(
  mask: ArrayInput,
  x: X,
  y: Y,
  options?: AsyncOptions,
): Promise<CsrArray<FloatOf<X, Y>>> {
  return runLater(sampledProduct, [mask, x, y], options);
}
