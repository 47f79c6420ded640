// Compiles the addon into prebuilds/ and the TypeScript into dist/. Both steps are incremental.
'use strict';

const path = require('node:path');
const { promisify } = require('node:util');
const prebuildify = require('prebuildify');
const { root, runNode, runScript } = require('./run.js');

runScript(async () => {
  runNode(require.resolve('typescript/bin/tsc'), ['--project', root]);
  // prebuildify runs its node-gyp through a shell, so the command can carry an argument.
  const standIn = `"${process.execPath}" "${path.join(__dirname, 'compile-addon.js')}"`;
  await promisify(prebuildify)({
    cwd: root,
    napi: true,
    nodeGyp: standIn,
    shell: true,
    strip: process.env.NONZERO_KEEP_SYMBOLS === undefined,
    tagLibc: process.platform === 'linux',
  });
});
