'use strict';

const { CooArray, CscArray, CsrArray, DenseArray, DiaArray } = require('nonzero');
const {
  CLASSES,
  FORMATS,
  anyDType,
  arrays,
  expectResult,
  forAll,
  leavingUnchanged,
  realize,
  toDenseArray,
} = require('../support/arrays');
const model = require('../support/model');

describe.each(FORMATS)('%s', (format) => {
  const specs = arrays({ format, special: true });

  test.each(FORMATS)('converts to %s', (target) => {
    forAll(specs, (spec) => {
      const [A, a] = realize(spec);
      const B = leavingUnchanged([A], () => A.asFormat(target));
      expectResult(B, target, a);
      expect(B).toBeInstanceOf(CLASSES[target]);
      expect(B === A).toBe(target === format);
      if (B !== A && B.data?.buffer) expect(B.data.buffer).not.toBe(A.data?.buffer);
    });
  });

  test('converts to and from dense', () => {
    forAll(specs, (spec) => {
      const [A, a] = realize(spec);
      model.expectMatrix(A.toDense(), a);
      expectResult(CLASSES[format].from(toDenseArray(a)), format, a);
      const out = toDenseArray(model.matrix(a.dtype, a.shape, () => 1));
      expect(A.toDense({ out })).toBe(out);
      model.expectMatrix(out, a);
    });
  });

  test('transposes', () => {
    forAll(specs, (spec) => {
      const [A, a] = realize(spec);
      const flipped = { csr: 'csc', csc: 'csr' }[format] ?? format;
      leavingUnchanged([A], () => {
        expectResult(A.T, flipped, model.transpose(a));
        expectResult(A.H, flipped, model.transpose(a, model.conjugate));
        expectResult(A.transpose([0, -1]), format, a);
      });
    });
  });

  test('casts the canonical form', () => {
    forAll(specs, anyDType, (spec, dtype) => {
      const [A, a] = realize(spec);
      const B = leavingUnchanged([A], () => A.asType(dtype));
      expectResult(
        B,
        format,
        model.matrix(dtype, a.shape, (i, j) => a.cells[i][j]),
      );
    });
  });

  test('copies and iterates', () => {
    forAll(specs, (spec) => {
      const [A, a] = realize(spec);
      expectResult(A.copy(), format, a);
      expect(A.copy().nnz).toBe(A.nnz);
      model.expectMatrix(A, model.fromEntries(a.dtype, a.shape, A.entries()));
      const visited = [];
      A.forEach((value, i, j) => visited.push([i, j, value]));
      expect(visited).toEqual([...A.entries()]);
      expect(visited).toHaveLength(A.nnz);
      expect(A.toString().split('\n')).toHaveLength(1 + Math.min(A.nnz, 21));
    });
  });
});

describe.each(['csr', 'csc', 'coo'])('cleaning up %s', (format) => {
  test('sumDuplicates keeps stored zeros, and leaves the old arrays alone', () => {
    forAll(arrays({ format }), (spec) => {
      const [A, a] = realize(spec);
      const twin = A.withData(A.data);
      leavingUnchanged([twin], () => expect(A.sumDuplicates()).toBe(A));
      expectResult(A, format, a);
      expect(A.hasCanonicalFormat).toBe(true);
      expect(A.nnz).toBe(new Set(spec.entries.map(([i, j]) => `${i},${j}`)).size);
      expect((A.indices ?? A.row).BYTES_PER_ELEMENT).toBe(spec.wide ? 8 : 4);
    });
  });

  test('eliminateZeros keeps duplicates', () => {
    forAll(arrays({ format, special: true }), (spec) => {
      const [A, a] = realize(spec);
      leavingUnchanged([A.withData(A.data)], () => A.eliminateZeros());
      expectResult(A, format, a);
      expect(A.nnz).toBe(spec.entries.filter((e) => !model.isZero(e[2])).length);
    });
  });
});

test('sorting is stable, in place or on a copy', () => {
  const A = new CsrArray({ data: [1, 2, 3, 4], indices: [2, 0, 2, 1], indptr: [0, 4] });
  expect([...A.sortedIndices().data]).toEqual([2, 4, 1, 3]);
  expect(A.hasSortedIndices).toBe(false);
  expect([...A.sortIndices().indices]).toEqual([0, 1, 2, 2]);
  expect([A.hasSortedIndices, A.hasCanonicalFormat]).toEqual([true, false]);
  expect(A.sortedIndices().data).not.toBe(A.data);
});

test('spare room is ignored until prune drops it', () => {
  const A = new CscArray({ data: [1, 2, NaN], indices: [0, 1, 99], indptr: [0, 2] });
  expect([A.nnz, A.toCoo().nnz, A.asType('int8').nnz, A.toArray()]).toEqual([2, 2, 2, [[1], [2]]]);
  expect([A.prune().data.length, A.indices.length]).toEqual([2, 2]);
});

test('stored zeros survive conversion, except out of DIA', () => {
  const A = CooArray.fromTriplets({ row: [0, 1], col: [0, 1], data: [0, 5] });
  expect([A.toCsr().nnz, A.toCsr().toCsc().nnz, A.toDia().nnz, A.toDia().toCsr().nnz]).toEqual([
    2, 2, 2, 1,
  ]);
});

test('results have 32-bit indices whenever they fit', () => {
  const A = CsrArray.from([[1, 2]]).asIndexType('int64');
  for (const B of [A.toCsc(), A.matmul(A.T), A.toCoo().toCsr()])
    expect(B.indices).toBeInstanceOf(Int32Array);
  const wide = CooArray.fromTriplets({ row: [0], col: [2 ** 40], data: [1] }).toCsr();
  expect(wide.indices).toEqual(BigInt64Array.of(2n ** 40n));
  expect(() => wide.asIndexType('int32')).toFailWith('TOO_LARGE');
});

test('merging a COO array does not depend on the length of its axes', () => {
  const big = 2 ** 53 - 2;
  const A = new CooArray({ row: [big, 5, big], col: [1, big, 1], data: [1, 2, 3] }).sumDuplicates();
  expect([...A.row, ...A.col, ...A.data].map(Number)).toEqual([5, big, big, 1, 2, 4]);
});

test('casting rules follow NumPy', () => {
  const A = CsrArray.from([[1.5]]);
  expect(A.asType('float32', { casting: 'same_kind' }).dtype).toBe('float32');
  expect(() => A.asType('float32', { casting: 'safe' })).toFailWith('DTYPE');
  expect(() => A.asType('int8', { casting: 'same_kind' })).toFailWith('DTYPE');
});

test('from() loses nothing, and pays no attention to DIA padding', () => {
  expect(() => CsrArray.from([[1.5]], { dtype: 'int32' })).toFailWith('DTYPE', /1\.5/);
  expect(() => CsrArray.from(CsrArray.from([[300]]), { dtype: 'uint8' })).toFailWith(
    'DTYPE',
    /300/,
  );
  const D = new DiaArray({ data: [[NaN, 2]], offsets: [1], shape: [2, 2] });
  expect(DenseArray.from(D, { dtype: 'int8' }).data).toEqual(Int8Array.of(0, 2, 0, 0));
});
