'use strict';

const { once } = require('node:events');
const { types } = require('node:util');
const { Worker } = require('node:worker_threads');
const { CooArray, CsrArray, fromJSON, fromParts } = require('nonzero');
const { arrays, forAll, realize } = require('../support/arrays');
const { HARD_DOUBLES } = require('../support/files');
const { expectMatrix } = require('../support/model');
const { root } = require('../support/process');

const A = CsrArray.from([
  [1, 0, 2],
  [0, 3, 0],
]);

test('every array survives cloning, sharing and JSON', () => {
  forAll(arrays({ special: true }), (spec) => {
    const [B, model] = realize(spec);
    for (const copy of [fromParts(structuredClone(B.toParts())), fromJSON(JSON.stringify(B))]) {
      expect([copy.format, copy.nnz, copy.blocksize]).toEqual([B.format, B.nnz, B.blocksize]);
      expectMatrix(copy, model);
    }
    const shared = B.toShared();
    expect(shared.format).toBe({ lil: 'csr', dok: 'coo' }[B.format] ?? B.format);
    expectMatrix(shared, model);
    const views = Object.values(shared.toParts()).flat().filter(ArrayBuffer.isView);
    expect(views.every((view) => types.isSharedArrayBuffer(view.buffer))).toBe(true);
  });
});

test('parts are the same arrays, and a worker writes to shared ones', async () => {
  const B = fromParts(A.toParts());
  expect([B.data === A.data, B.indices === A.indices, B.indptr === A.indptr]).toEqual([
    true,
    true,
    true,
  ]);
  const shared = A.toShared();
  const script = `require(${JSON.stringify(root)}).fromParts(require('node:worker_threads').workerData).set(0, 0, 9)`;
  await once(new Worker(script, { eval: true, workerData: shared.toParts() }), 'exit');
  expect([shared.get(0, 0), A.get(0, 0)]).toEqual([9, 1]);
});

test('the JSON is a fixed format', () => {
  expect(JSON.stringify(A)).toBe(
    '{"version":1,"format":"csr","shape":[2,3],"dtype":"float64","data":[1,2,3],"indices":[0,2,1],"indptr":[0,2,3]}',
  );
});

test.each([
  ['float64', Float64Array.from([...HARD_DOUBLES, Infinity])],
  ['complex64', Float32Array.of(0.1, -0, NaN, -Infinity)],
  ['int64', BigInt64Array.of(-(2n ** 63n), 2n ** 53n + 1n)],
  ['uint64', BigUint64Array.of(2n ** 64n - 1n)],
])('JSON keeps %s values, far indices and any number of axes', (dtype, data) => {
  const far = Array(data.length / (dtype === 'complex64' ? 2 : 1)).fill(2 ** 52);
  const B = new CooArray({ data, dtype, coords: [far, far, far] });
  const copy = fromJSON(JSON.parse(JSON.stringify(B)));
  expect([copy.dtype, copy.shape, copy.data, copy.coords]).toEqual([
    dtype,
    B.shape,
    data,
    B.coords,
  ]);
});

test.each([
  ['ARGUMENT', /version 1, received 2/, { version: 2 }],
  ['ARGUMENT', /format/, { format: 'constructor' }],
  ['DTYPE', /null/, { data: [1, null, 3] }],
  ['DTYPE', /int8 cannot hold 300/, { dtype: 'int8', data: [1, 300, 3] }],
  ['STRUCTURE', /below 3/, { indices: [0, 3, 1] }],
  ['STRUCTURE', /below 3/, { indices: [0, 3, 1], check: false }],
])('fromJSON refuses with %s: %s', (kind, pattern, change) => {
  expect(() => fromJSON({ ...A.toJSON(), ...change })).toFailWith(kind, pattern);
});

test('other input is refused', () => {
  expect(() => fromJSON('{')).toFailWith('PARSE');
  expect(() => fromJSON(null)).toFailWith('ARGUMENT');
  expect(() => fromParts(A)).toFailWith('ARGUMENT', /toParts/);
  expect(() => fromParts({ ...A.toParts(), indices: [0, 3, 1] })).toFailWith('STRUCTURE');
});
