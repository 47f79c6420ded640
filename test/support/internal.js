'use strict';

const path = require('node:path');
const { buildSync } = require('esbuild');
const { root } = require('./process');

/** A copy of a module of lib/ that the package does not export. */
function internalModule(name) {
  const entryPoints = [path.join(root, 'lib', `${name}.ts`)];
  const [{ text }] = buildSync({
    entryPoints,
    bundle: true,
    platform: 'node',
    write: false,
  }).outputFiles;
  const copy = { exports: {} };
  new Function('module', 'require', '__filename', text)(copy, require, entryPoints[0]);
  return copy.exports;
}

module.exports = { internalModule };
