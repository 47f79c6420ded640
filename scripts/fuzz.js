// npm run fuzz [-- SECONDS [TARGET...]]
// Runs the targets in cpp/fuzz under libFuzzer and the sanitizers, 30 seconds each by default. What
// they learn and any input that fails are kept in build/fuzz.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { root, jobs, run, runScript } = require('./run.js');

runScript(() => {
  const [seconds = '30', ...chosen] = process.argv.slice(2);
  const sources = path.join(root, 'cpp', 'fuzz');
  const tree = path.join(root, 'build', 'fuzz');
  const compiler = `-DCMAKE_CXX_COMPILER=${process.env.CLANG ?? 'clang++-19'}`;
  const settings = ['-DNONZERO_FUZZ=ON', '-DNONZERO_SANITIZE=address,undefined'];
  run('cmake', ['-S', root, '-B', tree, compiler, ...settings]);
  run('cmake', ['--build', tree, '--parallel', jobs]);
  const all = fs.readdirSync(sources).flatMap((file) => /^(.*)\.cpp$/.exec(file)?.[1] ?? []);
  for (const name of chosen.length > 0 ? chosen : all) {
    const corpus = path.join(tree, 'corpus', name);
    fs.mkdirSync(corpus, { recursive: true });
    run(path.join(tree, 'cpp', 'fuzz', `fuzz_${name}`), [
      `-max_total_time=${seconds}`,
      '-timeout=5',
      `-dict=${path.join(sources, 'words.dict')}`,
      `-artifact_prefix=${path.join(tree, name)}-`,
      corpus,
    ]);
  }
});
