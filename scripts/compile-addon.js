// Stands in for node-gyp under prebuildify, which has no cmake-js back end: builds with cmake-js and
// leaves a copy of the binary in build/Release, from where prebuildify moves it.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { root, jobs, runNode, runScript } = require('./run.js');

runScript(() => {
  const tree = path.join(root, 'build', 'addon');
  const handover = path.join(root, 'build', 'Release');
  const cmakeJs = require.resolve('cmake-js/bin/cmake-js');
  runNode(cmakeJs, ['build', '--out', tree, '--parallel', jobs, '--log-level', 'error']);
  fs.mkdirSync(handover, { recursive: true });
  fs.copyFileSync(path.join(tree, 'Release', 'nonzero.node'), path.join(handover, 'nonzero.node'));
});
