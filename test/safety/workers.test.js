'use strict';

const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { CsrArray } = require('nonzero');
const { loadNpz, saveNpz } = require('nonzero/io');
const { largeMatrix } = require('../support/arrays');
const { scratchFiles } = require('../support/files');
const { inChildProcess } = require('../support/process');

const file = scratchFiles();
const A = largeMatrix(20_000, 20);

/** A worker that answers the parts of a matrix with the parts of its row sums, from both drivers. */
function startSummer() {
  const source = `
    const { parentPort } = require('node:worker_threads');
    const { fromParts } = require(${JSON.stringify(require.resolve('nonzero'))});
    parentPort.on('message', async (parts) => {
      const B = fromParts(parts);
      const ones = new Float64Array(B.shape[1]).fill(1);
      const jobs = Array.from({ length: 20 }, () => B.matmulAsync(ones));
      parentPort.postMessage([B.matvec(ones), ...(await Promise.all(jobs))]);
    });`;
  return new Worker(source, { eval: true });
}

async function expectRightSums(worker, B) {
  const right = Buffer.from(B.matvec(new Float64Array(B.shape[1]).fill(1)).buffer);
  worker.postMessage(B.toParts());
  const [sums] = await once(worker, 'message');
  expect(sums.filter((sum) => right.equals(Buffer.from(sum.buffer))).length).toBe(21);
  expect(B.checkFormat().nnz).toBeGreaterThan(0);
}

test('several workers multiply one shared matrix at once', async () => {
  const shared = A.toShared();
  const workers = Array.from({ length: 4 }, startSummer);
  await Promise.all(
    workers.map((worker) => expectRightSums(worker, shared).finally(() => worker.terminate())),
  );
});

test('parts can be posted whichever allocator made them', async () => {
  saveNpz(file('stored.npz'), A, { compressed: false });
  saveNpz(file('deflated.npz'), A);
  const pooled = Buffer.from([1, 2]);
  const matrices = {
    runtime: CsrArray.from([[1, 2]]),
    external: A.copy(),
    pastTheBudget: Array.from({ length: 80 }, () => A.copy()).at(-1),
    background: await A.toCscAsync(),
    heldByAJob: A,
    mapped: loadNpz(file('stored.npz'), { mmap: true }),
    inflated: loadNpz(file('deflated.npz')),
    pooled: CsrArray.from([[1, 2]]).withData(pooled),
  };
  const worker = startSummer();
  try {
    for (const B of Object.values(matrices)) await expectRightSums(worker, B);
  } finally {
    await worker.terminate();
  }
});

test.each([
  ['terminate()', 'terminate'],
  ['process.exit()', 'exit'],
])('%s ends jobs and synchronous calls that would run for ever', (_, how) => {
  const main = async () => {
    const threads = require('node:worker_threads');
    const prelude = `
      const la = require('nonzero/linalg');
      const A = la.laplacianNd([200, 200]);
      const endless = [A, new Float64Array(40000).map((_, k) => k % 7), { rtol: 0, restart: 2, maxIter: 1e12 }];
      for (let k = 0; k < 3; k++) la.gmresAsync(...endless);`;
    const source = `${prelude} require('node:worker_threads').parentPort.postMessage(0); la.gmres(...endless);`;
    const workers = [0, 1].map(() => new threads.Worker(source, { eval: true }));
    await Promise.all(workers.map((worker) => require('node:events').once(worker, 'message')));
    await new Promise((resolve) => setTimeout(resolve, 200));
    if (process.env.HOW === 'terminate')
      return Promise.all(workers.map((worker) => worker.terminate()));
    eval(prelude);
    require('node:fs').writeSync(1, '[1, 1]\n');
    return process.exit(0);
  };
  expect(inChildProcess(main, { env: { HOW: how } })).toEqual([1, 1]);
});
