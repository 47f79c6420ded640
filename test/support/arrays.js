// Generates small arrays of every format, dtype and index width, each beside its dense model.
'use strict';

const fc = require('fast-check');
const nz = require('nonzero');
const model = require('./model');

const CLASSES = {
  csr: nz.CsrArray,
  csc: nz.CscArray,
  coo: nz.CooArray,
  bsr: nz.BsrArray,
  dia: nz.DiaArray,
  lil: nz.LilArray,
  dok: nz.DokArray,
};
const FORMATS = Object.keys(CLASSES);

const anyFormat = fc.constantFrom(...FORMATS);
const anyDType = fc.constantFrom(...model.DTYPES);
const anyLength = fc.constantFrom(3, 1, 2, 4, 6, 0, 5);
const anyShape = fc.tuple(anyLength, anyLength);

/** Small enough for float sums to be exact, and large enough for int8 to wrap. */
function scalars(dtype, special = false) {
  const usual = fc.constantFrom(1, 2, 0, -1, 3, -2, 100);
  const real =
    special && model.isInexact(dtype)
      ? fc.oneof(usual, usual, fc.constantFrom(NaN, Infinity, -Infinity, 0.5))
      : usual;
  const drawn = model.isComplex(dtype) ? fc.record({ re: real, im: usual }) : real;
  // A wrapped negative would be too large for a float to hold exactly after promotion.
  return drawn.map((v) => model.cast(dtype[0] === 'u' ? Math.abs(v) : v, dtype));
}

/** Keeps the order and the duplicates of the entries wherever the format can. */
function build({ format, dtype, shape, entries, wide }) {
  const indices = (list) => (wide ? BigInt64Array.from(list, BigInt) : Int32Array.from(list));
  if (format === 'csr' || format === 'csc') {
    const major = format === 'csr' ? 0 : 1;
    const lines = entries.toSorted((a, b) => a[major] - b[major]);
    const indptr = model
      .range(shape[major] + 1)
      .map((k) => lines.filter((e) => e[major] < k).length);
    const data = lines.map((e) => e[2]);
    return new CLASSES[format]({
      data,
      indices: indices(lines.map((e) => e[1 - major])),
      indptr: indices(indptr),
      shape,
      dtype,
    });
  }
  if (format === 'bsr') {
    // One block for each entry, so that blocks repeat and come in any order.
    const blocksize = shape.map((length) =>
      (wide ? [3, 2, 1] : [2, 3, 1]).find((side) => length % side === 0),
    );
    const [rows, cols] = blocksize;
    const blocks = entries.toSorted((a, b) => Math.floor(a[0] / rows) - Math.floor(b[0] / rows));
    const data = blocks.flatMap(([i, j, value]) =>
      Array(rows * cols)
        .fill(model.cast(0, dtype))
        .with((i % rows) * cols + (j % cols), value),
    );
    const indptr = model
      .range(shape[0] / rows + 1)
      .map((k) => blocks.filter((e) => e[0] < k * rows).length);
    return new nz.BsrArray({
      data,
      indices: indices(blocks.map((e) => Math.floor(e[1] / cols))),
      indptr: indices(indptr),
      blocksize,
      shape,
      dtype,
    });
  }
  if (format === 'dia') {
    const { cells } = model.fromEntries(dtype, shape, entries);
    const offsets = [...new Set(entries.map(([i, j]) => j - i)), shape[1] + 2];
    const width = wide ? shape[1] + 2 : Math.max(0, ...entries.map((e) => e[1] + 1));
    const padding = model.cast(model.isInexact(dtype) ? NaN : 7, dtype);
    const data = offsets.flatMap((k) =>
      model.range(width).map((j) => cells[j - k]?.[j] ?? padding),
    );
    return new nz.DiaArray({
      data: { data, shape: [offsets.length, width] },
      offsets: indices(offsets),
      shape,
      dtype,
    });
  }
  const [row, col, data] = [0, 1, 2].map((field) => entries.map((e) => e[field]));
  return new nz.CooArray({ data, row: indices(row), col: indices(col), shape, dtype }).asFormat(
    format,
  );
}

const given = (value, fallback) =>
  value === undefined ? fallback : value instanceof fc.Arbitrary ? value : fc.constant(value);

/**
 * Descriptions of sparse arrays, half of them with duplicates and in any order. `realize` makes one.
 * Each option is a value or an arbitrary; `special` adds NaN and infinities.
 */
function arrays({ format, dtype, shape, special } = {}) {
  return fc.tuple(given(dtype, anyDType), given(shape, anyShape)).chain(([d, [m, n]]) => {
    const entry = fc.tuple(
      fc.nat(Math.max(0, m - 1)),
      fc.nat(Math.max(0, n - 1)),
      scalars(d, special),
    );
    const messy = fc.array(entry, { maxLength: Math.min(2 * m * n, 14), size: 'max' });
    const clean = messy.map((list) =>
      [...new Map(list.map((e) => [e[0] * n + e[1], e]))]
        .sort((a, b) => a[0] - b[0])
        .map((e) => e[1]),
    );
    return fc.record({
      format: given(format, anyFormat),
      dtype: fc.constant(d),
      shape: fc.constant([m, n]),
      entries: fc.oneof(messy, clean),
      wide: fc.boolean(),
    });
  });
}

/** The array and its model. */
const realize = (spec) => [build(spec), model.fromEntries(spec.dtype, spec.shape, spec.entries)];

const toDenseArray = ({ dtype, shape, cells }) =>
  new nz.DenseArray({ data: cells.flat(), shape, dtype });

/** Everything observable about how an array is stored. */
const snapshot = (A) =>
  structuredClone([
    A.shape,
    A.dtype,
    A.nnz,
    A.data,
    A.indices,
    A.indptr,
    A.coords,
    A.offsets,
    A.rows,
    [...(A.keys?.() ?? [])],
  ]);

/** Returns what `action` does, having checked that it left the operands as they were. */
function leavingUnchanged(operands, action) {
  const before = operands.map(snapshot);
  try {
    return action();
  } finally {
    expect(operands.map(snapshot)).toEqual(before);
  }
}

/** The flags that an array remembers are those that a fresh check finds. */
function expectTrueFlags(A) {
  if (A.checkFormat === undefined) return;
  const claimed = [A.hasSortedIndices, A.hasCanonicalFormat];
  A.checkFormat();
  expect(claimed).toEqual([A.hasSortedIndices, A.hasCanonicalFormat]);
}

function expectResult(actual, format, expected) {
  expect(actual.format).toBe(format);
  model.expectMatrix(actual, expected);
  expectTrueFlags(actual);
}

/** A seeded banded or scattered matrix large enough to be split among threads. */
function largeMatrix(size, perRow, band = size) {
  let state = 1;
  const next = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const row = new Int32Array(size * perRow).map((_, k) => k / perRow);
  const col = row.map((i) => (i + next(band)) % size);
  return nz.CsrArray.fromTriplets({
    row,
    col,
    data: new Float64Array(row.length).map(() => next(1000) / 7 - 70),
    shape: [size, size],
  });
}

/** forAll(...arbitraries, check, parameters?) is a seeded property test. */
function forAll(...args) {
  const parameters = typeof args.at(-1) === 'function' ? {} : args.pop();
  const check = args.pop();
  fc.assert(
    fc.property(...args, (...values) => void check(...values)),
    process.env.NONZERO_RUNS ? {} : parameters,
  );
}

module.exports = {
  CLASSES,
  FORMATS,
  anyFormat,
  anyDType,
  anyLength,
  anyShape,
  scalars,
  arrays,
  realize,
  toDenseArray,
  leavingUnchanged,
  expectTrueFlags,
  expectResult,
  largeMatrix,
  forAll,
};
