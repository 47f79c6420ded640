// npm run bench [-- PATTERN]    runs the benchmarks whose "suite name" matches, and prints Markdown
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildInfo } from 'nonzero';
import { measure, type Benchmark, type Timing } from './measure';
import { Peer } from './peer';

/** Each file in ./suites exports its `benchmarks`, and gives the suite its name. */
function loadSuites(): [name: string, benchmarks: readonly Benchmark[]][] {
  const folder = path.join(__dirname, 'suites');
  return fs.readdirSync(folder).map((file) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const suite = require(path.join(folder, file)) as { benchmarks: readonly Benchmark[] };
    return [path.basename(file, '.js'), suite.benchmarks];
  });
}

function formatTime(seconds: number): string {
  if (seconds < 1e-3) return `${(seconds * 1e6).toPrecision(3)} µs`;
  return seconds < 1 ? `${(seconds * 1e3).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;
}

function meanRatio(timings: readonly Timing[], ours: 'oneThread' | 'twoThreads'): string {
  const logs = timings.map((timing) => Math.log(timing.theirs / timing[ours]));
  return Math.exp(logs.reduce((sum, log) => sum + log) / logs.length).toFixed(2);
}

function printRow(...cells: string[]): void {
  const widths = [34, 18, 9, 9, 8, 9];
  console.log(`| ${cells.map((cell, k) => cell.padEnd(widths[k])).join(' | ')} |`);
}

async function runBenchmark({ name, workloads, prepare }: Benchmark, peer: Peer): Promise<void> {
  const headline: Timing[] = [];
  const ratios = (timings: Timing[]): string[] => [
    meanRatio(timings, 'oneThread'),
    meanRatio(timings, 'twoThreads'),
  ];
  for (const workload of workloads) {
    await peer.reset();
    await peer.sendCsr('A', workload.make());
    const timing = await measure(await prepare(workload.make(), peer, workload), peer);
    if (workload.headline) headline.push(timing);
    printRow(
      name,
      workload.name,
      formatTime(timing.theirs),
      formatTime(timing.twoThreads),
      ...ratios([timing]),
    );
  }
  if (headline.length > 1) printRow(name, '**geometric mean**', '', '', ...ratios(headline));
}

async function main(pattern: RegExp): Promise<void> {
  const peer = new Peer();
  try {
    const { version, simd } = buildInfo();
    const scipy = String(await peer.evaluate('scipy.__version__'));
    console.log(
      `nonzero ${version} (${simd}), Node ${process.version}, SciPy ${scipy}, ${os.cpus()[0].model}`,
    );
    console.log("The ratios are the peer's median time over ours; our time is on two threads.\n");
    printRow('operation', 'workload', 'peer', 'nonzero', '1 thread', '2 threads');
    printRow('---', '---', '--:', '--:', '--:', '--:');
    for (const [suite, benchmarks] of loadSuites()) {
      for (const benchmark of benchmarks) {
        if (pattern.test(`${suite} ${benchmark.name}`)) await runBenchmark(benchmark, peer);
      }
    }
  } finally {
    peer.close();
  }
}

main(new RegExp(process.argv.at(2) ?? '', 'i')).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
