// Arrays past 4 GiB and, where Node can hold one, a matrix of over 2^31 entries. Needs 22 GB of memory.
'use strict';

const assert = require('node:assert/strict');
const { CooArray, CsrArray, slice } = require('nonzero');

/** Passes if `compute` gives `expected`, or refuses with a clear error. */
async function check(name, compute, expected) {
  try {
    assert.deepEqual(await compute(), expected);
    console.log(`${name}: right`);
  } catch (error) {
    if (error.code !== 'ERR_SPARSE_TOO_LARGE') throw error;
    console.log(`${name}: ${error.message}`);
  }
  globalThis.gc();
  await new Promise((resolve) => setTimeout(resolve, 100));
}

async function pastFourGiB() {
  const rows = 2 ** 29 + 8;
  const tall = new CooArray({ row: [rows - 1], col: [0], data: [3], shape: [rows, 1] });
  await check('matvec into 4 GiB', () => tall.matvec([2]).at(-1), 6);
  await check('matmulAsync into 4 GiB', async () => (await tall.matmulAsync([2])).at(-1), 6);
  await check('rmatvec of 4 GiB', () => tall.rmatvec(tall.matvec([1]))[0], 9);
  const pointers = new CooArray({ row: [2 ** 30], col: [0], data: [3], shape: [2 ** 30 + 1, 1] });
  await check(
    'toCsrAsync with 4 GiB of pointers',
    async () => (await pointers.toCsrAsync()).get(-1, 0),
    3,
  );
  const bytes = new CooArray({
    row: [2 ** 16],
    col: [5],
    data: Int8Array.of(3),
    shape: [2 ** 16 + 1, 2 ** 16],
  });
  await check('toDense of over 2^32 cells', () => bytes.toDense().get(-1, 5), 3);
}

async function manyEntries() {
  const [rows, cols] = [2 ** 21 + 1, 2 ** 10];
  const indptr = new BigInt64Array(rows + 1).map((_, i) => BigInt(i * cols));
  const indices = new BigInt64Array(rows * cols);
  const row = new BigInt64Array(cols).map((_, j) => BigInt(j));
  for (let i = 0; i < rows; i++) indices.set(row, i * cols);
  const data = new Int8Array(rows * cols).fill(1);
  data[data.length - 1] = 5;
  const A = new CsrArray({ data, indices, indptr, shape: [rows, cols] });
  const last = new Int8Array(cols).fill(1, -1);
  await check('over 2^31 entries', () => [A.nnz, A.hasCanonicalFormat, A.get(-1, -1)], [
    2 ** 31 + cols,
    true,
    5,
  ]);
  await check('their matvec', () => [...A.matvec(last).subarray(-2)], [1, 5]);
  await check('their matmulAsync', async () => (await A.matmulAsync(last)).at(-1), 5);
  await check('their rmatvec', () => A.rmatvec(new Int8Array(rows).fill(1, -1)).at(-1), 5);
  await check(
    'their maximum',
    () => [A.max(), A.max({ axis: 0 }).at(-1), A.max({ axis: 1 }).at(-1)],
    [5, 5, 5],
  );
  await check('their sum', () => A.sum(), 2 ** 31 + cols + 4);
  await check('their last rows', () => A.select(slice(-2)).sum(), 2 * cols + 4);
  await check('their transpose', () => A.toCsc().get(-1, -1), 5);
}

async function main() {
  await pastFourGiB();
  if (parseInt(process.versions.node) >= 22) await manyEntries();
}

main();
