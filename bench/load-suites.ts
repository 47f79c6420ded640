import fs from 'node:fs';
import path from 'node:path';
import type { Benchmark } from './measure';

/** Each file in ./suites exports its `benchmarks`, and gives the suite its name. */
export function loadSuites(): [name: string, benchmarks: readonly Benchmark[]][] {
  const folder = path.join(__dirname, 'suites');
  return fs.readdirSync(folder).map((file) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const suite = require(path.join(folder, file)) as { benchmarks: readonly Benchmark[] };
    return [path.basename(file, '.js'), suite.benchmarks];
  });
}
