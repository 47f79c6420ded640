'use strict';

const { CsrArray, buildInfo, getNumThreads, setNumThreads } = require('nonzero');
const { FORMATS, largeMatrix } = require('../support/arrays');
const { inChildProcess } = require('../support/process');

const A = largeMatrix(5000, 20, 40);
const x = Float32Array.from({ length: 5000 }, (_, k) => Math.sin(k));
const bytes = (array) => Buffer.from(array.buffer).toString('base64');

test.each(FORMATS)(
  'the Async forms of %s give the bits of the synchronous ones',
  async (format) => {
    const B = A.asFormat(format);
    const [y, C, rows, columns] = await Promise.all([
      B.matmulAsync(x),
      B.matmulAsync(A),
      B.toCsrAsync(),
      B.toCscAsync(),
    ]);
    expect([y, C.data, rows.data, columns.indices].map(bytes)).toEqual(
      [B.matmul(x), B.matmul(A).data, B.toCsr().data, B.toCsc().indices].map(bytes),
    );
  },
);

test('errors reject instead of throwing', async () => {
  await expect(A.matmulAsync([1])).rejects.toMatchObject({ code: 'ERR_SPARSE_SHAPE' });
  await expect(A.matmulAsync(x, { signal: 1 })).rejects.toMatchObject({
    code: 'ERR_SPARSE_ARGUMENT',
  });
  const broken = A.copy();
  broken.indices[7] = -1;
  await expect(broken.matmulAsync(x)).rejects.toMatchObject({ code: 'ERR_SPARSE_STRUCTURE' });
});

test('a signal stops running and waiting jobs', async () => {
  const B = largeMatrix(3000, 1500);
  const controller = new AbortController();
  const jobs = Array.from({ length: 12 }, () => B.matmulAsync(B, { signal: controller.signal }));
  setTimeout(() => controller.abort('enough'), 20);
  expect((await Promise.allSettled(jobs)).map((job) => job.reason)).toEqual(
    Array(12).fill('enough'),
  );
  await expect(A.toCsrAsync({ signal: controller.signal })).rejects.toBe('enough');
});

test('a resizable operand may shrink during a job, and a resizable out is filled', async () => {
  const resizable = () => new Float64Array(new ArrayBuffer(8 * 5000, { maxByteLength: 8 * 5000 }));
  const [operand, out] = [resizable(), resizable()];
  operand.set(x);
  const job = A.matmulAsync(operand);
  operand.buffer.resize(0);
  expect(await job).toEqual(A.matmul(x));
  expect(await A.matmulAsync(x, { out })).toBe(out);
  expect([...out]).toEqual([...A.matmul(x)]);
});

test('the operands of a job cannot be transferred away', async () => {
  const operand = Float64Array.of(1, 2);
  const job = CsrArray.from([[3, 4]]).matmulAsync(operand);
  try {
    structuredClone(operand.buffer, { transfer: [operand.buffer] });
  } catch (error) {
    // Node 20 clones the buffer instead; later versions refuse.
    expect(error.name).toBe('DataCloneError');
  }
  expect([operand.length, ...(await job)]).toEqual([2, 11]);
});

test('a process ends cleanly after a job has held an external buffer', () => {
  const main = async (nz) => {
    globalThis.kept = nz.CsrArray.zeros([1e6, 1]).matvec([1]);
    return [...(await nz.CsrArray.zeros([1, 1e6]).matmulAsync(globalThis.kept))];
  };
  expect(inChildProcess(main)).toEqual([0]);
});

test('workers load the addon, and can be terminated in the middle of a job', () => {
  const answers = inChildProcess(async () => {
    const { Worker } = require('node:worker_threads');
    const { once } = require('node:events');
    const source = `
      const { CsrArray } = require('nonzero');
      const A = CsrArray.from({ data: new Float64Array(1e6).fill(1), shape: [1000, 1000] });
      for (let k = 0; k < 8; k++) A.matmulAsync(A);
      require('node:worker_threads').parentPort.postMessage(A.matvec(new Float64Array(1000).fill(2))[0]);
      for (;;) A.toCsc();`;
    const runWorker = async () => {
      const worker = new Worker(source, { eval: true });
      const [answer] = await once(worker, 'message');
      await worker.terminate();
      return answer;
    };
    return Promise.all([runWorker(), runWorker(), runWorker()]);
  });
  expect(answers).toEqual([2000, 2000, 2000]);
});

test('the thread count can be set, by a call or by the environment', () => {
  setNumThreads(3);
  expect([getNumThreads(), buildInfo().threads]).toEqual([3, 3]);
  for (const count of [0, 1.5, '2', 1e6]) expect(() => setNumThreads(count)).toFailWith('ARGUMENT');
  expect(inChildProcess((nz) => nz.getNumThreads(), { env: { NONZERO_NUM_THREADS: '7' } })).toBe(7);
  expect(buildInfo().version).toBe(require('nonzero/package.json').version);
});
