// A dense reference: a matrix is { dtype, shape, cells }, with rows of the scalars that users see.
'use strict';

const DTYPES = [
  'bool',
  'int8',
  'uint8',
  'int16',
  'uint16',
  'int32',
  'uint32',
  'int64',
  'uint64',
  'float32',
  'float64',
  'complex64',
  'complex128',
];

const isComplex = (dtype) => dtype.startsWith('complex');
const isInteger = (dtype) => dtype.includes('int');
const isInexact = (dtype) => dtype !== 'bool' && !isInteger(dtype);
const bitsOf = (dtype) => (dtype === 'bool' ? 1 : Number(/\d+/.exec(dtype)[0]));

const asComplex = (v) => (typeof v === 'object' ? v : { re: Number(v), im: 0 });
const isZero = (v) => asComplex(v).re === 0 && asComplex(v).im === 0;

/** Any scalar as `dtype` holds it: integers wrap and floats round. */
function cast(value, dtype) {
  if (dtype === 'bool') return !isZero(value);
  const round = dtype === 'float32' || dtype === 'complex64' ? Math.fround : Number;
  const { re, im } = asComplex(value);
  if (isComplex(dtype)) return { re: round(re), im: round(im) };
  if (!isInteger(dtype)) return round(re);
  const whole =
    typeof value === 'bigint' ? value : BigInt(Number.isFinite(re) ? Math.trunc(re) : 0);
  const wrapped = (dtype[0] === 'u' ? BigInt.asUintN : BigInt.asIntN)(bitsOf(dtype), whole);
  return bitsOf(dtype) === 64 ? wrapped : Number(wrapped);
}

/** NumPy's result_type, worked out from kinds and widths rather than from a table. */
function promote(a, b) {
  if (a === 'bool' || a === b) return b;
  if (b === 'bool') return a;
  if (isInexact(a) || isInexact(b)) {
    const precision = (d) =>
      isInteger(d) ? (bitsOf(d) <= 16 ? 32 : 64) : bitsOf(d) / (isComplex(d) ? 2 : 1);
    const bits = Math.max(precision(a), precision(b));
    return isComplex(a) || isComplex(b) ? `complex${2 * bits}` : `float${bits}`;
  }
  if (a[0] === b[0]) return bitsOf(a) > bitsOf(b) ? a : b;
  const bits = Math.max(...[a, b].map((d) => bitsOf(d) * (d[0] === 'u' ? 2 : 1)));
  return bits > 64 ? 'float64' : `int${bits}`;
}

/** Lifts an operation on reals, and its complex counterpart, to scalars of any dtype. */
const arithmetic = (real, complex) => (a, b, dtype) => {
  const [x, y] = [cast(a, dtype), cast(b, dtype)];
  if (isComplex(dtype)) return cast(complex(x, y), dtype);
  return cast(isInexact(dtype) ? real(x, y) : real(BigInt(x), BigInt(y)), dtype);
};

const add = arithmetic(
  (x, y) => x + y,
  (x, y) => ({ re: x.re + y.re, im: x.im + y.im }),
);
const subtract = arithmetic(
  (x, y) => x - y,
  (x, y) => ({ re: x.re - y.re, im: x.im - y.im }),
);
const multiply = arithmetic(
  (x, y) => x * y,
  (x, y) => ({ re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re }),
);
const conjugate = (v) => (typeof v === 'object' ? { re: v.re, im: -v.im } : v);

const range = (count) => Array.from({ length: count }, (_, k) => k);

function matrix(dtype, shape, cellAt) {
  return {
    dtype,
    shape,
    cells: range(shape[0]).map((i) => range(shape[1]).map((j) => cast(cellAt(i, j), dtype))),
  };
}

function fromEntries(dtype, shape, entries) {
  const result = matrix(dtype, shape, () => 0);
  for (const [i, j, value] of entries) result.cells[i][j] = add(result.cells[i][j], value, dtype);
  return result;
}

const transpose = (a, map = (v) => v) =>
  matrix(a.dtype, [a.shape[1], a.shape[0]], (i, j) => map(a.cells[j][i]));

function matmul(a, b) {
  const dtype = promote(a.dtype, b.dtype);
  return matrix(dtype, [a.shape[0], b.shape[1]], (i, j) =>
    range(a.shape[1]).reduce(
      (sum, k) => add(sum, multiply(a.cells[i][k], b.cells[k][j], dtype), dtype),
      0,
    ),
  );
}

/** Nested lists of scalars, with -0 as 0: a sparse array does not keep the sign of an absent zero. */
function plain(x) {
  if (typeof x?.toArray === 'function') return plain(x.toArray());
  if (Array.isArray(x) || ArrayBuffer.isView(x)) return Array.from(x, plain);
  if (typeof x === 'object') return { re: x.re + 0, im: x.im + 0 };
  return typeof x === 'number' ? x + 0 : x;
}

function expectMatrix(actual, { dtype, shape, cells }) {
  expect({ dtype: actual.dtype, shape: [...actual.shape], cells: plain(actual) }).toEqual({
    dtype,
    shape,
    cells: plain(cells),
  });
}

module.exports = {
  DTYPES,
  isComplex,
  isInteger,
  isInexact,
  bitsOf,
  asComplex,
  isZero,
  cast,
  promote,
  add,
  subtract,
  multiply,
  conjugate,
  range,
  matrix,
  fromEntries,
  transpose,
  matmul,
  plain,
  expectMatrix,
};
