// NumPy's element-wise operations and reductions on the scalars of the dense model.
'use strict';

const model = require('./model');

const { asComplex, cast, isComplex, isInexact, isZero } = model;

const isNan = (v) => Object.values(asComplex(v)).some(Number.isNaN);
const equal = (a, b) => (typeof a === 'object' ? a.re === b.re && a.im === b.im : a === b);
const less = (a, b) =>
  typeof a === 'object'
    ? !isNan(a) && !isNan(b) && (a.re < b.re || (a.re === b.re && a.im < b.im))
    : a < b;
const inexact = (dtype) => (isInexact(dtype) ? dtype : 'float64');

function divide(a, b, dtype) {
  if (!isComplex(dtype)) return a / b;
  const size = b.re * b.re + b.im * b.im;
  if (size === 0) return { re: a.re / 0, im: a.im / 0 };
  return { re: (a.re * b.re + a.im * b.im) / size, im: (a.im * b.re - a.re * b.im) / size };
}

const same = (dtype) => dtype;
const toBool = () => 'bool';

/** name: [the dtype to work in, the dtype of the result, the operation]. */
const BINARY = {
  add: [same, same, model.add],
  subtract: [same, same, model.subtract],
  multiply: [same, same, model.multiply],
  divide: [inexact, same, divide],
  maximum: [same, same, (a, b) => (!isNan(a) && (isNan(b) || less(a, b)) ? b : a)],
  minimum: [same, same, (a, b) => (!isNan(a) && (isNan(b) || less(b, a)) ? b : a)],
  eq: [same, toBool, equal],
  ne: [same, toBool, (a, b) => !equal(a, b)],
  lt: [same, toBool, less],
  le: [same, toBool, (a, b) => less(a, b) || equal(a, b)],
  gt: [same, toBool, (a, b) => less(b, a)],
  ge: [same, toBool, (a, b) => less(b, a) || equal(a, b)],
  and: [toBool, same, (a, b) => a && b],
  or: [toBool, same, (a, b) => a || b],
  xor: [toBool, same, (a, b) => a !== b],
};

/** The dtype of an operation's result, and the operation on two scalars. */
function operation(name, promoted) {
  const [working, result, apply] = BINARY[name];
  const dtype = working(promoted);
  return [
    result(dtype),
    (a, b) => cast(apply(cast(a, dtype), cast(b, dtype), dtype), result(dtype)),
  ];
}

/** A Python scalar's promotion. */
function withScalar(dtype, scalar) {
  if (typeof scalar === 'boolean') return dtype;
  if (typeof scalar === 'bigint') return dtype === 'bool' ? 'int64' : dtype;
  return typeof scalar === 'number' ? inexact(dtype) : model.promote(inexact(dtype), 'complex64');
}

const total = (cells, dtype) => cells.reduce((sum, v) => model.add(sum, v, dtype), cast(0, dtype));
const summed = (dtype) => (dtype.endsWith('int64') ? dtype : inexact(dtype));
const mean = (cells, dtype) => divide(total(cells, dtype), cast(cells.length, dtype), dtype);

function variance(cells) {
  const centre = mean(cells, 'complex128');
  return (
    cells
      .map(asComplex)
      .reduce((sum, v) => sum + (v.re - centre.re) ** 2 + (v.im - centre.im) ** 2, 0) / cells.length
  );
}

function argExtreme(cells, greatest, skipNan = false) {
  const beats = (v, best) =>
    isNan(v) || isNan(best) ? !isNan(skipNan ? v : best) : greatest ? less(best, v) : less(v, best);
  return cells.reduce((best, v, k) => (beats(v, cells[best]) ? k : best), 0);
}

/** name: the result for one line of cells. */
const REDUCTIONS = {
  sum: (cells, dtype) => total(cells, summed(dtype)),
  mean: (cells, dtype) => mean(cells, inexact(dtype)),
  variance,
  min: (cells) => cells[argExtreme(cells, false)],
  max: (cells) => cells[argExtreme(cells, true)],
  nanMin: (cells) => cells[argExtreme(cells, false, true)],
  nanMax: (cells) => cells[argExtreme(cells, true, true)],
  argMin: (cells) => argExtreme(cells, false),
  argMax: (cells) => argExtreme(cells, true),
  countNonzero: (cells) => cells.filter((v) => !isZero(v)).length,
};

/** Nested scalars are equal, floats within rounding. A complex NaN is one NaN, whichever part has it. */
function expectClose(actual, expected, tolerance = 1e-5) {
  const snapped = (got, want) => {
    if (Array.isArray(got) && Array.isArray(want))
      return got.map((item, k) => snapped(item, want[k]));
    if (typeof got === 'object' && typeof want === 'object') {
      return isNan(got) && isNan(want)
        ? want
        : { re: snapped(got.re, want.re), im: snapped(got.im, want.im) };
    }
    const near =
      typeof got === 'number' &&
      typeof want === 'number' &&
      Number.isFinite(want) &&
      Math.abs(got - want) <= tolerance * Math.max(1, Math.abs(want));
    return near ? want : got;
  };
  expect(snapped(model.plain(actual), model.plain(expected))).toEqual(model.plain(expected));
}

module.exports = { BINARY, REDUCTIONS, operation, withScalar, inexact, isNan, expectClose };
