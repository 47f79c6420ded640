// Large seeded systems, the disguises that they come in, and measures that cost only their entries.
'use strict';

const { CsrArray, DenseArray } = require('nonzero');
const la = require('nonzero/linalg');
const { assemble } = require('./support');

const list = (n, item) => Array.from({ length: n }, (_, i) => item(i));

/** A function that draws from [0, 1). */
function uniform(seed) {
  let state = 1 + seed * 7919;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  next();
  return next;
}

function shuffled(n, random) {
  const keys = list(n, random);
  return list(n, (i) => i).sort((i, j) => keys[i] - keys[j]);
}

/** A real matrix of order n. Zeros and negative indices are passed over. */
const build = (n, write) =>
  assemble([n, n], 'float64', (add) =>
    write((i, j, value) => i >= 0 && j >= 0 && value !== 0 && add(i, j, value)),
  );

/** The matrix whose entries are change(value, i, j). */
function mapped(A, change, dtype = A.dtype) {
  return assemble(A.shape, dtype, (add) => A.forEach((z, i, j) => add(i, j, change(z, i, j))));
}

const scaled = (z, by) => (typeof z === 'object' ? { re: z.re * by, im: z.im * by } : z * by);

/** A in a random numbering, with rows and columns in units that span that many decades. */
function disguised(A, seed, { symmetric = false, decades = 24 } = {}) {
  const [n, random] = [A.shape[0], uniform(seed)];
  const side = () => ({
    at: shuffled(n, random),
    unit: list(n, () => 10 ** (decades * (random() - 0.5))),
  });
  const rows = side();
  const cols = symmetric ? rows : side();
  const matrix = assemble(A.shape, A.dtype, (add) =>
    A.forEach((z, i, j) => add(rows.at[i], cols.at[j], scaled(z, rows.unit[i] * cols.unit[j]))),
  );
  /** The solution of the disguised system, given that of the plain one. */
  const solution = (x) => {
    const moved = new Float64Array(n);
    x.forEach((value, j) => (moved[cols.at[j]] = value / cols.unit[j]));
    return moved;
  };
  return { matrix, solution };
}

const poisson = (...shape) => la.laplacianNd(shape, { boundary: 'dirichlet' }).negate().toCsr();
const shifted = (A, by) => mapped(A, (z, i, j) => (i === j ? z + by : z));
const convection = (...shape) =>
  mapped(poisson(...shape), (z, i, j) => (i === j ? z : i > j ? -1.4 : -0.6));

/** Stokes flow on a staggered grid: 2 m (m - 1) velocities, and then m^2 - 1 pressures. */
function stokes(m, corner = 0) {
  const half = m * (m - 1);
  return build(2 * half + m * m - 1, (add) => {
    for (let u = 0; u < 2 * half; u++) {
      const [i, j] = [Math.floor((u % half) / m), u % m];
      const both = (v, value) => (add(u, v, value), add(v, u, value));
      add(u, u, 4);
      if (i > 0) both(u - m, -1);
      if (j > 0) both(u - 1, -1);
      for (const k of [i, i + 1]) {
        const cell = u < half ? k * m + j : j * m + k;
        if (cell > 0) both(2 * half + cell - 1, k === i ? -1 : 1);
      }
    }
    for (let p = 0; p < m * m - 1; p++) add(2 * half + p, 2 * half + p, corner);
  });
}

/** A cubic beam of length 1 with a clamped end. A load of 3 at unknown n - 2 moves that by 1. */
function cantilever(elements) {
  const h = 1 / elements;
  const cell = [
    [12, 6 * h, -12, 6 * h],
    [6 * h, 4 * h * h, -6 * h, 2 * h * h],
    [-12, -6 * h, 12, -6 * h],
    [6 * h, 2 * h * h, -6 * h, 4 * h * h],
  ];
  return build(2 * elements, (add) => {
    for (let first = -2; first < 2 * elements - 2; first += 2) {
      cell.forEach((row, i) => row.forEach((k, j) => add(first + i, first + j, k / h ** 3)));
    }
  });
}

const wave = (n) => Float64Array.from(list(n, (i) => 2 + Math.cos(i)));

const magnitudes = (x) =>
  x.dtype === 'complex128'
    ? Float64Array.from(
        list(x.data.length / 2, (k) => Math.hypot(x.data[2 * k], x.data[2 * k + 1])),
      )
    : (x.data ?? x).map(Math.abs);

/** The largest |b - A x| / (|A| |x| + |b|) of any cell, which no change of units affects. */
function errorByEntries(A, x, b) {
  const shape = [A.shape[0], x.shape?.[1] ?? 1];
  const dtype = x.dtype ?? 'float64';
  const residual = A.matmul(new DenseArray({ data: x.data ?? x, shape, dtype }));
  const given = b.data ?? b;
  const step = residual.data.length / given.length;
  given.forEach((value, k) => (residual.data[k * step] -= value));
  const [terms, sizes] = [A.abs().matmul({ data: magnitudes(x), shape }).data, magnitudes(b)];
  return magnitudes(residual).reduce(
    (worst, value, k) => Math.max(worst, value === 0 ? 0 : value / (terms[k] + sizes[k])),
    0,
  );
}

const relativeError = (x, wanted) =>
  wanted.reduce((worst, value, k) => Math.max(worst, Math.abs(x[k] / value - 1)), 0);

/** A[rows, cols]. */
const permuted = (A, rows, cols = rows) => CsrArray.from(A.select(rows, null).select(null, cols));

module.exports = {
  build,
  cantilever,
  convection,
  disguised,
  errorByEntries,
  list,
  mapped,
  permuted,
  poisson,
  relativeError,
  shifted,
  shuffled,
  stokes,
  uniform,
  wave,
};
