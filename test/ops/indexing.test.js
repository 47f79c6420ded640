'use strict';

const fc = require('fast-check');
const { CooArray, CsrArray, find, slice } = require('nonzero');
const {
  FORMATS,
  anyShape,
  arrays,
  expectResult,
  expectTrueFlags,
  forAll,
  largeMatrix,
  leavingUnchanged,
  realize,
  scalars,
  toDenseArray,
} = require('../support/arrays');
const model = require('../support/model');
const { peakMegabytes } = require('../support/process');
const { selections } = require('../support/selectors');

const withSelection = (format) =>
  arrays({ format, special: true }).chain((spec) =>
    fc.tuple(fc.constant(spec), selections(spec.shape)),
  );

const withWrites = (format) =>
  arrays({ format, shape: anyShape.filter((shape) => !shape.includes(0)) }).chain((spec) => {
    const index = (length) => fc.integer({ min: -length, max: length - 1 });
    return fc.tuple(
      fc.constant(spec),
      fc.array(fc.tuple(index(spec.shape[0]), index(spec.shape[1]), scalars(spec.dtype))),
    );
  });

function write(a, i, j, value) {
  a.cells.at(i).splice(j, 1, value);
}

describe.each(FORMATS)('%s', (format) => {
  const selected = format === 'dia' || format === 'bsr' ? 'csr' : format;

  test('select', () => {
    forAll(
      withSelection(format),
      ([spec, [rows, cols]]) => {
        const [A, a] = realize(spec);
        const B = leavingUnchanged([A], () => A.select(rows.selector, cols.selector));
        const expected = model.matrix(
          a.dtype,
          [rows.indices.length, cols.indices.length],
          (i, j) => a.cells[rows.indices[i]][cols.indices[j]],
        );
        if (rows.dropped || cols.dropped) {
          expect([B.format, B.ndim, model.plain(B)]).toEqual([
            'coo',
            1,
            model.plain(expected.cells.flat()),
          ]);
          expectTrueFlags(B);
        } else {
          expectResult(B, selected, expected);
        }
        if (A.hasCanonicalFormat) expect(B.hasCanonicalFormat).toBe(true);
        if (B.data?.buffer) expect(B.data.buffer).not.toBe(A.data?.buffer);
      },
      { numRuns: 400 },
    );
  });

  test('assign', () => {
    const cases = withSelection(format).chain(([spec, picks]) => {
      const shape = fc.tuple(
        ...picks.map(({ indices }) => fc.constantFrom(indices.length, indices.length, 1)),
      );
      const kind = fc.constantFrom('sparse', 'dense', 'scalar');
      return fc.tuple(
        fc.constant(spec),
        fc.constant(picks),
        arrays({ dtype: spec.dtype, shape }),
        kind,
        scalars(spec.dtype),
      );
    });
    forAll(
      cases,
      ([spec, [rows, cols], valueSpec, kind, scalar]) => {
        const [[A, a], [V, v]] = [realize(spec), realize(valueSpec)];
        const stored = A.nnz;
        const value = { sparse: V, dense: toDenseArray(v), scalar }[kind];
        expect(leavingUnchanged([V], () => A.assign([rows.selector, cols.selector], value))).toBe(
          A,
        );
        rows.indices.forEach((i, r) =>
          cols.indices.forEach((j, c) =>
            write(a, i, j, kind === 'scalar' ? scalar : v.cells[r % v.shape[0]][c % v.shape[1]]),
          ),
        );
        expectResult(A, format, a);
        if (kind === 'scalar' && model.isZero(scalar)) expect(A.nnz).toBeLessThanOrEqual(stored);
      },
      { numRuns: 400 },
    );
  });

  test('get, getMany, getRow and getCol', () => {
    forAll(withWrites(format), ([spec, cells]) => {
      const [A, a] = realize(spec);
      const expected = model.plain(cells.map(([i, j]) => a.cells.at(i).at(j)));
      leavingUnchanged([A], () => {
        expect(model.plain(cells.map(([i, j]) => A.get(i, j)))).toEqual(expected);
        expect(
          model.plain(
            A.getMany(
              cells.map((c) => c[0]),
              cells.map((c) => c[1]),
            ),
          ),
        ).toEqual(expected);
        expectResult(
          A.getRow(-1),
          selected,
          model.matrix(a.dtype, [1, a.shape[1]], (_, j) => a.cells.at(-1)[j]),
        );
        expectResult(
          A.getCol(0),
          selected,
          model.matrix(a.dtype, [a.shape[0], 1], (i) => a.cells[i][0]),
        );
      });
    });
  });

  test('set and setMany', () => {
    forAll(withWrites(format), ([spec, writes]) => {
      const [[A, a], [B]] = [realize(spec), realize(spec)];
      for (const [i, j, value] of writes) {
        A.set(i, j, value);
        write(a, i, j, value);
      }
      expectResult(A, format, a);
      expectResult(B.setMany(...[0, 1, 2].map((field) => writes.map((w) => w[field]))), format, a);
    });
  });

  test('setDiag', () => {
    forAll(withWrites(format), fc.boolean(), fc.nat(), ([spec, writes], scalar, pick) => {
      const [A, a] = realize(spec);
      const k = (pick % (a.shape[0] + a.shape[1] - 1)) - a.shape[0] + 1;
      const values = writes.map((w) => w[2]);
      const one = model.cast(1, a.dtype);
      A.setDiag(scalar ? one : values, k);
      expectResult(
        A,
        format,
        model.matrix(
          a.dtype,
          a.shape,
          (i, j) =>
            (j - i === k ? (scalar ? one : values[Math.min(i, j)]) : undefined) ?? a.cells[i][j],
        ),
      );
    });
  });

  test('nonzero and find are merged and row-major', () => {
    forAll(arrays({ format, special: true }), (spec) => {
      const [A, a] = realize(spec);
      const cells = a.cells
        .flatMap((row, i) => row.map((value, j) => [i, j, value]))
        .filter((e) => !model.isZero(e[2]));
      expect(A.nonzero()).toEqual({
        row: Int32Array.from(cells, (e) => e[0]),
        col: Int32Array.from(cells, (e) => e[1]),
      });
      model.expectMatrix(new CooArray({ ...find(A), shape: a.shape, dtype: a.dtype }), a);
    });
  });

  test('reshape and resize', () => {
    forAll(arrays({ format }), anyShape, (spec, shape) => {
      const [A, a] = realize(spec);
      const [m, n] = a.shape;
      const [byRows, byColumns] = [a.cells.flat(), model.transpose(a).cells.flat()];
      expectResult(
        A.reshape([n, m]),
        'coo',
        model.matrix(a.dtype, [n, m], (i, j) => byRows[i * m + j]),
      );
      expectResult(
        A.reshape([n, m], { order: 'F' }),
        'coo',
        model.matrix(a.dtype, [n, m], (i, j) => byColumns[j * n + i]),
      );
      expect(model.plain(A.reshape([-1]))).toEqual(model.plain(byRows));
      const size = shape.map((length, axis) => length * (A.blocksize?.[axis] ?? 1));
      expectResult(
        A.resize(size),
        format,
        model.matrix(a.dtype, size, (i, j) => a.cells[i]?.[j] ?? 0),
      );
    });
  });

  describe('bad input changes nothing', () => {
    const A = CsrArray.from(
      [
        [1, 0],
        [0, 2],
      ],
      { dtype: 'int8' },
    ).asFormat(format);
    test.each([
      ['INDEX', /Index 2 .* axis 0/, () => A.get(2, 0)],
      ['INDEX', /0\.5/, () => A.set(0, 0.5, 1)],
      ['INDEX', /each axis/, () => A.get(0)],
      ['INDEX', /Index -3 .* axis 1/, () => A.setMany([0, 1], [0, -3], 5)],
      ['INDEX', /1\.5/, () => A.select([1.5])],
      ['INDEX', /3 selectors/, () => A.select(null, null, null)],
      ['INDEX', /offset 2/, () => A.setDiag(1, 2)],
      ['INDEX', /step/, () => A.select(slice(0, 1, 0))],
      ['DTYPE', /128/, () => A.set(0, 0, 128)],
      ['DTYPE', /0\.5/, () => A.setMany([0, 1], [0, 1], [7, 0.5])],
      ['DTYPE', /300/, () => A.assign([0], CooArray.from([7, 300]))],
      ['SHAPE', /\[3\].*\[2\]/, () => A.assign([0], [1, 2, 3])],
      ['SHAPE', /mask/, () => A.select([true])],
      ['SHAPE', /equally long/, () => A.getMany([0], [0, 1])],
      ['SHAPE', /4 cells/, () => A.reshape([3, -1])],
      ['ARGUMENT', /mask/, () => A.select(Uint8Array.of(1, 0))],
      ['ARGUMENT', /get\(\)/, () => A.select(0, 0)],
      ['ARGUMENT', /set\(\)/, () => A.assign([0, 0], 1)],
    ])('%s %s', (kind, pattern, action) => {
      leavingUnchanged([A], () => expect(action).toFailWith(kind, pattern));
    });
  });
});

test('a stored entry is written through, and a new one ends the sharing', () => {
  const A = CsrArray.from([[1, 0, 2]]);
  const view = A.T;
  A.set(0, 0, 5).setMany([0], [2], [6]).set(0, 1, 0);
  expect([view.toArray().flat(), A.nnz]).toEqual([[5, 0, 6], 2]);
  A.setMany([0, 0], [0, 1], [7, 8]);
  expect([view.toArray().flat(), A.toArray().flat()]).toEqual([
    [5, 0, 6],
    [7, 8, 6],
  ]);
});

test('an array can be assigned to itself', () => {
  const v = CooArray.from([1, 0, 3]);
  expect(v.assign([null], v).toArray()).toEqual([1, 0, 3]);
  expect(v.assign([slice(null, null, -1)], v).toArray()).toEqual([3, 0, 1]);
});

test('selection on a large array agrees with a product', () => {
  const A = largeMatrix(20_000, 10);
  const picks = new Int32Array(15_000).map((_, k) => (k * k) % 20_000);
  const P = CsrArray.fromTriplets({
    row: picks.map((_, k) => k),
    col: picks,
    data: new Float64Array(15_000).fill(1),
    shape: [15_000, 20_000],
  });
  expect(A.select(picks, picks).equals(P.matmul(A).matmul(P.T))).toBe(true);
});

test('selecting and clearing on a huge shape cost only the entries', () => {
  const peak = peakMegabytes(({ CsrArray, slice }) => {
    const { deepEqual } = require('node:assert');
    const n = 2 ** 45;
    for (const format of ['csr', 'coo', 'lil', 'dok']) {
      const A = CsrArray.fromTriplets({ row: [0, 1], col: [n - 1, 6], data: [1, 2] }).asFormat(
        format,
      );
      deepEqual(A.select(null, [n - 1, 6, 6]).toArray(), [
        [1, 0, 0],
        [0, 2, 2],
      ]);
      deepEqual(A.select(null, slice(null, null, -2)).get(0, 0), 1);
      deepEqual(
        A.assign([null, slice(7)], 0)
          .set(1, n - 2, 4)
          .sum(),
        6,
      );
    }
  });
  expect(peak).toBeLessThan(120);
});
