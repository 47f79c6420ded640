'use strict';

const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { emulatorMegabytes, patience } = require('./emulator');

const root = path.join(__dirname, '..', '..');

/** Runs `main(nonzero)` in a process of its own, and returns what it resolves to, through JSON. */
function inChildProcess(main, { env = {}, flags = [] } = {}) {
  const script = `Promise.resolve((${main})(require('nonzero'))).then((r) => console.log(JSON.stringify(r ?? null)))`;
  const child = spawnSync(process.execPath, [...flags, '-e', script], {
    cwd: root,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: patience(100_000),
  });
  if (child.status !== 0)
    throw new Error(`The child ended with ${child.signal ?? child.status}: ${child.stderr}`);
  return JSON.parse(child.stdout.trim().split('\n').at(-1) || 'null');
}

/** The same, but returns the peak resident memory of the process in MB. */
function peakMegabytes(main) {
  // On Linux the peak in resourceUsage() is inherited from the parent.
  const peak = () =>
    process.platform === 'linux'
      ? parseInt(require('node:fs').readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]) /
        1024
      : process.resourceUsage().maxRSS / 1024;
  return (
    inChildProcess(`async (nz) => { await (${main})(nz); return (${peak})(); }`) - emulatorMegabytes
  );
}

module.exports = { root, inChildProcess, peakMegabytes };
