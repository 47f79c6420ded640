// npm run bench [-- PATTERN] [--no-rivals]
// Runs the rows whose "suite operation: workload" matches, and prints Markdown.
import os from 'node:os';
import { parseArgs } from 'node:util';
import { buildInfo } from 'nonzero';
import { loadSuites } from './load-suites';
import { measure, setUpContest, type Benchmark } from './measure';
import { Peer, RIVAL_NAMES, type Rival } from './peer';
import { geometricMeans, printHead, printRow, ratiosOf, type Ratios } from './table';

const MEAN = '**geometric mean**';

/** Returns the mean over the headline workloads, if any ran. */
async function runBenchmark(
  { name, kernel, workloads, prepare }: Benchmark,
  peer: Peer,
  rivals: readonly Rival[],
): Promise<Ratios | undefined> {
  const headline: Ratios[] = [];
  for (const workload of workloads) {
    const contest = await setUpContest(prepare, workload, peer);
    const entrants = new Map<Rival, [string, string]>();
    for (const rival of workload.headline ? rivals : []) {
      const expressions = kernel === undefined ? undefined : await peer.enter(rival, kernel);
      if (expressions) entrants.set(rival, expressions);
    }
    const timing = await measure(contest, peer, entrants);
    if (workload.headline) headline.push(ratiosOf(timing));
    printRow(name, workload.name, ratiosOf(timing), timing);
  }
  if (headline.length > 1) printRow(name, MEAN, geometricMeans(headline));
  return headline.length > 0 ? geometricMeans(headline) : undefined;
}

async function main(pattern: RegExp, withRivals: boolean): Promise<void> {
  const peer = new Peer();
  try {
    const { version, simd } = buildInfo();
    const scipy = String(await peer.evaluate('scipy.__version__'));
    console.log(
      `nonzero ${version} (${simd}), Node ${process.version}, SciPy ${scipy}, ${os.cpus()[0].model}`,
    );
    const rivals: Rival[] = [];
    for (const rival of withRivals ? RIVAL_NAMES : []) {
      if (await peer.has(rival)) rivals.push(rival);
      else console.log(`${rival} is missing.`);
    }
    console.log("The ratios are the other's median time over ours; our time is on two threads.\n");
    printHead();
    const headline: Ratios[] = [];
    for (const [suite, benchmarks] of loadSuites()) {
      for (const { name, needs, ...benchmark } of benchmarks) {
        if (needs !== undefined && !rivals.includes(needs)) continue;
        const workloads = benchmark.workloads.filter((each) =>
          pattern.test(`${suite} ${name}: ${each.name}`),
        );
        const mean = await runBenchmark({ ...benchmark, name, workloads }, peer, rivals);
        if (mean && benchmark.headline) headline.push(mean);
      }
    }
    if (headline.length > 1)
      printRow(`**the ${headline.length} headline kernels**`, MEAN, geometricMeans(headline));
  } finally {
    peer.close();
  }
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { 'no-rivals': { type: 'boolean' } },
});

main(new RegExp(positionals.at(0) ?? '', 'i'), values['no-rivals'] !== true).catch(
  (error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  },
);
