// npm run prebuild [-- TARGET...]    cross-compiles the Linux binaries for a release, with Zig
'use strict';

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { makePrebuild } = require('./make-prebuild.js');
const { root, run, runScript } = require('./run.js');

const ZIG_VERSION = '0.17.1';

/** glibc 2.28 is the oldest that Node 20 runs on. @type {Record<string, string>} */
const TRIPLES = {
  'x64-glibc': 'x86_64-linux-gnu.2.28',
  'x64-musl': 'x86_64-linux-musl',
  'arm64-glibc': 'aarch64-linux-gnu.2.28',
  'arm64-musl': 'aarch64-linux-musl',
};

/** Zig from its Python package, which has the same build for every host. */
function installZig() {
  const environment = path.join(root, 'build', 'zig');
  const python = path.join(environment, 'bin', 'python');
  if (!fs.existsSync(python)) run(process.env.PYTHON ?? 'python3', ['-m', 'venv', environment]);
  run(python, [
    '-m',
    'pip',
    'install',
    '--quiet',
    '--disable-pip-version-check',
    `ziglang==${ZIG_VERSION}`,
  ]);
  const folder = execFileSync(python, ['-c', 'import ziglang; print(ziglang.__path__[0])'], {
    encoding: 'utf8',
  });
  return path.join(folder.trim(), 'zig');
}

/** @param {string} name */
function readTarget(name) {
  if (!Object.hasOwn(TRIPLES, name)) {
    throw new Error(`Expected a target among ${Object.keys(TRIPLES).join(', ')}, received ${name}`);
  }
  const [arch, libc] = name.split('-');
  return { name, arch, libc };
}

async function prebuild() {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TRIPLES);
  const targets = names.map(readTarget);
  process.env.NONZERO_ZIG = installZig();
  for (const { name, arch, libc } of targets) {
    process.env.NONZERO_ZIG_TARGET = TRIPLES[name];
    const toolchain = `CMAKE_TOOLCHAIN_FILE=${path.join(root, 'cmake', 'zig.cmake')}`;
    // The linker strips them, as the host's strip may not know the architecture.
    await makePrebuild(`addon-${name}`, [toolchain], {
      platform: 'linux',
      arch,
      libc,
      strip: false,
    });
  }
}

if (require.main === module) runScript(prebuild);

module.exports = { readTarget };
