// Arrays that change after construction give an error or wrong numbers, never a crash.
'use strict';

const fc = require('fast-check');
const { CsrArray, hstack, kron, slice, tril, vstack } = require('nonzero');
const { arrays, forAll, largeMatrix, realize } = require('../support/arrays');

const ones = (n) => new Float64Array(n).fill(1);

/** Each of these reads every index of A. */
const USES = {
  matvec: (A) => A.matvec(ones(A.shape[1])),
  rmatvec: (A) => A.rmatvec(ones(A.shape[0])),
  denseProduct: (A) => A.matmul({ data: ones(3 * A.shape[1]), shape: [A.shape[1], 3] }),
  sparseProduct: (A) => A.matmul(A.T),
  convert: (A) => [A.toCsr(), A.toCsc()],
  toDense: (A) => A.toDense(),
  toOthers: (A) => [A.toLil(), A.toDok(), A.toBsr(), A.toDia()],
  add: (A) => A.add(A.T.T.copy().toCoo().toCsr()),
  compare: (A) => A.maximum(tril(A)),
  scale: (A) => A.scaleColumns(ones(A.shape[1])).scaleRows(ones(A.shape[0])),
  sums: (A) => [A.sum({ axis: 0 }), A.sum({ axis: 1 })],
  select: (A) => [A.select(null, slice(null, null, -1)), A.select(slice(null, null, -1))],
  reshape: (A) => A.reshape(-1),
  iterate: (A) => A.forEach(() => {}),
  stack: (A) => [hstack([A, A]), vstack([A, A])],
  kron: (A) => kron(A, [[1]]),
  checkFormat: (A) => A.checkFormat(),
};

describe.each(Object.keys(USES))('%s', (use) => {
  const large = largeMatrix(2000, 100, 300);

  test.each(['csr', 'csc', 'coo'])('reports an overwritten index of %s', (format) => {
    for (const wrong of [-1, 2 ** 31 - 1]) {
      for (const which of [0, 1]) {
        const A = large.asFormat(format).copy();
        (A.coords ?? [A.indptr, A.indices])[which][1500] = wrong;
        expect(() => USES[use](A)).toFailWith('STRUCTURE');
      }
    }
  });

  test('survives any edit of the indices', () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(),
      fc.constantFrom(-(2 ** 31), -1, 0, 1, 2, 5, 9, 2 ** 31 - 1),
    );
    forAll(
      arrays({ format: fc.constantFrom('csr', 'csc', 'coo', 'bsr') }),
      fc.array(edit),
      (spec, edits) => {
        const [A] = realize(spec);
        for (const [which, at, value] of edits) {
          const indices = (A.coords ?? [A.indptr, A.indices])[which % 2];
          indices[at % indices.length] = spec.wide
            ? BigInt(value) * 2n ** BigInt(which % 33)
            : value;
        }
        let outcome = 'returned';
        try {
          USES[use](A);
        } catch (error) {
          outcome = error.code;
        }
        expect(['returned', 'ERR_SPARSE_STRUCTURE']).toContain(outcome);
      },
    );
  });

  test.each(['data', 'indices', 'indptr'])('reports a detached %s', (part) => {
    const A = CsrArray.from([
      [1, 2],
      [3, 4],
    ]);
    structuredClone(A[part].buffer, { transfer: [A[part].buffer] });
    expect(() => USES[use](A)).toFailWith('ARGUMENT', /detached/);
  });
});

test('a buffer that shrank is an error', () => {
  for (const view of [
    (buffer) => new Float64Array(buffer),
    (buffer) => new Float64Array(buffer, 0, 2),
  ]) {
    const buffer = new ArrayBuffer(16, { maxByteLength: 16 });
    const A = CsrArray.from([[1, 2]]).withData(view(buffer));
    buffer.resize(8);
    expect(() => A.matvec([1, 1])).toFailWith('STRUCTURE');
  }
});

test('a getter that detaches an operand is too early to do harm', () => {
  const x = ones(2);
  const out = {
    shape: [1],
    get data() {
      if (x.length > 0) structuredClone(x.buffer, { transfer: [x.buffer] });
      return ones(1);
    },
  };
  expect(() => CsrArray.from([[1, 2]]).matvec(x, { out })).toFailWith('ARGUMENT', /detached/);
});
