// Aborts long jobs of each kind at several moments, and prints how long each takes to stop.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout } = require('node:timers/promises');
const { random, triu } = require('nonzero');
const { dijkstraAsync, shortestPathAsync } = require('nonzero/csgraph');
const io = require('nonzero/io');
const la = require('nonzero/linalg');
const { matmulTopKAsync } = require('nonzero/ml');

const MOMENTS_MS = [20, 60, 150, 300, 600, 1200];
const MOST_WAIT_MS = 150;

async function main(folder) {
  const grid = la.laplacianNd([1000, 1000], { boundary: 'dirichlet' }).negate();
  const cube = la.laplacianNd([45, 45, 45], { boundary: 'dirichlet' }).negate();
  const scattered = random([500_000, 500_000], { nnz: 8e6, seed: 1 });
  const [b, lopsided, entries] = [
    new Float64Array(1e6).fill(1),
    grid.add(triu(grid).select(Int32Array.from({ length: 1e6 }, (_, k) => (k + 7) % 1e6))),
    scattered.T.toCoo(),
  ];
  const dense = random([2500, 2500], { density: 0.3, seed: 2 });
  const file = (name) => path.join(folder, name);
  io.saveNpz(file('a.npz'), grid);
  io.mmwrite(file('a.mtx'), scattered);
  const jobs = {
    matmul: (options) => scattered.matmulAsync(scattered, options),
    toCsr: (options) => entries.toCsrAsync(options),
    'cholesky, 2-D': (options) => la.choleskyAsync(grid, options),
    'cholesky, 3-D': (options) => la.choleskyAsync(cube, options),
    'splu, symmetric pattern': (options) => la.spluAsync(grid, options),
    'splu, any pattern': (options) => la.spluAsync(lopsided, options),
    gmres: (options) => la.gmresAsync(grid, b, options),
    eigsh: (options) => la.eigshAsync(grid, options),
    eigs: (options) => la.eigsAsync(grid, options),
    'eigs, dense': (options) =>
      la.eigsAsync(random([400, 400], { density: 0.1, seed: 3 }), { k: 400, ...options }),
    svds: (options) => la.svdsAsync(scattered, options),
    dijkstra: (options) =>
      dijkstraAsync(scattered, { indices: [0, 1, 2, 3], directed: false, ...options }),
    floydWarshall: (options) => shortestPathAsync(dense, options),
    matmulTopK: (options) => matmulTopKAsync(scattered, scattered, { k: 5, ...options }),
    mmread: (options) => io.mmreadAsync(file('a.mtx'), options),
    mmwrite: (options) => io.mmwriteAsync(file('b.mtx.gz'), grid, options),
    loadNpz: (options) => io.loadNpzAsync(file('a.npz'), options),
  };
  for (const [name, start] of Object.entries(jobs).filter(([each]) =>
    each.match(process.argv[2]),
  )) {
    const waits = [];
    for (const moment of MOMENTS_MS) {
      const controller = new AbortController();
      const job = start({ signal: controller.signal }).catch((error) => {
        if (!controller.signal.aborted) throw error;
      });
      if (await Promise.race([job.then(() => true), setTimeout(moment, false)])) break;
      const abortedAt = performance.now();
      controller.abort();
      await job;
      waits.push(Math.round(performance.now() - abortedAt));
    }
    console.log(`${name}: ${waits.join(', ')} ms`);
    if (Math.max(...waits) > MOST_WAIT_MS) process.exitCode = 1;
  }
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-aborts-'));
main(folder).finally(() => fs.rmSync(folder, { recursive: true }));
