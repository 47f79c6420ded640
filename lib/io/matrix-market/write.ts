import { denseFrom } from '../../core/dense';
import type { DenseInput } from '../../core/dense-types';
import { expected } from '../../core/errors';
import { readChoice, readInteger, type Unchecked } from '../../core/options';
import { runLater, runNow } from '../../core/procedure';
import { storageOf } from '../../core/storage';
import type { Task } from '../../core/task';
import type { SparseOperand } from '../../formats';
import { matrixEntries, printEntries } from '../print';
import type { AsyncFileOptions } from '../source';
import { SYMMETRIES, type Symmetry } from '../symmetry';
import { writing, type Output, type Target } from '../target';
import { arrayBody, coordinateBody, type Body, type Request } from './body';
import { FIELDS, type Banner, type MatrixMarketField } from './header';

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
  /** Significant digits of real and complex values, 1 to 17. By default the fewest that read back exactly. */
  precision?: number;
  /** `'vector'` writes one column as a vector object, which SciPy does not read. */
  object?: 'matrix' | 'vector';
}

const OPTIONS = ['comment', 'field', 'symmetry', 'precision', 'object'] as const;
type Option = (typeof OPTIONS)[number];

interface Settings extends Request {
  readonly comment: string;
  readonly precision: number;
  readonly object: Banner['object'];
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

const matrixMarket = writing(OPTIONS, (array: unknown) => {
  const sparse = storageOf(array);
  return function* (output, options) {
    const settings = readSettings(options);
    const body = yield* sparse === undefined
      ? arrayBody(yield* denseFrom(array, 'the matrix'), settings)
      : coordinateBody(yield* matrixEntries(sparse, 'mmwrite'), settings);
    yield* writeBody(output, body, settings);
  };
});

/**
 * Writes a Matrix Market file: a sparse array in coordinate format, a dense one in array format, and a
 * 1-D one as a column. `mmread` gives every value back exactly.
 */
export function mmwrite(
  target: Target,
  A: SparseOperand | DenseInput,
  options?: MatrixMarketOptions,
): void {
  runNow(matrixMarket, [target, A], options);
}

/** `mmwrite`, off the event loop. */
export async function mmwriteAsync(
  target: Target,
  A: SparseOperand | DenseInput,
  options?: MatrixMarketOptions & AsyncFileOptions,
): Promise<void> {
  await runLater(matrixMarket, [target, A], options);
}
