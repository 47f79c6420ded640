'use strict';

const { scratchFiles } = require('../support/files');
const { inChildProcess, peakMegabytes } = require('../support/process');

const file = scratchFiles();

test('wrapping 100 million entries allocates nothing', () => {
  const grown = inChildProcess(({ CsrArray }) => {
    const count = 100_000_000;
    const parts = {
      data: new Int8Array(count).fill(1),
      indices: new Int32Array(count).fill(1),
      indptr: Int32Array.of(0, count / 2, count),
    };
    const before = process.memoryUsage().rss;
    const A = new CsrArray(parts);
    return A.nnz === count ? (process.memoryUsage().rss - before) / 2 ** 20 : null;
  });
  expect(grown).toBeLessThan(5);
});

test('summing 50 million int8 values takes no wider copy of them', () => {
  const peak = peakMegabytes(({ CsrArray }) => {
    const count = 50_000_000;
    const indices = new Int32Array(count).map((_, k) => k % 10_000);
    const indptr = new Int32Array(count / 10_000 + 1).map((_, i) => i * 10_000);
    const A = new CsrArray({ data: new Int8Array(count).fill(-3), indices, indptr });
    const sums = [A.sum(), A.sum({ axis: 0 })[0], A.sum({ axis: 1 })[0]];
    require('node:assert').deepStrictEqual(sums, [-150_000_000, -15_000, -30_000]);
  });
  // The operand is 250 MB, and a float64 copy would be 400 more.
  expect(peak).toBeLessThan(450);
});

test('500 discarded 8 MB results in one synchronous loop stay under 600 MB', () => {
  const peak = peakMegabytes(({ CsrArray }) => {
    const A = CsrArray.fromTriplets({ row: [999_999], col: [0], data: [1] });
    for (let k = 0; k < 500; k++) A.matvec([k]);
  });
  expect(peak).toBeLessThan(600);
});

test('so do 300 discarded shared copies', () => {
  const peak = peakMegabytes(({ eye }) => {
    const A = eye(500_000, { format: 'csr' });
    for (let k = 0; k < 300; k++) A.toShared();
  });
  expect(peak).toBeLessThan(600);
});

test('large results are external within a budget for each turn of the loop, and are freed', () => {
  const main = async ({ CsrArray, memoryStats }) => {
    const A = CsrArray.fromTriplets({ row: [2 ** 20 - 1], col: [0], data: [1] });
    const turn = () => new Promise((resolve) => setTimeout(resolve, 20));
    const added = (count) => {
      const before = memoryStats().externalBuffers;
      for (let k = 0; k < count; k++) A.matvec([1]);
      return memoryStats().externalBuffers - before;
    };
    await turn();
    const first = added(50);
    await turn();
    const second = added(3);
    for (let k = 0; k < 50 && memoryStats().externalBuffers > 1; k++) await turn(globalThis.gc());
    return [first, second, memoryStats().externalBytes === A.indptr.byteLength];
  };
  expect(inChildProcess(main, { flags: ['--expose-gc'] })).toEqual([32, 3, true]);
});

test('a synchronous loop may map a file more often than the system has mappings', () => {
  const main = ({ eye }) => {
    const { loadNpz, saveNpz } = require('nonzero/io');
    const fs = require('node:fs');
    saveNpz(process.env.FILE, eye(4, { format: 'csr' }), { compressed: false });
    for (let k = 0; k < 1000; k++) loadNpz(process.env.FILE, { mmap: true });
    return process.platform === 'linux'
      ? fs.readFileSync('/proc/self/maps', 'utf8').split(process.env.FILE).length - 1
      : 1024;
  };
  expect(inChildProcess(main, { env: { FILE: file('small.npz') } })).toBe(1024);
});
