// Compiles the TypeScript into dist/, and the addon for this machine into prebuilds/. Both steps are
// incremental. This is not `npm run build`, before which npm would run `npm run prebuild`.
'use strict';

const { bundle } = require('./bundle.js');
const { makePrebuild } = require('./make-prebuild.js');
const { runScript } = require('./run.js');

runScript(async () => {
  await bundle();
  await makePrebuild('addon', [], { strip: process.env.NONZERO_KEEP_SYMBOLS === undefined });
});
