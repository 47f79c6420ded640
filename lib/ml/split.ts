import { readSeed } from '../construct/random';
import type { ArrayInput } from '../construct/result';
import type { DTypeOf } from '../core/dense-types';
import { sparseError } from '../core/errors';
import { castIndices, copyIndices, indexTypeFor, type IndexArray } from '../core/indices';
import { callNow } from '../core/native';
import { readFlag, readInteger, readNumber, readOptions } from '../core/options';
import { now } from '../core/task';
import { adopt } from '../core/values';
import { progression } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { toCsr } from '../ops/convert';
import { readMatrix } from './operands';

/** Options of `trainTestSplit`. */
export interface SplitOptions {
  /** A share of the rows if below 1, rounded up, and else their number. Default 0.25. */
  testSize?: number;
  /** The same seed gives the same split. By default each call differs. */
  seed?: number | bigint;
  /** `false` takes the last rows as the test. Default `true`. */
  shuffle?: boolean;
}

/** Splits the rows at random. The indices say where each came from, so that labels can be split alike. */
export function trainTestSplit<X extends ArrayInput>(
  array: X,
  options?: SplitOptions,
): Record<'train' | 'test', CsrArray<DTypeOf<X>>> &
  Record<'trainIndices' | 'testIndices', IndexArray> {
  const given = readOptions(options, ['testSize', 'seed', 'shuffle']);
  const a = wrap<CsrArray<DTypeOf<X>>>(now(toCsr(readMatrix(array, 'the array'))));
  const [rows] = a.shape;
  const size = readNumber(given.testSize ?? 0.25, 'testSize', 0);
  const training = rows - (size < 1 ? Math.ceil(size * rows) : readInteger(size, 'testSize'));
  if (training <= 0 || training >= rows) {
    throw sparseError(
      'ARGUMENT',
      `A testSize of ${size} leaves no rows on one side, out of ${rows}`,
    );
  }
  const order = readFlag(given.shuffle, 'shuffle', true)
    ? now(
        castIndices(
          adopt('int64', callNow('randomDistinct', readSeed(given.seed), 0, rows, rows).data),
          indexTypeFor(rows),
        ),
      )
    : progression(rows);
  const [trainIndices, testIndices] = [order.subarray(0, training), order.subarray(training)].map(
    (part) => now(copyIndices(part)),
  );
  return { train: a.select(trainIndices), test: a.select(testIndices), trainIndices, testIndices };
}
