// The header of an .npy array: a signature, a version, a length and a Python dictionary.
import { DTYPE_INFO, DTYPES, type DType } from '../../core/dtypes';
import { describe } from '../../core/errors';
import type { Shape } from '../../core/shape';

const SIGNATURE = '\x93NUMPY';

/** NumPy's own limit. */
export const LONGEST_HEADER = 10_000;

const KIND_LETTERS = { bool: 'b', signed: 'i', unsigned: 'u', float: 'f', complex: 'c' };

export interface NpyHeader {
  /** Text is read as the code of each character: uint8 for bytes, and uint32 for Unicode. */
  readonly dtype: DType;
  readonly shape: Shape;
  readonly bigEndian: boolean;
  readonly fortranOrder: boolean;
  /** Where the values start. */
  readonly length: number;
}

/** NumPy's name for a dtype, without the byte order. */
function typeCode(dtype: DType): string {
  return `${KIND_LETTERS[DTYPE_INFO[dtype].kind]}${DTYPE_INFO[dtype].bytes}`;
}

export function descriptorOf(dtype: DType): string {
  return `${DTYPE_INFO[dtype].bytes === 1 ? '|' : '<'}${typeCode(dtype)}`;
}

/** A version 1.0 header for a row-major array, padded to a multiple of `alignment`. */
export function npyHeader(descriptor: string, shape: Shape, alignment: number): Buffer {
  const axes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '${descriptor}', 'fortran_order': False, 'shape': (${axes}), }`;
  const length = Math.ceil((10 + text.length + 1) / alignment) * alignment;
  const header = Buffer.from(`${`${SIGNATURE}\x01\0\0\0${text}`.padEnd(length - 1)}\n`, 'latin1');
  header.writeUInt16LE(length - 10, 8);
  return header;
}

/** Nothing in the dictionary is evaluated. */
export function readNpyHeader(head: Buffer, fail: (cause: string) => Error): NpyHeader {
  if (head.length < 12 || head.toString('latin1', 0, 6) !== SIGNATURE) {
    throw fail('expected an .npy array, found something else');
  }
  if (head[6] < 1 || head[6] > 3) throw fail(`expected .npy version 1, 2 or 3, found ${head[6]}`);
  const start = head[6] === 1 ? 10 : 12;
  const length = start + head.readUIntLE(8, start - 8);
  if (length > Math.min(head.length, start + LONGEST_HEADER)) {
    throw fail('its .npy header is cut short or too long');
  }
  const text = head.toString('latin1', start, length).replaceAll('"', "'").replace(/\s/g, '');
  const descriptor = /'descr':'([^']*)'/.exec(text)?.[1];
  const order = /'fortran_order':(True|False)/.exec(text)?.[1];
  // Python 2 ends a long integer with L.
  const axes = /'shape':\(([\d,L]*)\)/.exec(text)?.[1];
  if (descriptor === undefined || order === undefined || axes === undefined) {
    throw fail(`expected the header of a plain array, found ${describe(text)}`);
  }
  const shape = (axes.match(/\d+/g) ?? []).map(Number);
  if (!shape.every(Number.isSafeInteger)) throw fail(`no array can have the shape (${axes})`);

  const code = descriptor.replace(/^[<>|=]/, '');
  if (code.startsWith('O')) {
    throw fail('it holds pickled Python objects, which are never loaded. Save a numeric dtype');
  }
  let dtype = DTYPES.find((candidate) => typeCode(candidate) === code);
  if (/^[SU]\d{1,3}$/.test(code)) {
    dtype = code.startsWith('S') ? 'uint8' : 'uint32';
    shape.push(Number(code.slice(1)));
  }
  if (dtype === undefined) {
    throw fail(
      `its dtype ${describe(descriptor)} has no typed array. Save it as float64 or complex128`,
    );
  }
  return {
    dtype,
    shape,
    bigEndian: descriptor.startsWith('>'),
    fortranOrder: order === 'True',
    length,
  };
}
