// Compiles the addon for this machine into prebuilds/, and the TypeScript into dist/. Both steps are
// incremental. This is not `npm run build`, before which npm would run `npm run prebuild`.
//
// It fails if the kernels' declarations differ from the addon's. --write-kernels rewrites them instead.
'use strict';

const { bundle } = require('./bundle.js');
const { binaryOf } = require('./cmake.js');
const { checkKernelTypes, writeKernelTypes } = require('./kernel-types.js');
const { makePrebuild } = require('./make-prebuild.js');
const { runScript } = require('./run.js');

runScript(async () => {
  await makePrebuild('addon', [], { strip: process.env.NONZERO_KEEP_SYMBOLS === undefined });
  const addon = require(binaryOf('addon'));
  if (process.argv.includes('--write-kernels')) writeKernelTypes(addon);
  checkKernelTypes(addon);
  await bundle();
});
