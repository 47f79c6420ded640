// Builds and runs the C++ tests, without Node-API.
// An argument names sanitizers to build them with, such as address,undefined or thread.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { root, jobs, run, runScript } = require('./run.js');

runScript(() => {
  const sanitizers = process.argv.at(2) ?? '';
  const tree = path.join(
    root,
    'build',
    ['tests', ...sanitizers.split(',')].filter(Boolean).join('-'),
  );
  if (!fs.existsSync(path.join(tree, 'compile_commands.json'))) {
    run('cmake', [
      '-S',
      root,
      '-B',
      tree,
      '-DNONZERO_TESTS=ON',
      `-DNONZERO_SANITIZE=${sanitizers}`,
    ]);
  }
  run('cmake', ['--build', tree, '--config', 'Release', '--parallel', jobs]);
  run(path.join(tree, 'cpp', 'test', 'nonzero_tests'), process.argv.slice(3));
});
