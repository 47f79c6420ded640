// npm run bench:solvers [-- PATTERN]
// The direct solvers against PARDISO and SuiteSparse, each in a process of its own. Linux only.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { includeDir, setNumThreads } from 'nonzero';
import { loadNpz, mmread, saveNpz } from 'nonzero/io';
import { eigsh } from 'nonzero/linalg';
import { PEER_ENVIRONMENT, preparePython, root } from '../python';
import { formatTime, geometricMeans } from '../table';
import { corpusFile } from '../workloads';
import type { Again, Kind, Once } from './ours';

const REAL = ['af23560', 'cage9', 'memplus', 'sherman5', 'west0479', 'bcsstk13'];

function kindOf(name: string): Kind {
  if (/^(Poisson|elasticity|tetrahedra|bcsstk13)/.test(name)) return 'definite';
  return /^(Helmholtz|Stokes)/.test(name) ? 'symmetric' : 'general';
}

const here = path.join(root, 'bench', 'solvers');
const folder = path.join(root, 'build', 'systems');
const python = preparePython('python-solvers', path.join(here, 'requirements.txt'));
const fileOf = (name: string): string => path.join(folder, `${name}.npz`);

/** What a program prints, or undefined if it is not there or runs out of time. */
function output(command: string, args: string[], seconds = 600, more = {}): string | undefined {
  const env = { ...PEER_ENVIRONMENT, NONZERO_NUM_THREADS: '2', ...more };
  const child = spawnSync(command, args, {
    env,
    encoding: 'utf8',
    timeout: Math.ceil(1000 * seconds),
  });
  if (child.error) return undefined;
  if (child.status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${child.stderr}`);
  return child.stdout;
}

function ask(args: string[], seconds?: number): unknown {
  return JSON.parse(output(python, [path.join(here, 'peers.py'), ...args], seconds) ?? 'null');
}

function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

function printHead(...titles: string[]): void {
  printRow(...titles);
  printRow(...titles.map((_, column) => (column === 0 ? '---' : '--:')));
}

function compareDense(): void {
  console.log(`OpenBLAS's dgemm: ${(ask(['dgemm']) as number).toFixed(0)} GFlop/s\n`);
  printHead('GFlop/s', 'GEMM', 'SYRK', 'TRSM', 'complex GEMM', 'complex SYRK', 'complex TRSM');
  const binary = path.join(folder, 'dense');
  const flags = ['-std=c++20', '-O3', '-ffp-contract=fast', '-pthread', `-I${includeDir}`];
  for (const compiler of ['g++', 'clang++-19']) {
    if (output(compiler, [...flags, path.join(here, 'dense.cpp'), '-o', binary]) === undefined)
      continue;
    for (const limit of ['widest', 'avx2']) {
      console.log(
        `| ${compiler}, ${limit} |${output(binary, [], 60, { NONZERO_SIMD: limit }) ?? ''}`,
      );
    }
  }
  console.log();
}

/** Prints a row, and returns its ratios. */
function compare(name: string): number[] {
  const [file, kind] = [fileOf(name), kindOf(name)];
  const ours = JSON.parse(
    output(process.execPath, [path.join(__dirname, 'ours.js'), file, kind]) ?? '',
  ) as Once & Again;
  if (!(ours.error < 1e-14)) throw new Error(`The backward error for ${name} is ${ours.error}`);
  let [fastest, theirs] = ['', { seconds: 100, peak: 0 }];
  for (const peer of kind === 'definite' ? ['PARDISO', 'CHOLMOD'] : ['PARDISO', 'UMFPACK', 'KLU']) {
    // A peer that needs longer than this for its four calls cannot be the fastest.
    const found = ask([peer, file, kind, 'once'], 5 + 5 * theirs.seconds) as Once | null;
    if (found && found.error < 1e-8 && found.seconds < theirs.seconds)
      [fastest, theirs] = [peer, found];
  }
  const again = ask([fastest, file, kind, 'again']) as Again;
  const ratios = [
    theirs.seconds / ours.seconds,
    ...(['refactor', 'solve', 'many'] as const).map((call) => again[call] / ours[call]),
  ];
  const peaks = [ours, theirs].map(({ peak }) => peak.toFixed(0));
  printRow(
    name,
    formatTime(ours.seconds),
    fastest,
    ...ratios.map((ratio) => ratio.toFixed(2)),
    ...peaks,
  );
  return ratios;
}

/** One call each, since SciPy's is long. */
function compareModes(): void {
  const files = ['elasticity', 'mass'].map(fileOf);
  const theirs = ask(['modes', ...files]) as { seconds: number; values: number[] };
  const [K, M] = files.map((file) => loadNpz(file));
  setNumThreads(2);
  const start = performance.now();
  const { values } = eigsh(K, { k: 10, M, sigma: 0 });
  const seconds = (performance.now() - start) / 1000;
  if (!values.every((value, k) => Math.abs(value / theirs.values[k] - 1) < 1e-8)) {
    throw new Error(`The modes differ: ${values.join()} and ${theirs.values.join()}`);
  }
  const times = `${formatTime(seconds)}, SciPy ${formatTime(theirs.seconds)}`;
  console.log(`\n10 modes of elasticity: ${times}, ratio ${(theirs.seconds / seconds).toFixed(1)}`);
}

function writeSystems(): string[] {
  const names = ask(['write', folder]) as string[];
  for (const name of REAL) {
    const file = corpusFile(`matrices/${name}.mtx.gz`) ?? corpusFile(`matrices/${name}.mtx`);
    if (file === undefined) continue;
    saveNpz(fileOf(name), mmread(file, { dtype: 'float64' }).toCsr(), { compressed: false });
    names.push(name);
  }
  return names;
}

const pattern = new RegExp(process.argv.at(2) ?? '', 'i');
fs.mkdirSync(folder, { recursive: true });
if (pattern.test('dense')) compareDense();
const chosen = writeSystems().filter((name) => pattern.test(name));
if (chosen.length > 0) {
  printHead(
    'system',
    'our time',
    'fastest peer',
    'spsolve',
    'refactor',
    'solve',
    '200 solves',
    'our MB',
    'its MB',
  );
  const means = geometricMeans(chosen.map(compare)).map((mean) => mean.toFixed(2));
  printRow('**geometric mean**', '', '', ...means, '', '');
}
if (pattern.test('modes')) compareModes();
