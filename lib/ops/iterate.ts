// Visiting the stored entries from JavaScript, in storage order, zeros and duplicates included.
// LIL and DOK are visited through what `packed` makes of them, so the visitor may edit them.
import { expected } from '../core/errors';
import type { IndexArray } from '../core/indices';
import { readScalar, type Scalar } from '../core/scalars';
import {
  arraysOf,
  compressedShape,
  patternArgs,
  type Bsr,
  type Compressed,
  type Coo,
  type Dia,
  type Packed,
} from '../core/storage';
import { requireAttached } from '../core/values';

export type Visit = (value: Scalar, ...indices: number[]) => void;

/** Visits a bounded run of entries, so that an iterator need only buffer that many. */
type Run = (visit: Visit) => void;

const RUN_LENGTH = 1024;

/** A stored index, known to be below `bound`. */
export function storedIndex(indices: IndexArray, k: number, bound: number): number {
  const index = Number(indices[k]);
  if (index >= 0 && index < bound) return index;
  throw expected('STRUCTURE', `every stored index to be at least 0 and below ${bound}`, indices[k]);
}

/** The checked start and end of a line of a compressed array. */
export function lineBounds(
  a: Pick<Compressed, 'indptr' | 'indices'>,
  line: number,
): [begin: number, end: number] {
  const end = storedIndex(a.indptr, line + 1, a.indices.length + 1);
  return [storedIndex(a.indptr, line, end + 1), end];
}

function* runsOver(
  begin: number,
  end: number,
  at: (k: number, visit: Visit) => void,
): Generator<Run> {
  for (let first = begin; first < end; first += RUN_LENGTH) {
    yield (visit) => {
      for (let k = first, last = Math.min(end, first + RUN_LENGTH); k < last; k++) at(k, visit);
    };
  }
}

function compressedRuns(a: Compressed): Generator<Run> {
  const [lines, length] = compressedShape(a);
  let line = -1;
  let end = 0;
  return runsOver(0, storedIndex(a.indptr, lines, a.indices.length + 1), (k, visit) => {
    while (k >= end) end = lineBounds(a, ++line)[1];
    const value = readScalar(a.dtype, a.data, k);
    const index = storedIndex(a.indices, k, length);
    if (a.format === 'csr') visit(value, line, index);
    else visit(value, index, line);
  });
}

function cooRuns({ dtype, data, coords, shape }: Coo): Generator<Run> {
  const [row, col] = coords;
  return runsOver(0, row.length, (k, visit) => {
    const value = readScalar(dtype, data, k);
    if (coords.length === 2)
      visit(value, storedIndex(row, k, shape[0]), storedIndex(col, k, shape[1]));
    else visit(value, ...coords.map((indices, axis) => storedIndex(indices, k, shape[axis])));
  });
}

function* diaRuns({ dtype, data, offsets, shape, width }: Dia): Generator<Run> {
  for (let d = 0; d < offsets.length; d++) {
    const offset = Number(offsets[d]);
    yield* runsOver(Math.max(offset, 0), Math.min(shape[0] + offset, shape[1], width), (j, visit) =>
      visit(readScalar(dtype, data, d * width + j), j - offset, j),
    );
  }
}

function bsrRuns(a: Bsr): Generator<Run> {
  const [lines, length] = patternArgs(a);
  const [rows, cols] = a.blocksize;
  const cells = rows * cols;
  let line = -1;
  let end = 0;
  return runsOver(0, storedIndex(a.indptr, lines, a.indices.length + 1) * cells, (k, visit) => {
    const block = Math.floor(k / cells);
    while (block >= end) end = lineBounds(a, ++line)[1];
    const i = line * rows + Math.floor((k % cells) / cols);
    visit(
      readScalar(a.dtype, a.data, k),
      i,
      storedIndex(a.indices, block, length) * cols + (k % cols),
    );
  });
}

function runsOf(a: Packed): Generator<Run> {
  arraysOf(a).forEach(requireAttached);
  switch (a.format) {
    case 'csr':
    case 'csc':
      return compressedRuns(a);
    case 'coo':
      return cooRuns(a);
    case 'bsr':
      return bsrRuns(a);
    case 'dia':
      return diaRuns(a);
  }
}

export function forEachEntry(a: Packed, visit: Visit): void {
  for (const run of runsOf(a)) run(visit);
}

export type Entry = [...indices: number[], value: Scalar];

export function* entriesOf(a: Packed): Generator<Entry, void, undefined> {
  for (const run of runsOf(a)) {
    const entries: Entry[] = [];
    run((value, ...indices) => entries.push([...indices, value]));
    yield* entries;
  }
}
