// What a Matrix Market file lists of an array: in which field, and whether one triangle or both.
import { reversedAxes, rowMajor, type Dense } from '../../core/dense';
import { DTYPE_INFO, isComplex, isInexact, type DType } from '../../core/dtypes';
import { sparseError } from '../../core/errors';
import { call } from '../../core/native';
import { requireMatrix, type Shape2 } from '../../core/shape';
import { filledWith, inSlices } from '../../core/slices';
import { coo, storedCount, type Coo } from '../../core/storage';
import type { Task } from '../../core/task';
import { convertValues, subrange, valuesArgs, zeros, type Values } from '../../core/values';
import { canonical, withoutZeros } from '../../ops/canonical';
import { converted } from '../../ops/cast';
import { toCoo } from '../../ops/convert';
import { fromDense } from '../../ops/densify';
import { printable } from '../print';
import { mayBeSymmetric, symmetriesOf, type Symmetry } from '../symmetry';
import { listedCells, type Banner, type MatrixMarketField } from './header';

const FIELD_DTYPES = {
  real: 'float64',
  integer: 'int64',
  'unsigned-integer': 'uint64',
  complex: 'complex128',
} as const satisfies Partial<Record<MatrixMarketField, DType>>;

export interface Request {
  readonly field: MatrixMarketField | undefined;
  readonly symmetry: Symmetry | 'auto';
}

/** What goes into the file. */
export interface Body {
  readonly format: Banner['format'];
  readonly field: MatrixMarketField;
  readonly symmetry: Symmetry;
  readonly entries: Coo;
  /** How many of them are listed. */
  readonly count: number;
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

export function* coordinateBody(source: Coo, request: Request): Task<Body> {
  const a = yield* printable(source);
  const field = request.field ?? (yield* fieldOf(a));
  const triangle = yield* chooseTriangle(yield* inField(a, field), request.symmetry);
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

export function* arrayBody(given: Dense, request: Request): Task<Body> {
  const shape = requireMatrix(
    given.shape.length === 1 ? [given.shape[0], 1] : given.shape,
    'mmwrite',
  );
  const field = request.field ?? (yield* fieldOf(given));
  if (field === 'pattern') {
    return yield* coordinateBody(yield* toCoo(yield* fromDense({ ...given, shape })), request);
  }
  const dtype = FIELD_DTYPES[field];
  const dense = { shape, dtype, data: yield* convertValues(given, dtype) };
  const symmetry = request.symmetry === 'auto' ? 'general' : request.symmetry;
  if (symmetry !== 'general')
    yield* chooseTriangle(yield* toCoo(yield* fromDense(dense)), symmetry);
  const cells = yield* lowerCells(yield* rowMajor(reversedAxes(dense)), shape, symmetry);
  const none = zeros('int32', 0);
  const entries = coo(shape, cells, [none, none], undefined);
  return { format: 'array', field, symmetry, entries, count: listedCells(symmetry, shape) };
}
