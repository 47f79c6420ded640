import { denseFrom } from '../core/dense';
import type { VectorInput } from '../core/dense-types';
import { DTYPE_INFO, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import type { IndexArray } from '../core/indices';
import { call } from '../core/native';
import {
  readInteger,
  readNumber,
  readOptions,
  requireFunction,
  type Unchecked,
} from '../core/options';
import { isScalar, toScalar, writeScalar, type Scalar } from '../core/scalars';
import { cellCount, formatShape, readShape, type Shape } from '../core/shape';
import { storedCount, type Coo, type Format } from '../core/storage';
import { mapTasks, now, type Task } from '../core/task';
import { adopt, requireMemory, zeros, type Values } from '../core/values';
import { copied, valuesOf } from '../core/vectors';
import { canonical } from '../ops/canonical';
import { cooOf, requireCooAxes, reshapeCoords } from '../ops/coordinates';
import { finish, RESULT_OPTIONS, wantedBy, type Result, type ResultOptions } from './result';

/** Options of `random`. */
export interface RandomOptions<
  F extends Format = Format,
  D extends DType = DType,
> extends ResultOptions<F, D> {
  /** The share of the cells that get an entry. Default 0.01. */
  density?: number;
  /** The number of entries, instead of a density. */
  nnz?: number;
  /** The same seed gives the same array, on any number of threads. By default each call differs. */
  seed?: number | bigint;
  /**
   * Gives the values: all `count` of them at once, or one on each call. By default floats are uniform
   * in (0, 1), and integers over their whole range but for 0.
   */
  sampler?: (count: number) => VectorInput | Scalar;
}

/** The stream of the values. Those of the positions follow it. */
const VALUE_STREAM = 0;

export function readSeed(seed: unknown): bigint {
  if (seed === undefined) return BigInt(Math.floor(Math.random() * 2 ** 53));
  return BigInt.asUintN(64, typeof seed === 'bigint' ? seed : BigInt(readInteger(seed, 'seed')));
}

function readCount({ density, nnz }: Unchecked<'density' | 'nnz'>, cells: number): number {
  if (nnz === undefined)
    return Math.round(readNumber(density ?? 0.01, 'density', 0, 1) * cells) || 0;
  if (density !== undefined)
    throw sparseError('ARGUMENT', 'Expected either density or nnz, received both');
  return readInteger(nnz, 'nnz', 0, cells);
}

function* drawCoords(
  shape: Shape,
  count: number,
  seed: bigint,
  attempt: number,
): Task<readonly IndexArray[]> {
  const cells = cellCount(shape);
  if (!Number.isSafeInteger(cells)) {
    const stream = 1 + attempt * shape.length;
    const draws = yield* mapTasks(shape, (length, axis) =>
      call('randomBelow', seed, stream + axis, count, length),
    );
    return draws.map(({ data }) => adopt('int64', data));
  }
  return yield* reshapeCoords(
    [adopt('int64', (yield* call('randomDistinct', seed, 1, count, cells)).data)],
    [cells],
    shape,
  );
}

/** Canonical. Among more than 2^53 cells the draws are independent, and a rare repeat starts again. */
function* drawPattern(shape: Shape, count: number, seed: bigint): Task<Coo> {
  const unused = { dtype: 'bool', data: zeros('bool', count) } as const;
  for (let attempt = 0; ; attempt++) {
    const pattern = yield* canonical(
      yield* cooOf(shape, unused, yield* drawCoords(shape, count, seed, attempt), undefined),
    );
    if (storedCount(pattern) === count) return pattern;
  }
}

function* sample(sampler: (count: number) => unknown, count: number, dtype: DType): Task<Values> {
  if (count === 0) return { dtype, data: zeros(dtype, 0) };
  const first = sampler(count);
  if (isScalar(first)) {
    const data = zeros(dtype, count);
    for (let k = 0; k < count; k++)
      writeScalar(data, k, toScalar(k === 0 ? first : sampler(count), dtype));
    return { dtype, data };
  }
  const values = yield* denseFrom(first, 'what the sampler returns', dtype);
  if (cellCount(values.shape) !== count)
    throw expected('SHAPE', `the sampler to return ${count} values`, values.shape);
  return yield* copied(values);
}

function* randomArray(shape: unknown, options: unknown): Task<unknown> {
  const given = readOptions(options, ['density', 'nnz', 'seed', 'sampler', ...RESULT_OPTIONS]);
  const wanted = wantedBy(given);
  const dtype = wanted.dtype ?? 'float64';
  const lengths = requireCooAxes(readShape(shape));
  const [count, seed] = [readCount(given, cellCount(lengths)), readSeed(given.seed)];
  const { code, bytes } = DTYPE_INFO[dtype];
  requireMemory(
    count * (bytes + 8 * lengths.length),
    `${count} random entries in shape ${formatShape(lengths)}`,
  );
  if (given.sampler !== undefined) requireFunction(given.sampler, 'sampler');
  const values =
    given.sampler === undefined
      ? valuesOf(dtype, yield* call('randomValues', seed, VALUE_STREAM, count, code))
      : yield* sample(given.sampler as (count: number) => unknown, count, dtype);
  return yield* finish({ ...(yield* drawPattern(lengths, count, seed)), ...values }, wanted);
}

/** An array with entries at distinct, uniformly random cells. CSR by default, and COO unless 2-D. */
export function random<
  const S extends Shape,
  F extends Format = S['length'] extends 2
    ? 'csr'
    : number extends S['length']
      ? 'csr' | 'coo'
      : 'coo',
  D extends DType = 'float64',
>(shape: S, options?: RandomOptions<F, D>): Result<F, D> {
  return now(randomArray(shape, options)) as Result<F, D>;
}
