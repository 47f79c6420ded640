// Puts a binary into prebuilds/, under the name that node-gyp-build looks for.
//
// prebuildify has no cmake-js back end, so it is given this file in place of node-gyp. It then moves the
// binary that it finds in build/Release.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { buildAddon, leaveInRelease } = require('./cmake.js');
const { root, runScript } = require('./run.js');

/**
 * @param {string} name Of the folder under build/.
 * @param {string[]} settings CMake variables, as NAME=value.
 * @param {{ strip: boolean, platform?: string, arch?: string, libc?: string }} options For prebuildify.
 */
async function makePrebuild(name, settings, options) {
  process.env.NONZERO_BUILD = JSON.stringify([name, settings]);
  fs.rmSync(path.join(root, 'build', 'Release'), { recursive: true, force: true });
  await promisify(require('prebuildify'))({
    cwd: root,
    napi: true,
    // It runs this through a shell, so the command can carry an argument.
    nodeGyp: `"${process.execPath}" "${__filename}"`,
    shell: true,
    tagLibc: (options.platform ?? process.platform) === 'linux',
    ...options,
  });
}

if (require.main === module) {
  const [name, settings] = JSON.parse(String(process.env.NONZERO_BUILD));
  runScript(() => leaveInRelease(buildAddon(name, settings)));
}

module.exports = { makePrebuild };
