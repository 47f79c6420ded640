// Stands in for node-gyp under prebuildify, which has no cmake-js back end: builds with cmake-js and
// leaves a copy of the binary in build/Release, from where prebuildify moves it.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { buildAddon } = require('./cmake.js');
const { root, runScript } = require('./run.js');

runScript(() => {
  const handover = path.join(root, 'build', 'Release');
  const binary = buildAddon('addon', []);
  fs.mkdirSync(handover, { recursive: true });
  fs.copyFileSync(binary, path.join(handover, 'nonzero.node'));
});
