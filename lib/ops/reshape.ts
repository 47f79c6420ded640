// Changing the shape of an array.
import { expected, sparseError } from '../core/errors';
import { readChoice, readOptions } from '../core/options';
import { formatShape, readShape, type Shape } from '../core/shape';
import type { Coo, Storage } from '../core/storage';
import type { Task } from '../core/task';
import { toCoo } from './convert';
import { cooOf, requireCooAxes, reshapeCoords } from './coordinates';
import { owned } from './copy';
import { readBlocksize } from './create';
import { selectEntries } from './indexing/select';
import { rangePicks } from './indexing/selectors';
import { likeOperand } from './reformat';

function exactCells(shape: Shape): bigint {
  return shape.reduce((cells, length) => cells * BigInt(length), 1n);
}

/** One length may be -1, and is then whatever makes the cells as many as those of `old`. */
function readNewShape(value: unknown, old: Shape): Shape {
  const given: unknown = typeof value === 'number' ? [value] : value;
  const open = Array.isArray(given) ? given.indexOf(-1) : -1;
  let shape = requireCooAxes(readShape(open < 0 ? given : (given as unknown[]).with(open, 1)));
  if (open >= 0 && exactCells(shape) > 0n)
    shape = readShape((shape as unknown[]).with(open, exactCells(old) / exactCells(shape)));
  else if (open >= 0) throw expected('SHAPE', 'no length of 0 beside a -1', value);
  if (exactCells(shape) === exactCells(old)) return shape;
  throw expected(
    'SHAPE',
    `a shape with the ${exactCells(old)} cells of ${formatShape(old)}`,
    value,
  );
}

export function* reshape(source: Storage, shapeArgument: unknown, options: unknown): Task<Coo> {
  const { order = 'C' } = readOptions(options, ['order']);
  const columnMajor = readChoice(order, 'order', ['C', 'F']) === 'F';
  const shape = readNewShape(shapeArgument, source.shape);
  const a = yield* toCoo(source);
  const turned = <T>(items: readonly T[]): readonly T[] =>
    columnMajor ? items.toReversed() : items;
  const coords = turned(yield* reshapeCoords(turned(a.coords), turned(a.shape), turned(shape)));
  return yield* owned(yield* cooOf(shape, a, coords, columnMajor ? undefined : a.order), source);
}

/** Entries keep their coordinates, and those outside the new shape go. */
export function* resized(a: Storage, shapeArgument: unknown): Task<Storage> {
  const shape = readShape(shapeArgument);
  if (shape.length !== a.shape.length) {
    throw sparseError(
      'SHAPE',
      `Cannot resize ${formatShape(a.shape)} to ${formatShape(shape)}: use reshape() to change the number of axes`,
    );
  }
  if (a.format === 'bsr') readBlocksize(a.blocksize, shape);
  const kept = yield* toCoo(
    yield* selectEntries(
      a,
      shape.map((length, axis) => rangePicks(Math.min(length, a.shape[axis]))),
    ),
  );
  return yield* owned(yield* likeOperand(yield* cooOf(shape, kept, kept.coords, kept.order), a), a);
}
