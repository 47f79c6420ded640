// What the Async forms promise beyond the checks that test/safety makes of all of them.
'use strict';

const { AsyncLocalStorage } = require('node:async_hooks');
const fs = require('node:fs');
const { Readable } = require('node:stream');
const nz = require('nonzero');
const io = require('nonzero/io');
const la = require('nonzero/linalg');
const { TruncatedSvd } = require('nonzero/ml');
const { scratchFiles } = require('../support/files');

const file = scratchFiles();
const A = la.laplacianNd([6, 6], { boundary: 'dirichlet' }).negate();
const b = new Float64Array(36).fill(1);
const failure = (kind) => ({ code: `ERR_SPARSE_${kind}` });

/** Calls `note` with every product. */
function watched(note) {
  const matvec = (x) => (note(), A.matvec(x));
  return new la.LinearOperator({ shape: A.shape, matvec, rmatvec: matvec });
}

beforeAll(() => io.mmwrite(file('a.mtx.gz'), A));

test.each([
  ['onIteration', (onIteration) => la.gmresAsync(A, b, { onIteration })],
  ['an operator', (note) => la.cgAsync(watched(note), b)],
  ['a composed preconditioner', (note) => la.cgAsync(A, b, { M: watched(note).multiply(2) })],
  ['an operator of eigsh', (note) => la.eigshAsync(watched(note), { k: 1 })],
  [
    'an operator of lobpcg',
    (note) =>
      la.lobpcgAsync(
        watched(note),
        b.map((_, k) => k),
        { tol: 1e-3 },
      ),
  ],
  ['an operator of expmMultiply', (note) => la.expmMultiplyAsync(watched(note), b)],
  [
    'the function of funmMultiplyKrylov',
    (note) => la.funmMultiplyKrylovAsync((H) => (note(), H), A, b),
  ],
  ['an operator of onenormest', (note) => la.onenormestAsync(watched(note))],
  ['the progress of a reader', (onProgress) => io.mmreadAsync(file('a.mtx.gz'), { onProgress })],
  [
    'the progress of a stream',
    (onProgress) =>
      io.mmreadAsync(Readable.from([fs.readFileSync(file('a.mtx.gz'))]), { onProgress }),
  ],
  [
    'the progress of a writer',
    (onProgress, id) => io.saveNpzAsync(file(`${id}.npz`), A, { onProgress }),
  ],
])('%s runs in the async context of its own call', async (_, start) => {
  const request = new AsyncLocalStorage();
  const seen = Array.from({ length: 6 }, () => new Set());
  await Promise.all(
    seen.map((ids, id) => request.run(id, start, () => void ids.add(request.getStore()), id)),
  );
  request.disable();
  expect(seen.map((ids) => [...ids])).toEqual(seen.map((_, id) => [id]));
});

test('a call that starts inside a synchronous one still waits for its job', async () => {
  let job;
  const controller = new AbortController();
  A.mapValues((value) => ((job ??= A.addAsync(A, { signal: controller.signal })), value));
  controller.abort('enough');
  await expect(job).rejects.toBe('enough');
});

test('a synchronous call inside an Async one leaves the rest of that to its jobs', async () => {
  const controller = new AbortController();
  const operand = Object.defineProperty({ shape: [36] }, 'data', { get: () => (A.sum(), b) });
  const job = A.multiplyAsync(operand, { signal: controller.signal });
  controller.abort('enough');
  await expect(job).rejects.toBe('enough');
});

test.each([
  ['toDenseAsync', 36 * 36, (out) => A.toDenseAsync({ out }), () => A.toDense().data],
  ['sumAsync', 36, (out) => A.sumAsync({ axis: 0, out }), () => A.sum({ axis: 0 })],
])('%s fills an out, even a resizable one', async (_, length, start, expected) => {
  for (const options of [undefined, { maxByteLength: 8 * length }]) {
    const out = new Float64Array(new ArrayBuffer(8 * length, options)).fill(7);
    await start(out);
    expect([...out]).toEqual([...expected()]);
  }
});

describe('refactorAsync', () => {
  test('leaves the old factors until it is done, and if it fails or is aborted', async () => {
    const factors = la.cholesky(A);
    const x = factors.solve(b);
    await expect(factors.refactorAsync(A.negate())).rejects.toMatchObject(
      failure('NOT_POSITIVE_DEFINITE'),
    );
    await expect(
      factors.refactorAsync(A.multiply(2), { signal: AbortSignal.abort('enough') }),
    ).rejects.toBe('enough');
    const job = factors.refactorAsync(A.multiply(4));
    expect(factors.solve(b)).toEqual(x);
    expect(await job).toBe(factors);
    expect(factors.solve(b)).toEqual(x.map((value) => value / 4));
  });

  test('does not bring back factors that were disposed meanwhile', async () => {
    const factors = la.splu(A);
    // Its order is known by now, so the first step is the factorisation itself.
    const job = factors.refactorAsync(A);
    factors.dispose();
    await expect(job).rejects.toMatchObject(failure('ARGUMENT'));
    expect(factors.byteLength).toBe(0);
  });
});

test('an aborted fitAsync leaves what the model had learnt', async () => {
  const model = await new TruncatedSvd().fitAsync(A);
  const before = model.toJSON();
  const controller = new AbortController();
  const job = model.fitAsync(nz.eye(5), { signal: controller.signal });
  controller.abort('enough');
  await expect(job).rejects.toBe('enough');
  expect(model.toJSON()).toEqual(before);
});

test('an abort while a file is being put in its place comes too late to count', async () => {
  const controller = new AbortController();
  const { rename } = fs.promises;
  const spy = jest.spyOn(fs.promises, 'rename').mockImplementation((...names) => {
    controller.abort('enough');
    return rename(...names);
  });
  await io
    .mmwriteAsync(file('late.mtx'), A, { signal: controller.signal })
    .finally(() => spy.mockRestore());
  expect([controller.signal.aborted, io.mmread(file('late.mtx')).equals(A)]).toEqual([true, true]);
});
