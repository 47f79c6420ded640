// Runs operations with nearly all of a limited address space taken, and again once it is free.
'use strict';

const fs = require('node:fs');
const { execFileSync } = require('node:child_process');
const { OPERATIONS } = require('./catalogue');
const { Kit } = require('./kit');

/** Enough for the JavaScript heap to go on, and less than any of these operations needs. */
const SPARE_BYTES = 48 << 20;

const NAMES = [
  'toCsc',
  'toShared',
  'copy',
  'matmul',
  'kron',
  'hstack',
  'add',
  'splu',
  'cholesky',
  'cg',
  'eigsh',
  'dijkstra',
  'matmulTopK',
  'mmwrite',
];

function limitTo(bytes) {
  execFileSync('prlimit', [`--pid=${process.pid}`, `--as=${bytes}:`]);
}

const mappedBytes = () =>
  1024 * parseInt(fs.readFileSync('/proc/self/status', 'utf8').split('VmSize:')[1]);

module.exports = async ({ folder, announce }) => {
  const kit = new Kit({ order: 2_000_000, folder });
  const A = kit.definite();
  const x = kit.vector();
  Object.assign(kit, { matrix: () => A, vector: () => x });
  const right = (await A.matmulAsync(x)).at(-1);
  // Node itself aborts if it cannot start libuv's threads.
  await fs.promises.stat(folder);
  // Until the freed blocks have gone back to the system, they would serve the calls.
  for (let second = 0; second < 5; second++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  const calls = NAMES.map((name) =>
    OPERATIONS.find(
      (operation) => operation.name === name && operation.operands(kit).flat().includes(A),
    ),
  );
  limitTo(mappedBytes() + SPARE_BYTES);
  const outcomes = {};
  for (const { name, operands, call, callAsync } of calls) {
    for (const form of callAsync ? [call, callAsync] : [call]) {
      announce(name);
      const outcome = await (async () => form(...operands(kit)))().then(
        () => 'returned',
        (error) => error.code ?? error.stack,
      );
      (outcomes[outcome] ??= []).push(name);
    }
  }
  limitTo('unlimited');
  return { outcomes, recovered: (await A.T.toCsrAsync()).matvec(x).at(-1) === right };
};
