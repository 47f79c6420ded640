#!/usr/bin/env node
// npx nonzero-build    compiles the addon inside an installed package that has no binary for this machine
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { buildAddon, leaveInRelease } = require('./cmake.js');
const { root, runNpm, runScript } = require('./run.js');

/** It is no dependency of the package, because few users need it. */
function installCmakeJs() {
  const { devDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const scratch = path.join(root, 'build', 'tools');
  fs.mkdirSync(scratch, { recursive: true });
  fs.writeFileSync(
    path.join(scratch, 'package.json'),
    JSON.stringify({ dependencies: { 'cmake-js': devDependencies['cmake-js'] } }),
  );
  runNpm(
    ['install', '--prefix', scratch, '--ignore-scripts', '--no-audit', '--no-bin-links'],
    scratch,
  );
  fs.cpSync(path.join(scratch, 'node_modules'), path.join(root, 'node_modules'), {
    recursive: true,
  });
}

runScript(() => {
  console.log('Compiling nonzero. This needs CMake and a C++20 compiler, and takes a few minutes.');
  if (!fs.existsSync(path.join(root, 'node_modules', 'cmake-js'))) installCmakeJs();
  leaveInRelease(buildAddon('addon', []));
  console.log('nonzero is ready.');
});
