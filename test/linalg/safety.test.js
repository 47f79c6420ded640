// Callbacks, cancellation, workers and the life of native factors.
'use strict';

const { isMarkedAsUntransferable } = require('node:worker_threads');
const la = require('nonzero/linalg');
const { inChildProcess, peakMegabytes } = require('../support/process');
const { backwardError, definite, dense, grid, partsOf, thrownBy } = require('./support');

describe('what a callback throws reaches the caller', () => {
  const A = definite(100, 'float64');
  const b = dense([100]);
  const failing = (thrown) => {
    let calls = 0;
    const matvec = (x) => {
      if (++calls === 3) throw thrown;
      return A.matvec(x);
    };
    return new la.LinearOperator({ ...partsOf(A), matvec });
  };
  const calls = {
    cg: (operator) => [operator, b],
    gmres: (M) => [A, b, { M }],
    bicgstab: (operator) => [A, b, { rtol: 0, onIteration: () => operator.matvec(b) }],
    lsqr: (operator) => [operator, b],
    eigsh: (operator) => [operator],
    eigs: (operator) => [operator],
    svds: (operator) => [operator],
    lobpcg: (operator) => [operator, dense([100, 2])],
    expmMultiply: (operator) => [operator, b],
  };

  test.each(Object.keys(calls))('from %s', async (name) => {
    for (const thrown of [new RangeError('mine'), undefined]) {
      expect(thrownBy(() => la[name](...calls[name](failing(thrown))))).toBe(thrown);
      const background = la[`${name}Async`];
      if (background)
        await expect(background(...calls[name](failing(thrown)))).rejects.toBe(thrown);
    }
  });
});

test.each(['cg', 'cgAsync'])('a callback of %s may destroy every operand', async (name) => {
  const [A, b, x0] = [grid(30, 30, 1), dense([900]).data, new Float64Array(900)];
  const M = la.ichol(A);
  const wanted = la.cg(A, b, { M });
  const onIteration = ({ iteration }) => {
    if (iteration > 1) return;
    M.dispose();
    for (const array of [A.data, A.indices, A.indptr, b, x0]) {
      array.fill(-1);
      // From Node 21 on, transferring a buffer that a job has held is an error.
      if (!isMarkedAsUntransferable?.(array.buffer))
        structuredClone(array, { transfer: [array.buffer] });
    }
  };
  expect(await la[name](A, b, { M, x0, onIteration })).toEqual(wanted);
});

test('a callback may keep and overwrite its vector, and call solvers itself', async () => {
  const [A, b] = [definite(40, 'float64'), dense([40])];
  const kept = new Set();
  const matvec = (x) => {
    kept.add(x.buffer);
    x.set(la.cg(new la.LinearOperator(partsOf(A)), x, { rtol: 0.1 }).x);
    return x;
  };
  const M = new la.LinearOperator({ shape: A.shape, matvec });
  const jobs = Array.from({ length: 10 }, () => la.gmresAsync(A, b, { M, rtol: 1e-12 }));
  const results = await Promise.all(jobs);
  for (const { x } of results) expect(backwardError(A, x, b)).toBeLessThan(1e-12);
  expect(kept.size).toBe(10 * results[0].iterations);
});

test('signal stops a job, from inside its callback too', async () => {
  const A = grid(200, 200, 1e-9);
  const b = dense([40000]);
  for (const start of [
    (options) => la.spsolveAsync(A, b, options),
    (options) => la.spluAsync(A, options),
    (options) => la.choleskyAsync(A, options),
    (options) => la.gmresAsync(A, b, { rtol: 0, restart: 2, maxIter: 1e12, ...options }),
    (options) => la.eigsAsync(A, options),
    (options) => la.svdsAsync(new la.LinearOperator(partsOf(A)), { which: 'SM', ...options }),
  ]) {
    const controller = new AbortController();
    const job = start({ signal: controller.signal });
    setImmediate(() => controller.abort('enough'));
    await expect(job).rejects.toBe('enough');
  }
  const controller = new AbortController();
  const onIteration = jest.fn(() => controller.abort('seen'));
  await expect(la.cgAsync(A, b, { onIteration, signal: controller.signal })).rejects.toBe('seen');
  expect(onIteration).toHaveBeenCalledTimes(1);
});

test.each(['spluAsync', 'choleskyAsync'])(
  'the factors of %s outlive dispose() for a job',
  async (name) => {
    const [A, b] = [grid(20, 20, 1), dense([400, 50])];
    const factor = await la[name](A);
    const wanted = factor.solve(b);
    expect(factor.byteLength).toBeGreaterThan(A.byteLength);
    const job = factor.solveAsync(b);
    factor[Symbol.dispose]();
    factor.dispose();
    expect(await job).toEqual(wanted);
    expect(factor.byteLength).toBe(0);
    for (const use of [
      () => factor.solve(b),
      () => factor.L,
      () => la.cg(A, dense([400]), { M: factor }),
    ]) {
      expect(use).toFailWith('ARGUMENT', /disposed/);
    }
  },
);

test('dropped factors and failed solves leave no memory behind, even in a synchronous loop', () => {
  const peak = peakMegabytes(() => {
    const linalg = require('nonzero/linalg');
    const A = linalg.laplacianNd([100_000], { boundary: 'dirichlet' }).negate();
    const b = new Float64Array(100_000).fill(1);
    const onIteration = () => {
      throw new Error('stop');
    };
    // The factors come to over 1 GB, and the solvers' vectors to more.
    for (let round = 0; round < 120; round++) {
      try {
        linalg.qmr(A, b, { M: linalg.ichol(A), onIteration });
      } catch (error) {
        if (error.message !== 'stop') throw error;
      }
    }
  });
  expect(peak).toBeLessThan(600);
});

test('a worker may be terminated at any point of a solve', () => {
  const ended = inChildProcess(async () => {
    const { Worker } = require('node:worker_threads');
    const prelude = `
      const la = require('nonzero/linalg');
      const A = la.laplacianNd([20, 20, 20], { boundary: 'dirichlet' }).negate();
      const b = new Float64Array(8000).fill(1);
      const tell = () => require('node:worker_threads').parentPort.postMessage(0);
      const operator = (hook) => new la.LinearOperator({ shape: A.shape, matvec: (x) => (hook(), A.matvec(x)) });
      const spin = () => { tell(); for (;;); };
      globalThis.kept = la.ichol(A);`;
    const bodies = [
      'la.spluAsync(A); la.choleskyAsync(A); setTimeout(tell, 20);',
      'for (let k = 0; k < 8; k++) la.eigsAsync(operator(tell));',
      'la.cgAsync(operator(spin), b, { M: kept }); la.cgAsync(operator(spin), b);',
      'la.eigsh(operator(spin));',
      'la.cgAsync(operator(() => process.exit()), b);',
      'la.cg(operator(() => process.exit()), b);',
    ];
    let count = 0;
    for (const body of [...bodies, ...bodies]) {
      const worker = new Worker(prelude + body, { eval: true });
      worker.once('message', () => worker.terminate());
      await require('node:events').once(worker, 'exit');
      count++;
    }
    return count;
  });
  expect(ended).toBe(12);
});

test("a job has the stack that Eigen's LU needs, also where threads get little by default", () => {
  const main = async () => {
    const linalg = require('nonzero/linalg');
    const A = linalg.laplacianNd([18, 18, 18], { boundary: 'dirichlet' });
    return (await linalg.spluAsync(A)).logAbsDet() === linalg.splu(A).logAbsDet();
  };
  expect(inChildProcess(main)).toBe(true);
});
