// Sparse arrays as plain objects of typed arrays, which survive structured cloning.
import { withBufferErrorsCoded } from '../core/buffer-errors';
import { DTYPE_INFO, type DataOf, type DType } from '../core/dtypes';
import { expected } from '../core/errors';
import { indexValues, type IndexArray } from '../core/indices';
import { readChoice } from '../core/options';
import type { Shape } from '../core/shape';
import { copyInto } from '../core/slices';
import { FORMATS, indexArraysOf, type Format, type Packed, type Storage } from '../core/storage';
import { mapTasks, type Task } from '../core/task';
import { valueCount, zeros, type Values } from '../core/values';
import { packed } from './convert';
import { trimmed } from './copy';
import { bsrFromParts, compressedFromParts, cooFromParts, diaFromParts } from './create';
import { withIndexArrays } from './index-width';
import { intoFormat } from './reformat';

interface Pointers<List> {
  indices: List;
  indptr: List;
}

/** The fields that place the values, with each index array as a `List`. LIL has CSR's and DOK COO's. */
export interface Structures<List> {
  csr: Pointers<List>;
  csc: Pointers<List>;
  lil: Pointers<List>;
  bsr: Pointers<List> & { blocksize: Shape };
  coo: { coords: List[] };
  dok: { coords: List[] };
  dia: { offsets: List };
}

/** What `toParts` gives and `fromParts` takes. */
export type SparseParts<F extends Format = Format, D extends DType = DType> = F extends Format
  ? { format: F; shape: Shape; dtype: D; data: DataOf<D> } & Structures<IndexArray>[F]
  : never;

function structureOf<List>(
  a: Packed,
  list: (indices: IndexArray) => List,
): Structures<List>[Format] {
  if (a.format === 'coo') return { coords: a.coords.map(list) };
  if (a.format === 'dia') return { offsets: list(a.offsets) };
  const pointers = { indices: list(a.indices), indptr: list(a.indptr) };
  return a.format === 'bsr' ? { ...pointers, blocksize: [...a.blocksize] } : pointers;
}

/** The parts of an array, with its values and each index array passed through a function. */
export function* mapParts(
  source: Storage,
  ofValues: (values: Values) => unknown,
  ofIndices: (indices: IndexArray) => unknown,
): Task<object> {
  const a = trimmed(yield* packed(source));
  return {
    format: source.format,
    shape: [...a.shape],
    dtype: a.dtype,
    data: ofValues(a),
    ...structureOf(a, ofIndices),
  };
}

const CONSTRUCTORS: Record<Format, (parts: unknown) => Task<Packed>> = {
  csr: (parts) => compressedFromParts('csr', parts),
  csc: (parts) => compressedFromParts('csc', parts),
  lil: (parts) => compressedFromParts('csr', parts),
  bsr: bsrFromParts,
  coo: cooFromParts,
  dok: cooFromParts,
  dia: diaFromParts,
};

/** The array over some parts, through its constructor's checks. */
export function* joinParts(parts: unknown, check: boolean): Task<Storage> {
  if (typeof parts !== 'object' || parts === null || !Object.hasOwn(parts, 'format')) {
    throw expected('ARGUMENT', 'the object that toParts() gives', parts);
  }
  const { format: name, ...rest } = parts as Record<string, unknown>;
  const format = readChoice(name, 'format', FORMATS);
  return yield* intoFormat(yield* CONSTRUCTORS[format]({ ...rest, check }), format);
}

function* sharedCopy({ dtype, data }: Values): Task<DataOf> {
  // V8 does not count shared memory when it decides to collect garbage. It does count this array,
  // which costs nothing while it is unwritten, and is refused if there is no room.
  zeros(dtype, valueCount({ dtype, data }));
  const copy = new DTYPE_INFO[dtype].Data(new SharedArrayBuffer(data.byteLength));
  yield* copyInto(copy, data);
  return copy;
}

/** A copy in SharedArrayBuffers. LIL becomes CSR and DOK becomes COO. */
export function* shared(source: Storage): Task<Packed> {
  const a = trimmed(yield* packed(source));
  const parts = [a, ...indexArraysOf(a).map(indexValues)];
  const [data, ...arrays] = yield* withBufferErrorsCoded(mapTasks(parts, sharedCopy));
  return withIndexArrays({ ...a, data }, arrays as IndexArray[]);
}
