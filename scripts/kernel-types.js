// Keeps lib/core/kernels.ts equal to what the addon says of its own operations.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { root } = require('./run.js');

const FILE = path.join(root, 'lib', 'core', 'kernels.ts');
const HEADING = '// Generated from the C++ in binding/ by `npm run kernels`. Do not edit.\n\n';

/** @param {{ declarations(): string }} addon */
function writeKernelTypes(addon) {
  fs.writeFileSync(FILE, HEADING + addon.declarations());
}

/**
 * Throws unless the file is what writeKernelTypes() would write.
 * @param {{ declarations(): string }} addon
 */
function checkKernelTypes(addon) {
  const wanted = (HEADING + addon.declarations()).split('\n');
  const found = fs.readFileSync(FILE, 'utf8').split(/\r?\n/);
  if (wanted.join('\n') === found.join('\n')) return;
  const lines = [
    ...found.filter((line) => !wanted.includes(line)).map((line) => `- ${line}`),
    ...wanted.filter((line) => !found.includes(line)).map((line) => `+ ${line}`),
  ];
  throw new Error(
    ['lib/core/kernels.ts differs from the C++. Run "npm run kernels".', ...lines].join('\n'),
  );
}

module.exports = { checkKernelTypes, writeKernelTypes };
