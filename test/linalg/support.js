// Seeded matrices, and plain complex arithmetic on lists of rows to check results with.
'use strict';

const { CsrArray, DenseArray } = require('nonzero');

const FIELDS = ['float64', 'complex128'];

const complex = (z) => (typeof z === 'object' ? z : { re: Number(z), im: 0 });
const plus = (a, b) => ({ re: a.re + b.re, im: a.im + b.im });
const times = (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const conj = (z) => ({ re: z.re, im: -z.im });
const abs = (z) => Math.hypot(z.re, z.im);

/** Any array as rows of { re, im }. A vector is one column. */
function rowsOf(array) {
  const lists = typeof array.toArray === 'function' ? array.toArray() : array;
  return Array.from(lists, (row) => (Array.isArray(row) ? row : [row]).map(complex));
}

const transposed = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const adjoint = (array) => transposed(rowsOf(array)).map((row) => row.map(conj));

function diagonal(values) {
  const list = rowsOf(values).flat();
  return list.map((z, i) => list.map((_, j) => (i === j ? z : complex(0))));
}

const identity = (n) => diagonal(Array(n).fill(1));

function product(...factors) {
  return factors.map(rowsOf).reduceRight((right, left) =>
    left.map((row) => {
      const sums = right[0].map(() => complex(0));
      row.forEach((z, k) => {
        if (z.re !== 0 || z.im !== 0)
          right[k].forEach((w, j) => (sums[j] = plus(sums[j], times(z, w))));
      });
      return sums;
    }),
  );
}

/** The Frobenius norm. */
const size = (array) =>
  rowsOf(array)
    .flat()
    .reduce((sum, z) => Math.hypot(sum, z.re, z.im), 0);

function distance(a, b) {
  const [left, right] = [rowsOf(a), rowsOf(b)];
  expect([left.length, left[0]?.length]).toEqual([right.length, right[0]?.length]);
  return size(left.map((row, i) => row.map((z, j) => plus(z, times(complex(-1), right[i][j])))));
}

const backwardError = (A, x, b) => distance(product(A, x), b) / (size(A) * size(x) + size(b));

/** A function that draws from (-1, 1), in both parts if `dtype` is complex. */
function sampler(dtype, seed) {
  let state = 1 + seed * 7919;
  const next = () => (2 * (state = (state * 48271) % 2147483647)) / 2147483647 - 1;
  next();
  return () => ({ re: next(), im: dtype === 'complex128' ? next() : 0 });
}

function dense(shape, dtype = 'float64', seed = 1) {
  const data = Array.from({ length: shape.reduce((a, b) => a * b) }, sampler(dtype, seed));
  return new DenseArray({ data, shape, dtype });
}

/** The matrix whose entries `write` passes to `add(i, j, value)`. */
function assemble(shape, dtype, write) {
  const [row, col, data] = [[], [], []];
  write((i, j, value) => {
    row.push(i);
    col.push(j);
    data.push(value);
  });
  return CsrArray.fromTriplets({ row, col, data, shape, dtype });
}

/** About four random entries in each row, plus `shift(i)` on the diagonal. */
function sparse([rows, cols], dtype, { seed = 1, hermitian = false, shift = () => 0 } = {}) {
  const draw = sampler(dtype, seed);
  return assemble([rows, cols], dtype, (add) => {
    for (let i = 0; i < rows; i++) {
      if (i < cols) add(i, i, shift(i));
      for (let k = hermitian ? 2 : 0; k < 4; k++) {
        const [j, value] = [Math.floor(((draw().re + 1) / 2) * cols), draw()];
        add(i, j, value);
        if (hermitian) add(j, i, conj(value));
      }
    }
  });
}

const general = (n, dtype, seed) => sparse([n, n], dtype, { seed, shift: () => 4 });
const definite = (n, dtype, seed) =>
  sparse([n, n], dtype, { seed, hermitian: true, shift: () => 7 });
const indefinite = (n, dtype, seed) =>
  sparse([n, n], dtype, { seed, hermitian: true, shift: (i) => (i % 2 ? 7 : -7) });

const diagonalMatrix = (values, dtype = 'float64') =>
  assemble([values.length, values.length], dtype, (add) => values.forEach((z, i) => add(i, i, z)));

/** `count` copies of a matrix along the diagonal. */
function repeated(A, count) {
  const n = A.shape[0];
  return assemble([n * count, n * count], A.dtype, (add) =>
    A.toArray().forEach((row, i) =>
      row.forEach((z, j) => {
        for (let k = 0; k < count && abs(complex(z)) !== 0; k++) add(k * n + i, k * n + j, z);
      }),
    ),
  );
}

/** The Laplacian of a grid graph, plus `shift` on the diagonal. */
function grid(width, height, shift = 0) {
  const n = width * height;
  return assemble([n, n], 'float64', (add) => {
    for (let i = 0; i < n; i++) {
      add(i, i, shift);
      for (const j of [(i + 1) % width ? i + 1 : n, i + width].filter((k) => k < n)) {
        add(i, i, 1);
        add(j, j, 1);
        add(i, j, -1);
        add(j, i, -1);
      }
    }
  });
}

/** The parts of an operator that multiplies by `A` in JavaScript. */
const partsOf = (A) => ({
  shape: A.shape,
  dtype: A.dtype,
  matvec: (x) => A.matvec(x),
  rmatvec: (x) => A.rmatvec(x),
});

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

module.exports = {
  FIELDS,
  abs,
  adjoint,
  assemble,
  backwardError,
  complex,
  definite,
  dense,
  diagonal,
  diagonalMatrix,
  distance,
  general,
  grid,
  identity,
  indefinite,
  partsOf,
  product,
  repeated,
  rowsOf,
  size,
  sparse,
  thrownBy,
  transposed,
};
