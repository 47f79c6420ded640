// Layouts and stored counts against SciPy's. scripts/make-scipy-reference.py makes the values.
'use strict';

const { CooArray, CsrArray, diags, eye, hstack, kron, slice, tril } = require('nonzero');
const { expectClose } = require('../support/reference');
const { inputs, results } = require('./scipy-reference.json');

const csr = ({ data, indices, indptr, shape }, dtype) =>
  new CsrArray({ data: Float64Array.from(data), indices, indptr, shape, dtype });
const [A, B, COMPLEX] = [csr(inputs.A), csr(inputs.B), csr(inputs.COMPLEX, 'complex128')];
const { row, col, data, shape } = inputs.MESSY;
const MESSY = new CooArray({ row, col, data, shape });
const blocks = A.toBsr({ blocksize: [2, 3] });

const CASES = {
  toCsc: () => A.toCsc(),
  toCoo: () => A.toCoo(),
  toDia: () => A.toDia(),
  toBsr: () => blocks,
  toLil: () => A.toLil(),
  bsrToCsr: () => blocks.toCsr(),
  bsrTranspose: () => blocks.T,
  diaToCsr: () => A.toDia().toCsr(),
  messyToCsr: () => MESSY.toCsr(),
  messyScaled: () => MESSY.multiply(2),
  messyAbs: () => MESSY.abs(),
  add: () => A.add(B),
  multiply: () => A.multiply(B),
  maximum: () => A.maximum(B),
  greater: () => A.gt(B),
  equal: () => A.eq(B),
  greaterThanScalar: () => A.gt(2),
  matmul: () => A.matmul(B.T),
  diaMatmul: () => A.toDia().matmul(B.T.toDia()),
  selectRows: () => A.select([3, 0, 0]),
  sliceColumns: () => A.select(null, slice(1, null, 2)),
  reshape: () => A.reshape([3, 8], { order: 'F' }),
  tril: () => tril(A, { k: 1 }),
  kron: () => kron(A, B),
  hstack: () => hstack([A, B]),
  diags: () =>
    diags(
      [
        [1, 2, 3],
        [4, 5],
      ],
      { offsets: [-1, 2], shape: [4, 4] },
    ),
  eye: () => eye([4, 5], { k: 1 }),
  'complex power': () => COMPLEX.power(1.5),
};

test.each(Object.entries(results))('%s', (name, expected) => {
  const result = CASES[name]?.() ?? COMPLEX[name.replace('complex ', '')]();
  for (const [part, value] of Object.entries(expected))
    expectClose([part, result[part]], [part, value], 1e-13);
});
