// node ours.js FILE KIND    measures nonzero on one system, and prints JSON. The counterpart of peers.py.
import fs from 'node:fs';
import { setNumThreads, type CsrArray } from 'nonzero';
import { loadNpz } from 'nonzero/io';
import { cholesky, ldl, norm, splu, spsolve } from 'nonzero/linalg';

/** The first call in a new process, and what it took. `peak` is in MB. */
export type Once = Record<'seconds' | 'peak' | 'error', number>;

/** Seconds for the calls that time stepping repeats. */
export type Again = Record<'refactor' | 'solve' | 'many', number>;

const FACTORIZE = { definite: cholesky, symmetric: ldl, general: splu };

export type Kind = keyof typeof FACTORIZE;

const SIDES = 200;

/** Of three calls, or as many as fit half a second. One, if it takes over five seconds. */
async function medianSeconds(work: () => unknown): Promise<number> {
  const samples: number[] = [];
  for (let total = 0; (samples.length < 3 || total < 0.5) && total < 5;) {
    const start = performance.now();
    work();
    samples.push((performance.now() - start) / 1000);
    total += samples[samples.length - 1];
    await new Promise(setImmediate);
  }
  return samples.sort((a, b) => a - b)[samples.length >> 1];
}

function megabytes(field: string): number {
  return parseInt(fs.readFileSync('/proc/self/status', 'utf8').split(field)[1]) / 1024;
}

const wave = (length: number): Float64Array => new Float64Array(length).map((_, k) => Math.cos(k));
const largest = (x: Float64Array): number => x.reduce((most, v) => Math.max(most, Math.abs(v)), 0);

async function measure(file: string, kind: Kind): Promise<Once & Again> {
  setNumThreads(2);
  const A = loadNpz(file).toCsr() as CsrArray<'float64'>;
  const b = wave(A.shape[0]);
  fs.writeFileSync('/proc/self/clear_refs', '5');
  const before = megabytes('VmRSS:');
  const x = spsolve(A, b);
  const peak = megabytes('VmHWM:') - before;
  const residual = A.matvec(x, { out: b.slice(), beta: -1 });
  const error = largest(residual) / (norm(A, { ord: Infinity }) * largest(x));
  const seconds = await medianSeconds(() => spsolve(A, b));

  const factors = FACTORIZE[kind](A);
  const B = { data: wave(SIDES * b.length), shape: [b.length, SIDES] };
  const refactor = await medianSeconds(() => factors.refactor(A));
  const solve = await medianSeconds(() => factors.solve(b));
  return {
    seconds,
    peak,
    error,
    refactor,
    solve,
    many: await medianSeconds(() => factors.solve(B)),
  };
}

void measure(process.argv[2], process.argv[3] as Kind).then((found) =>
  console.log(JSON.stringify(found)),
);
