import { readSeed } from '../construct/random';
import type { ArrayInput } from '../construct/result';
import type { DTypeOf } from '../core/dense-types';
import { sparseError } from '../core/errors';
import { castIndices, copyIndices, indexTypeFor, type IndexArray } from '../core/indices';
import { call } from '../core/native';
import { readFlag, readInteger, readNumber, readOptions } from '../core/options';
import { andThen, mapTasks, now, type Task } from '../core/task';
import { adopt } from '../core/values';
import { progression } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { toCsr } from '../ops/convert';
import { select } from '../ops/indexing/select';
import { listPicks, rangePicks } from '../ops/indexing/selectors';
import { matrixFrom } from './operands';

/** Options of `trainTestSplit`. */
export interface SplitOptions {
  /** A share of the rows if below 1, rounded up, and else their number. Default 0.25. */
  testSize?: number;
  /** The same seed gives the same split. By default each call differs. */
  seed?: number | bigint;
  /** `false` takes the last rows as the test. Default `true`. */
  shuffle?: boolean;
}

function* splitRows(array: unknown, options: unknown): Task<unknown> {
  const given = readOptions(options, ['testSize', 'seed', 'shuffle']);
  const a = yield* toCsr(yield* matrixFrom(array, 'the array'));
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
    ? yield* castIndices(
        adopt('int64', (yield* call('randomDistinct', readSeed(given.seed), 0, rows, rows)).data),
        indexTypeFor(rows),
      )
    : yield* progression(rows);
  const [trainIndices, testIndices] = yield* mapTasks(
    [order.subarray(0, training), order.subarray(training)],
    (part) => copyIndices(part),
  );
  const parts = yield* mapTasks([trainIndices, testIndices], (indices) =>
    andThen(listPicks(indices, rows), (picks) => select(a, [picks, rangePicks(a.shape[1])])),
  );
  const [train, test] = parts.map((part) => wrap(part));
  return { train, test, trainIndices, testIndices };
}

/** Splits the rows at random. The indices say where each came from, so that labels can be split alike. */
export function trainTestSplit<X extends ArrayInput>(
  array: X,
  options?: SplitOptions,
): Record<'train' | 'test', CsrArray<DTypeOf<X>>> &
  Record<'trainIndices' | 'testIndices', IndexArray> {
  return now(splitRows(array, options)) as never;
}
