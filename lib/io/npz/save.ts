import { indexTypeOf, indicesOf, type IndexArray } from '../../core/indices';
import { readFlag } from '../../core/options';
import { runLater, runNow } from '../../core/procedure';
import type { Shape } from '../../core/shape';
import { isPacked, type Packed } from '../../core/storage';
import { valueCount } from '../../core/values';
import { requireSparse, type SparseOperand } from '../../formats';
import { toCsr } from '../../ops/convert';
import { trimmed } from '../../ops/copy';
import type { AsyncFileOptions } from '../source';
import { writing, type Target } from '../target';
import { descriptorOf, npyHeader } from './npy-header';
import { ALIGNMENT, ZipWriter } from './zip-writer';

/** Options of `saveNpz`. */
export interface SaveNpzOptions {
  /** Default true, as in SciPy. `false` is much faster, and gives a file that can be mapped. */
  compressed?: boolean;
}

/** A member: its name, its NumPy dtype, its shape, and its bytes in pieces. */
type Npy = [name: string, descriptor: string, shape: Shape, ...pieces: ArrayBufferView[]];

function indexMember(name: string, indices: IndexArray): Npy {
  return [name, descriptorOf(indexTypeOf(indices)), [indices.length], indices];
}

/** The members that hold the indices, and the shape of the member that holds the values. */
function structureOf(a: Packed): [members: Npy[], dataShape: Shape] {
  const count = valueCount(a);
  switch (a.format) {
    case 'csr':
    case 'csc':
    case 'bsr':
      return [
        [indexMember('indices', a.indices), indexMember('indptr', a.indptr)],
        a.format === 'bsr' ? [a.indices.length, ...a.blocksize] : [count],
      ];
    case 'dia':
      return [[indexMember('offsets', a.offsets)], [a.offsets.length, a.width]];
    case 'coo': {
      const { coords } = a;
      if (coords.length === 2) {
        return [[indexMember('row', coords[0]), indexMember('col', coords[1])], [count]];
      }
      const descriptor = descriptorOf(indexTypeOf(coords[0]));
      return [[['coords', descriptor, [coords.length, count], ...coords]], [count]];
    }
  }
}

const npz = writing(['compressed'], (array: unknown) => {
  const source = requireSparse(array, 'the array');
  return function* (output, { compressed }) {
    const archive = new ZipWriter(output, readFlag(compressed, 'compressed', true));
    const a = trimmed(isPacked(source) ? source : yield* toCsr(source));
    const [indices, dataShape] = structureOf(a);
    const members: Npy[] = [
      ...indices,
      ['format', '|S3', [], Buffer.from(a.format)],
      indexMember('shape', indicesOf(a.shape, 'int64')),
      ['data', descriptorOf(a.dtype), dataShape, a.data],
      ['_is_array', descriptorOf('bool'), [], Uint8Array.of(1)],
    ];
    for (const [name, descriptor, shape, ...pieces] of members) {
      yield* archive.add(`${name}.npy`, [npyHeader(descriptor, shape, ALIGNMENT), ...pieces]);
    }
    yield* archive.finish();
  };
});

/** Saves an array as `scipy.sparse.load_npz` reads it, in its format and dtype. LIL and DOK save as CSR. */
export function saveNpz(target: Target, A: SparseOperand, options?: SaveNpzOptions): void {
  runNow(npz, [target, A], options);
}

/** `saveNpz`, off the event loop. Leave the values unchanged until it ends. */
export async function saveNpzAsync(
  target: Target,
  A: SparseOperand,
  options?: SaveNpzOptions & AsyncFileOptions,
): Promise<void> {
  await runLater(npz, [target, A], options);
}
