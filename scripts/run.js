// What the scripts share: listing files, running a command from the project's root, and failing in one line.
'use strict';

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const root = path.join(__dirname, '..');
const jobs = String(os.availableParallelism());

/**
 * Runs a command with its output shown. Throws unless it succeeds.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function run(command, args, options = {}) {
  const { error, status } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) throw new Error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) throw new Error(`${[path.basename(command), ...args].join(' ')} failed`);
}

/**
 * @param {string} script
 * @param {string[]} args
 */
function runNode(script, args) {
  run(process.execPath, [script, ...args]);
}

/**
 * @param {string[]} args
 * @param {string} cwd
 */
function runNpm(args, cwd) {
  // On Windows npm is a batch file, which only a shell can start.
  const shell = process.platform === 'win32';
  run('npm', shell ? args.map((argument) => `"${argument}"`) : args, { cwd, shell });
}

/**
 * The full paths of the matching files, at any depth.
 * @param {string[]} folders Of the project.
 * @param {RegExp} pattern
 */
function filesIn(folders, pattern) {
  return folders.flatMap((folder) =>
    fs
      .readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => pattern.test(file))
      .map((file) => path.join(root, folder, file)),
  );
}

/** @param {() => unknown} main */
async function runScript(main) {
  try {
    await main();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}

module.exports = { root, jobs, filesIn, run, runNode, runNpm, runScript };
