// Runs the C++ tests and test/safety under AddressSanitizer and UndefinedBehaviorSanitizer, and the
// pool under ThreadSanitizer. Needs Linux, a build, and Clang with its runtime libraries.
'use strict';

const { execFileSync } = require('node:child_process');
const os = require('node:os');
const { buildAddon, buildAndRunTests } = require('./cmake.js');
const { run, runScript } = require('./run.js');

const clang = process.env.CLANG ?? 'clang++-19';

/** @param {string} sanitizers */
const settingsFor = (sanitizers) => [
  `CMAKE_CXX_COMPILER=${clang}`,
  `NONZERO_SANITIZE=${sanitizers}`,
];

runScript(() => {
  buildAndRunTests('tests-thread', settingsFor('thread'));
  buildAndRunTests('tests-address', settingsFor('address,undefined'));
  const binary = buildAddon('addon-address', settingsFor('address,undefined'));
  const locate = `-print-file-name=libclang_rt.asan-${os.machine()}.so`;
  const runtime = execFileSync(clang, [locate], { encoding: 'utf8' }).trim();
  // Only the processes that the tests start load these, since jest itself would crawl.
  const sanitized = JSON.stringify({ NONZERO_BINARY: binary, LD_PRELOAD: runtime });
  const tests = ['test/safety/misuse', 'test/safety/native-allocation'];
  run(process.execPath, [require.resolve('jest/bin/jest'), ...tests], {
    env: { ...process.env, NONZERO_SANITIZED: sanitized },
  });
});
