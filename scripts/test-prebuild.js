// npm run test:prebuild -- TARGET [JEST ARGUMENTS]
// Runs jest on a binary of `npm run prebuild`, such as arm64-musl, in a Node for that target.
'use strict';

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { installForeignNode } = require('./foreign-node.js');
const { readTarget } = require('./prebuild.js');
const { run, runNpm, runScript } = require('./run.js');

/**
 * jest resolves modules with a native addon, which npm installed for this machine only.
 * @param {string} folder
 * @param {string} platform
 */
function installResolver(folder, platform) {
  const name = `@unrs/resolver-binding-${platform}`;
  const installed = path.join(folder, 'node_modules', name);
  if (!fs.existsSync(installed)) {
    const { version } = JSON.parse(
      fs.readFileSync(require.resolve('unrs-resolver/package.json'), 'utf8'),
    );
    runNpm(['install', '--force', '--silent', '--prefix', folder, `${name}@${version}`], folder);
  }
  return installed;
}

/** @param {string} node */
function idleMegabytes(node) {
  const script = "parseInt(fs.readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]) / 1024";
  return Number(execFileSync(node, ['-p', `String(${script})`], { encoding: 'utf8' }));
}

runScript(() => {
  const [target, ...jestArguments] = process.argv.slice(2);
  const { arch, libc } = readTarget(target);
  const node = installForeignNode(arch, libc);
  const platform = `linux-${arch}-${libc === 'musl' ? 'musl' : 'gnu'}`;
  const emulated = arch !== process.arch && {
    NONZERO_EMULATOR_MB: String(idleMegabytes(node) - idleMegabytes(process.execPath)),
  };
  const env = {
    ...emulated,
    NAPI_RS_NATIVE_LIBRARY_PATH: installResolver(path.dirname(node), platform),
    // A program of its own, so this machine's serves.
    ESBUILD_BINARY_PATH: require.resolve(`@esbuild/linux-${process.arch}/bin/esbuild`),
    ...process.env,
  };
  run(node, [require.resolve('jest/bin/jest'), ...jestArguments], { env });
});
