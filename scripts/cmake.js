// Building with CMake, each configuration in a folder of its own under build/.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { root, jobs, run, runNode } = require('./run.js');

/**
 * @param {string} name Of the folder.
 * @param {string[]} settings CMake variables, as NAME=value.
 * @param {string[]} [testArguments]
 */
function buildAndRunTests(name, settings, testArguments = []) {
  const tree = path.join(root, 'build', name);
  if (!fs.existsSync(path.join(tree, 'compile_commands.json'))) {
    const defines = ['NONZERO_TESTS=ON', ...settings].map((setting) => `-D${setting}`);
    run('cmake', ['-S', root, '-B', tree, ...defines]);
  }
  run('cmake', ['--build', tree, '--config', 'Release', '--parallel', jobs]);
  run(path.join(tree, 'cpp', 'test', 'nonzero_tests'), testArguments);
}

/** @param {string} name Of the folder. */
const binaryOf = (name) => path.join(root, 'build', name, 'Release', 'nonzero.node');

/**
 * @param {string} name Of the folder.
 * @param {string[]} settings CMake variables, as NAME=value.
 * @returns {string} The path of the binary.
 */
function buildAddon(name, settings) {
  const tree = path.join(root, 'build', name);
  const defines = settings.map((setting) => `--CD${setting}`);
  const options = ['--out', tree, '--parallel', jobs, '--log-level', 'error', ...defines];
  runNode(require.resolve('cmake-js/bin/cmake-js'), ['build', ...options]);
  return binaryOf(name);
}

/**
 * Copies a binary to where node-gyp would have left it, which is where the loader looks first.
 * @param {string} binary
 */
function leaveInRelease(binary) {
  const release = path.join(root, 'build', 'Release');
  fs.mkdirSync(release, { recursive: true });
  fs.copyFileSync(binary, path.join(release, 'nonzero.node'));
}

module.exports = { binaryOf, buildAddon, buildAndRunTests, leaveInRelease };
