// Matrices made of blocks. A 1-D block is a row.
import type { DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { call } from '../core/native';
import { procedure, runLater, runNow } from '../core/procedure';
import { formatShape, requireMatrix, sameShape, type Shape2 } from '../core/shape';
import { csrArgs, type Csr, type Format, type Storage } from '../core/storage';
import { finished, mapTasks, now, type AsyncOptions, type Task } from '../core/task';
import { converted, promoted } from '../ops/cast';
import { compressedResult } from '../ops/compressed-kernel';
import { toCsc, toCsr } from '../ops/convert';
import { withLeadingAxes } from '../ops/coordinates';
import { arrayFrom, empty } from '../ops/create';
import { flipped } from '../ops/transpose';
import { allCanonical } from '../ops/validate';
import {
  commonDType,
  finish,
  readWanted,
  RESULT_OPTIONS,
  wantedBy,
  type ArrayInput,
  type CommonDType,
  type Result,
  type ResultOptions,
  type Wanted,
} from './result';

type Direction = 'across' | 'down' | 'diagonally';

/** Each block is six arguments of one call, and the stack has room for some 100,000. */
const BLOCKS_AT_ONCE = 1024;

function joinedShape(blocks: readonly Storage[], direction: Direction): Shape2 {
  const shared = { across: 0, down: 1, diagonally: -1 }[direction];
  const [rows, cols] = [0, 1].map((axis) => {
    const lengths = blocks.map(({ shape }) => shape[axis]);
    if (axis !== shared) return lengths.reduce((sum, length) => sum + length);
    const odd = lengths.findIndex((length) => length !== lengths[0]);
    if (odd < 0) return lengths[0];
    const what = axis === 0 ? 'rows' : 'columns';
    throw expected(
      'SHAPE',
      `block ${odd} to have ${lengths[0]} ${what}, as block 0 has`,
      blocks[odd].shape,
    );
  });
  if (Number.isSafeInteger(rows) && Number.isSafeInteger(cols)) return [rows, cols];
  throw sparseError('TOO_LARGE', 'The blocks together have an axis longer than 2^53 - 1');
}

/** The blocks have one dtype. */
function* joinRows(blocks: readonly Csr[], direction: Direction): Task<Csr> {
  if (blocks.length > BLOCKS_AT_ONCE) {
    const groups = Array.from({ length: Math.ceil(blocks.length / BLOCKS_AT_ONCE) }, (_, group) =>
      blocks.slice(group * BLOCKS_AT_ONCE, (group + 1) * BLOCKS_AT_ONCE),
    );
    return yield* joinRows(
      yield* mapTasks(groups, (group) => joinRows(group, direction)),
      direction,
    );
  }
  const shape = joinedShape(blocks, direction);
  const order = (yield* allCanonical(blocks)) ? 'canonical' : undefined;
  return yield* compressedResult({ ...blocks[0], shape }, order, blocks, (all) => {
    const args = [all.length, ...all.flatMap(csrArgs)];
    return direction === 'across'
      ? call('csrJoinAcross', ...args)
      : call('csrJoinDown', direction === 'diagonally', ...args);
  });
}

function* join(
  blocks: readonly Storage[],
  direction: Direction,
  dtype: DType,
  byColumns: boolean,
): Task<Storage> {
  joinedShape(blocks, direction);
  const rows: Csr[] = [];
  for (const block of blocks) {
    rows.push(
      yield* promoted(byColumns ? flipped(yield* toCsc(block)) : yield* toCsr(block), dtype),
    );
  }
  if (!byColumns) return yield* joinRows(rows, direction);
  const turned = ({ across: 'down', down: 'across', diagonally: 'diagonally' } as const)[direction];
  return flipped(yield* joinRows(rows, turned));
}

function* readBlock(input: unknown, name: string, { dtype }: Wanted): Task<Storage> {
  const a = yield* arrayFrom(input, name);
  const block = a.format === 'coo' ? withLeadingAxes(a, 2) : a;
  requireMatrix(block.shape, `Stacking ${name}`);
  return yield* converted(block, dtype ?? block.dtype);
}

export function readList(input: unknown, what: string): unknown[] {
  if (Array.isArray(input) && input.length > 0) return Array.from(input as unknown[]);
  throw expected('ARGUMENT', `a list of at least one ${what}`, input);
}

const stacked = procedure(
  RESULT_OPTIONS,
  function* (options, input: unknown, direction: Direction): Task<unknown> {
    const wanted = wantedBy(options);
    const blocks = yield* mapTasks(readList(input, 'block'), (block, k) =>
      readBlock(block, `block ${k}`, wanted),
    );
    return yield* finish(
      yield* join(blocks, direction, commonDType(blocks), wanted.format === 'csc'),
      wanted,
    );
  },
);

/** The blocks side by side. CSR by default. */
export function hstack<
  X extends readonly ArrayInput[],
  F extends Format = 'csr',
  D extends DType = CommonDType<X[number]>,
>(blocks: X, options?: ResultOptions<F, D>): Result<F, D> {
  return runNow(stacked, [blocks, 'across'], options) as Result<F, D>;
}

/** `hstack`, off the event loop. */
export function hstackAsync<
  X extends readonly ArrayInput[],
  F extends Format = 'csr',
  D extends DType = CommonDType<X[number]>,
>(blocks: X, options?: ResultOptions<F, D> & AsyncOptions): Promise<Result<F, D>> {
  return runLater(stacked, [blocks, 'across'], options) as Promise<Result<F, D>>;
}

/** The blocks one below the other. CSR by default. */
export function vstack<
  X extends readonly ArrayInput[],
  F extends Format = 'csr',
  D extends DType = CommonDType<X[number]>,
>(blocks: X, options?: ResultOptions<F, D>): Result<F, D> {
  return runNow(stacked, [blocks, 'down'], options) as Result<F, D>;
}

/** `vstack`, off the event loop. */
export function vstackAsync<
  X extends readonly ArrayInput[],
  F extends Format = 'csr',
  D extends DType = CommonDType<X[number]>,
>(blocks: X, options?: ResultOptions<F, D> & AsyncOptions): Promise<Result<F, D>> {
  return runLater(stacked, [blocks, 'down'], options) as Promise<Result<F, D>>;
}

/** The blocks along the diagonal. CSR by default. */
export function blockDiag<
  X extends readonly ArrayInput[],
  F extends Format = 'csr',
  D extends DType = CommonDType<X[number]>,
>(blocks: X, options?: ResultOptions<F, D>): Result<F, D> {
  return runNow(stacked, [blocks, 'diagonally'], options) as Result<F, D>;
}

export function* fromGrid(rowsOfBlocks: unknown, options: unknown): Task<unknown> {
  const wanted = readWanted(options);
  const grid = yield* mapTasks(readList(rowsOfBlocks, 'row of blocks'), (row, i) =>
    mapTasks(readList(row, 'block'), (block, j) =>
      block === null
        ? finished<Storage | null>(null)
        : readBlock(block, `block (${i}, ${j})`, wanted),
    ),
  );
  const [heights, widths]: (number | undefined)[][] = [[], []];
  grid.forEach((row, i) => {
    if (row.length !== grid[0].length)
      throw expected('SHAPE', `row ${i} to have ${grid[0].length} blocks`, row.length);
    row.forEach((block, j) => {
      if (block === null) return;
      const shape = [(heights[i] ??= block.shape[0]), (widths[j] ??= block.shape[1])];
      if (!sameShape(shape, block.shape)) {
        throw expected(
          'SHAPE',
          `block (${i}, ${j}) to have shape ${formatShape(shape)}, to fit its row and column`,
          block.shape,
        );
      }
    });
  });
  const present = grid.flat().filter((block) => block !== null);
  const dtype = present.length === 0 ? 'float64' : commonDType(present);
  const rows = yield* mapTasks(grid, (row, i) => {
    // A run of nulls is one empty block, so a banded grid costs its blocks and not its cells.
    const blocks: Storage[] = [];
    let gap = 0;
    const closeGap = (): void => {
      if (gap > 0 || blocks.length === 0) blocks.push(empty('csr', [heights[i] ?? 0, gap], dtype));
      gap = 0;
    };
    row.forEach((block, j) => {
      if (block === null) {
        gap += widths[j] ?? 0;
        return;
      }
      if (gap > 0) closeGap();
      blocks.push(block);
    });
    closeGap();
    return join(blocks, 'across', dtype, false);
  });
  return yield* finish(
    rows.length === 1 ? rows[0] : yield* join(rows, 'down', dtype, false),
    wanted,
  );
}

/** A matrix from rows of blocks, where `null` is a block of zeros. CSR by default. */
export function blockArray<
  X extends readonly (readonly (ArrayInput | null)[])[],
  F extends Format = 'csr',
  D extends DType = CommonDType<NonNullable<X[number][number]>>,
>(rowsOfBlocks: X, options?: ResultOptions<F, D>): Result<F, D> {
  return now(fromGrid(rowsOfBlocks, options)) as Result<F, D>;
}
