// The errors of readers and writers.
import { isSparseError, sparseError, type SparseError } from '../core/errors';
import type { Task } from '../core/task';

export function parseError(name: string, line: number, cause: string): SparseError {
  return sparseError('PARSE', `${name}, line ${line}: ${cause}`, { line });
}

/** For a fault that is on no one line, as in a file that has none. */
export function binaryError(name: string, cause: string): SparseError {
  return sparseError('PARSE', `${name}: ${cause}`);
}

/** Runs a parsing kernel, which knows lines but not the name of the file. */
export function* inFile<T>(name: string, task: Task<T>): Task<T> {
  try {
    return yield* task;
  } catch (error) {
    if (isSparseError(error, 'PARSE')) throw parseError(name, error.line ?? 1, error.message);
    throw error;
  }
}

const DECOMPRESS = 'Decompress it first; only gzip is read directly';

/** The offset and bytes of a signature, and what to say about it. */
const SIGNATURES: readonly (readonly [number, string, string])[] = [
  ...Array.from('123456789', (size) => [0, `BZh${size}`, `bzip2 data. ${DECOMPRESS}`] as const),
  [0, '\xfd7zXZ\0', `xz data. ${DECOMPRESS}`],
  [0, '\x28\xb5\x2f\xfd', `Zstandard data. ${DECOMPRESS}`],
  [0, '\x1f\x8b', 'gzip data within gzip data. Run gunzip first'],
  [257, 'ustar\0', 'a tar archive. Unpack it first'],
  [257, 'ustar  \0', 'a tar archive. Unpack it first'],
  [0, 'PK\x03\x04', 'a ZIP archive. Use loadNpz for .npz, save a workbook as CSV, or unpack it'],
  [0, '\xd0\xcf\x11\xe0', 'an Excel workbook or another Office file. Save it as CSV'],
  [0, '\x93NUMPY', 'a dense .npy array. Save a sparse one with scipy.sparse.save_npz'],
  [0, '\x89HDF', 'an HDF5 file. Export the matrix as .npz or Matrix Market'],
  [0, 'MATLAB 5.0 MAT', 'a MATLAB file. Export the matrix as Matrix Market'],
  [0, 'MATLAB 7.3 MAT', 'a MATLAB file. Export the matrix as Matrix Market'],
  [0, 'PAR1\x15', 'a Parquet file. Export it as CSV'],
  [0, '\xff\xfe\0\0', 'UTF-32 text. Save it as UTF-8'],
  [0, '\0\0\xfe\xff', 'UTF-32 text. Save it as UTF-8'],
];

/** The cause to give if a file starts like a kind that is often passed by mistake. */
export function foreignKind(head: Buffer): string | undefined {
  const found = SIGNATURES.find(
    ([offset, bytes]) => head.toString('latin1', offset, offset + bytes.length) === bytes,
  );
  return found && `this is ${found[2]}`;
}
