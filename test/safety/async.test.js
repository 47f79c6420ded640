// What holds for every Async form.
'use strict';

const dns = require('node:dns/promises');
const fs = require('node:fs/promises');
const zlib = require('node:zlib');
const { CsrArray } = require('nonzero');
const { saveNpzAsync } = require('nonzero/io');
const la = require('nonzero/linalg');
const { scratchFiles } = require('../support/files');
const { inChildProcess, root } = require('../support/process');
const { OPERATIONS } = require('./catalogue');
const { fingerprint } = require('./fingerprint');
const { Kit, withOptions } = require('./kit');

const addon = require('node-gyp-build')(root);
const file = scratchFiles();
const twins = OPERATIONS.filter(({ callAsync }) => callAsync);

/** The kernels that ran on this thread during `action` with an operand of over 40 KB. */
async function heavyBlockingKernels(action) {
  const heavy = [];
  const kernels = { ...addon.blocking };
  for (const [name, kernel] of Object.entries(kernels)) {
    addon.blocking[name] = (...args) => {
      // A table's layout is guessed from a sample of bounded size.
      if (name !== 'sampleTable' && args.some((a) => a?.byteLength > 40_000)) heavy.push(name);
      return kernel(...args);
    };
  }
  await action().finally(() => Object.assign(addon.blocking, kernels));
  return heavy;
}

describe.each(twins.map((twin) => [twin.name, twin]))(
  '%sAsync',
  (_, { operands, call, callAsync, isMethod = false }) => {
    test('gives the bits of its twin, and runs no heavy kernel on the event loop', async () => {
      for (const settings of [
        {},
        { format: 'coo', dtype: 'int16', wide: true },
        { format: 'dok', lists: true },
      ]) {
        const args = operands(new Kit({ order: 12_000, folder: file(), ...settings }));
        let result;
        expect(await heavyBlockingKernels(async () => (result = await callAsync(...args)))).toEqual(
          [],
        );
        expect(fingerprint(result, args)).toBe(fingerprint(call(...args), args));
      }
    });

    test('rejects with the reason of its signal', async () => {
      const args = operands(new Kit({ order: 64, folder: file(), format: 'bsr' }));
      const controller = new AbortController();
      const job = callAsync(...withOptions(args, { signal: controller.signal }));
      controller.abort('enough');
      await expect(job).rejects.toBe('enough');
    });

    test('rejects, and does not throw, if an argument is wrong', async () => {
      const args = operands(new Kit({ order: 8, folder: file() }));
      const wrong = [withOptions(args, { signal: 1 }), withOptions(args, { unheardOf: 1 })];
      // A method's first operand is its object.
      if (args.length > Number(isMethod)) wrong.push(args.with(Number(isMethod), Symbol('wrong')));
      const jobs = wrong.map((each) => callAsync(...each));
      expect((await Promise.allSettled(jobs)).map(({ reason }) => reason?.code)).toEqual(
        wrong.map(() => 'ERR_SPARSE_ARGUMENT'),
      );
    });
  },
);

test.each([
  ['a plain list', (A, watch) => A.matmulAsync(watch(Array(A.shape[1]).fill(1)))],
  ['a list of rows', (A, watch) => A.matmulAsync(watch(Array(A.shape[1]).fill([1])))],
  [
    'a LIL array',
    (A, watch, L = A.toLil()) => (
      L.data.forEach((row, i) => (L.data[i] = watch(row))),
      L.toCsrAsync()
    ),
  ],
])('the event loop turns while %s is read', async (_, start) => {
  let turns = 0;
  const turnsWithReads = new Set();
  const watch = (list) =>
    new Proxy(list, { get: (...read) => (turnsWithReads.add(turns), Reflect.get(...read)) });
  let settled = false;
  const job = start(la.laplacianNd([400_000]), watch).finally(() => (settled = true));
  for (; !settled; turns++) await new Promise(setImmediate);
  await job;
  expect(turnsWithReads.size).toBeGreaterThan(3);
});

test('files and DNS go on while more jobs than libuv has threads never end', async () => {
  const A = la.laplacianNd([100, 100]);
  const b = new Float64Array(10_000).map((_, k) => k % 7);
  const controller = new AbortController();
  const options = { rtol: 0, restart: 2, maxIter: 1e12, signal: controller.signal };
  const jobs = Array.from({ length: 16 }, () => la.gmresAsync(A, b, options));
  await fs.writeFile(file('note'), 'still here');
  expect(await fs.readFile(file('note'), 'utf8')).toBe('still here');
  expect((await dns.lookup('localhost', 4)).address).toBe('127.0.0.1');
  controller.abort('enough');
  expect((await Promise.allSettled(jobs)).map(({ reason }) => reason)).toEqual(
    Array(16).fill('enough'),
  );
});

test("writers that compress take at most two of libuv's threads", async () => {
  const { deflateRaw } = zlib;
  let [running, most] = [0, 0];
  const spy = jest.spyOn(zlib, 'deflateRaw').mockImplementation((bytes, options, done) => {
    most = Math.max(most, ++running);
    deflateRaw(bytes, options, (...outcome) => (running--, done(...outcome)));
  });
  const A = la.laplacianNd([100, 100]);
  await Promise.all(Array.from({ length: 8 }, (_, k) => saveNpzAsync(file(`${k}.npz`), A)));
  spy.mockRestore();
  expect(most).toBe(2);
});

test('a job keeps the operands that its caller drops', () => {
  const main = async ({ CsrArray: Csr }) => {
    const ones = () => Csr.from({ data: new Float64Array(700 * 700).fill(1), shape: [700, 700] });
    const jobs = Array.from({ length: 6 }, () => ones().matmulAsync(ones()));
    // Memory that had been freed would be handed out again here, and overwritten.
    const timer = setInterval(() => (globalThis.gc(), ones().data.fill(NaN)), 1);
    const products = await Promise.all(jobs);
    clearInterval(timer);
    return products.map((C) => C.sum());
  };
  expect(inChildProcess(main, { flags: ['--expose-gc'] })).toEqual(Array(6).fill(700 ** 3));
});

test('an operand that is transferred or shrunk between two steps of a job is an error', async () => {
  const A = CsrArray.from([[1, 2]], { dtype: 'float32' });
  const x = Float64Array.of(3, 4);
  const out = new Float64Array(new ArrayBuffer(8, { maxByteLength: 8 }));
  const jobs = Promise.allSettled([A.matmulAsync(x), A.matmulAsync([3, 4], { out })]);
  structuredClone(x.buffer, { transfer: [x.buffer] });
  out.buffer.resize(0);
  expect((await jobs).map(({ reason }) => reason.code)).toEqual([
    'ERR_SPARSE_ARGUMENT',
    'ERR_SPARSE_SHAPE',
  ]);
});
