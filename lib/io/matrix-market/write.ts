import { denseFrom, reversedAxes, rowMajor, type Dense } from '../../core/dense';
import type { DenseInput } from '../../core/dense-types';
import { DTYPE_INFO, isComplex, isInexact, type DType } from '../../core/dtypes';
import { expected, sparseError } from '../../core/errors';
import { call } from '../../core/native';
import { readChoice, readInteger, type Unchecked } from '../../core/options';
import { requireMatrix, type Shape2 } from '../../core/shape';
import { filledWith, inSlices } from '../../core/slices';
import { coo, storageOf, storedCount, type Coo } from '../../core/storage';
import type { Task } from '../../core/task';
import { convertValues, subrange, valuesArgs, zeros, type Values } from '../../core/values';
import type { SparseOperand } from '../../formats';
import { canonical, withoutZeros } from '../../ops/canonical';
import { converted } from '../../ops/cast';
import { toCoo } from '../../ops/convert';
import { fromDense } from '../../ops/densify';
import { matrixEntries, printable, printEntries } from '../print';
import type { AsyncFileOptions } from '../source';
import { mayBeSymmetric, SYMMETRIES, symmetriesOf, type Symmetry } from '../symmetry';
import { writeLater, writeNow, type Output, type Target, type Writing } from '../target';
import { FIELDS, listedCells, type Banner, type MatrixMarketField } from './header';

/** Options of `mmwrite`. */
export interface MatrixMarketOptions {
  /** Text for the header. Each of its lines becomes a comment line. */
  comment?: string;
  /** By default that of the dtype. A value that the field cannot hold is an error. */
  field?: MatrixMarketField;
  /**
   * By default (`'auto'`), the symmetry of a sparse array that gives every value back bit for bit, if
   * there is one. A named symmetry is checked.
   */
  symmetry?: Symmetry | 'auto';
  /** Significant digits, from 1 to 17. By default the fewest that read back exactly. */
  precision?: number;
  /** `'vector'` writes one column as a vector object, which SciPy does not read. */
  object?: 'matrix' | 'vector';
}

const OPTIONS = ['comment', 'field', 'symmetry', 'precision', 'object'] as const;
type Option = (typeof OPTIONS)[number];

const FIELD_DTYPES = {
  real: 'float64',
  integer: 'int64',
  'unsigned-integer': 'uint64',
  complex: 'complex128',
} as const satisfies Partial<Record<MatrixMarketField, DType>>;

interface Settings {
  readonly comment: string;
  readonly field: MatrixMarketField | undefined;
  readonly symmetry: Symmetry | 'auto';
  readonly precision: number;
  readonly object: Banner['object'];
}

/** What goes into the file. */
interface Body {
  readonly format: Banner['format'];
  readonly field: MatrixMarketField;
  readonly symmetry: Symmetry;
  readonly entries: Coo;
  /** How many of them are listed. */
  readonly count: number;
}

function readSettings(options: Unchecked<Option>): Settings {
  const { comment = '', field, symmetry = 'auto', precision, object = 'matrix' } = options;
  if (typeof comment !== 'string') throw expected('ARGUMENT', 'comment to be a string', comment);
  const chosen = readChoice(symmetry, 'symmetry', ['auto', ...SYMMETRIES]);
  return {
    comment,
    field: field === undefined ? undefined : readChoice(field, 'field', FIELDS),
    symmetry: object === 'vector' && chosen === 'auto' ? 'general' : chosen,
    precision: precision === undefined ? 0 : readInteger(precision, 'precision', 1, 17),
    object: readChoice(object, 'object', ['matrix', 'vector']),
  };
}

/** `unsigned-integer` is not in the standard, so it is kept for values that need it. */
function* fieldOf(values: Values): Task<keyof typeof FIELD_DTYPES> {
  if (isInexact(values.dtype)) return isComplex(values.dtype) ? 'complex' : 'real';
  if (values.dtype !== 'uint64') return 'integer';
  const { firstLossy } = yield* call('cast', ...valuesArgs(values), DTYPE_INFO.int64.code);
  return firstLossy === undefined ? 'integer' : 'unsigned-integer';
}

/** The entries in the dtype of a field. Those of a pattern are ones, each position once. */
function* inField(a: Coo, field: MatrixMarketField): Task<Coo> {
  if (field !== 'pattern') return (yield* converted(a, FIELD_DTYPES[field])) as Coo;
  const merged = yield* canonical(a);
  return {
    ...merged,
    dtype: 'float64',
    data: yield* filledWith(zeros('float64', storedCount(merged)), 1),
  };
}

type Triangle = Pick<Body, 'symmetry' | 'entries' | 'count'>;

function* chooseTriangle(a: Coo, symmetry: Symmetry | 'auto'): Task<Triangle> {
  const whole: Triangle = { symmetry: 'general', entries: a, count: storedCount(a) };
  if (symmetry === 'general') return whole;
  if (symmetry === 'auto') {
    if (!(yield* mayBeSymmetric(a))) return whole;
    const { merged, found, lowerCount } = yield* symmetriesOf(a, true);
    return found.length === 0 ? whole : { symmetry: found[0], entries: merged, count: lowerCount };
  }
  if (a.shape[0] === a.shape[1]) {
    let result = yield* symmetriesOf(a, false);
    // A stored zero needs no mirror image.
    if (!result.found.includes(symmetry)) {
      result = yield* symmetriesOf(yield* withoutZeros(result.merged), false);
    }
    if (result.found.includes(symmetry)) {
      return { symmetry, entries: result.merged, count: result.lowerCount };
    }
  }
  throw sparseError(
    'ARGUMENT',
    `The matrix is not ${symmetry}, so one triangle would lose entries. Leave symmetry out`,
  );
}

function* coordinateBody(source: Coo, settings: Settings): Task<Body> {
  const a = yield* printable(source);
  const field = settings.field ?? (yield* fieldOf(a));
  const triangle = yield* chooseTriangle(yield* inField(a, field), settings.symmetry);
  return { format: 'coordinate', field, ...triangle };
}

/** The cells of a square column-major matrix that a file of this symmetry lists. */
function* lowerCells(cells: Values, shape: Shape2, symmetry: Symmetry): Task<Values> {
  if (symmetry === 'general') return cells;
  const [side] = shape;
  const data = zeros(cells.dtype, listedCells(symmetry, shape));
  let filled = 0;
  const copyColumns = (begin: number, end: number): void => {
    for (let j = begin; j < end; j++) {
      const top = j + Number(symmetry === 'skew-symmetric');
      const column = subrange(cells, j * side + top, (j + 1) * side);
      data.set(column as never, filled);
      filled += column.length;
    }
  };
  yield* inSlices(side, copyColumns, 1);
  return { dtype: cells.dtype, data };
}

function* arrayBody(given: Dense, settings: Settings): Task<Body> {
  const shape = requireMatrix(
    given.shape.length === 1 ? [given.shape[0], 1] : given.shape,
    'mmwrite',
  );
  const field = settings.field ?? (yield* fieldOf(given));
  if (field === 'pattern') {
    return yield* coordinateBody(yield* toCoo(yield* fromDense({ ...given, shape })), settings);
  }
  const dtype = FIELD_DTYPES[field];
  const dense = { shape, dtype, data: yield* convertValues(given, dtype) };
  const symmetry = settings.symmetry === 'auto' ? 'general' : settings.symmetry;
  if (symmetry !== 'general')
    yield* chooseTriangle(yield* toCoo(yield* fromDense(dense)), symmetry);
  const cells = yield* lowerCells(yield* rowMajor(reversedAxes(dense)), shape, symmetry);
  const none = zeros('int32', 0);
  const entries = coo(shape, cells, [none, none], undefined);
  return { format: 'array', field, symmetry, entries, count: listedCells(symmetry, shape) };
}

function* writeBody(output: Output, body: Body, settings: Settings): Task<void> {
  const { format, field, symmetry, entries } = body;
  const { object, comment, precision } = settings;
  if (object === 'vector' && (entries.shape[1] !== 1 || symmetry !== 'general')) {
    throw expected('SHAPE', 'one column, and no symmetry, for a vector object', entries.shape);
  }
  const axes = entries.shape.slice(0, object === 'vector' ? 1 : 2);
  const lines = [
    `%%MatrixMarket ${object} ${format} ${field} ${symmetry}`,
    ...(comment === '' ? [] : comment.split(/\r\n?|\n/)).map(
      // A NUL would make the file look binary.
      (line) => `%${line.replaceAll('\0', ' ')}`,
    ),
    (format === 'array' ? axes : [...axes, body.count]).join(' '),
  ];
  yield* output.write(`${lines.join('\n')}\n`);
  yield* printEntries(output, entries, {
    indexFields: format === 'array' ? 0 : axes.length,
    firstIndex: 1,
    separator: ' ',
    withValues: field !== 'pattern',
    lowerTriangle: symmetry !== 'general',
    precision,
  });
}

function matrixMarket(array: unknown): Writing<Option> {
  const sparse = storageOf(array);
  return {
    options: OPTIONS,
    *write(output, options) {
      const settings = readSettings(options);
      const body = yield* sparse === undefined
        ? arrayBody(yield* denseFrom(array, 'the matrix'), settings)
        : coordinateBody(yield* matrixEntries(sparse, 'mmwrite'), settings);
      yield* writeBody(output, body, settings);
    },
  };
}

/**
 * Writes a Matrix Market file: a sparse array in coordinate format, a dense one in array format, and a
 * 1-D one as a column. `mmread` gives every value back exactly.
 */
export function mmwrite(
  target: Target,
  A: SparseOperand | DenseInput,
  options?: MatrixMarketOptions,
): void {
  writeNow(matrixMarket(A), target, options);
}

/** `mmwrite`, off the event loop. */
export async function mmwriteAsync(
  target: Target,
  A: SparseOperand | DenseInput,
  options?: MatrixMarketOptions & AsyncFileOptions,
): Promise<void> {
  await writeLater(matrixMarket(A), target, options);
}
