// Runs a script of this folder in a process of its own, where a crash fails one test and no more.
'use strict';

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { patience } = require('../support/emulator');

/** The variables that load the sanitized addon, during `npm run test:sanitized`. */
const SANITIZED = process.env.NONZERO_SANITIZED && JSON.parse(process.env.NONZERO_SANITIZED);

/**
 * Calls the function that `script` exports with `{ folder, announce, ...settings }`, and returns its
 * result through JSON. `announce(text)` says what is about to run, for the report of a crash.
 */
function runScenario(script, settings, { launcher = [], timeout = patience(400_000) } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-safety-'));
  const argument = JSON.stringify({ script, folder, ...settings });
  const [command, ...args] = [...launcher, process.execPath, '--expose-gc', __filename, argument];
  const env = {
    ...process.env,
    ...SANITIZED,
    ASAN_OPTIONS: 'allocator_may_return_null=1:malloc_context_size=12',
  };
  try {
    const child = spawnSync(command, args, { cwd: folder, env, encoding: 'utf8', timeout });
    if (child.status === 0) return JSON.parse(child.stdout);
    const last = fs.readFileSync(path.join(folder, 'last'), 'utf8').trim();
    throw new Error(
      `Ended with ${child.signal ?? child.status} at ${last}\n${child.stderr.slice(0, 6000)}`,
    );
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

async function main({ script, ...settings }) {
  process.emitWarning = () => {};
  const last = fs.openSync(path.join(settings.folder, 'last'), 'w');
  const announce = (text) => fs.writeSync(last, text.padEnd(300), 0);
  console.log(JSON.stringify(await require(script)({ ...settings, announce })));
  // Node loses its record of each handle that is alive at exit, which LeakSanitizer would report.
  globalThis.gc();
  await new Promise(setImmediate);
}

if (require.main === module) main(JSON.parse(process.argv[2]));

module.exports = { SANITIZED, runScenario };
