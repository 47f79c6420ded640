// Runs clang-format and clang-tidy 19 over the C++, after a build. --fix only reformats.
'use strict';

const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { root, jobs, run, runScript } = require('./run.js');

const clangFormat = process.env.CLANG_FORMAT ?? 'clang-format-19';
const clangTidy = process.env.CLANG_TIDY ?? 'clang-tidy-19';

/** @param {string} folder */
function sourcesIn(folder) {
  return fs
    .readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.[ch]pp$/.test(file))
    .map((file) => path.join(folder, file));
}

/**
 * One unit that includes all those of a folder. clang-tidy spends most of its time on the headers,
 * which it then walks once.
 * @param {string} folder
 */
function joinedUnit(folder) {
  const includes = sourcesIn(folder)
    .filter((file) => file.endsWith('.cpp'))
    .map((file, k) =>
      [
        // Each file of operations has a variable of this name.
        `#define exports exports_${k}`,
        `#include "${path.join(root, file)}"  // NOLINT(bugprone-suspicious-include)`,
        '#undef exports\n',
      ].join('\n'),
    );
  const unit = path.join('build', 'lint', `${folder}.cpp`);
  fs.mkdirSync(path.dirname(path.join(root, unit)), { recursive: true });
  fs.writeFileSync(path.join(root, unit), includes.join(''));
  return unit;
}

/** @param {string[]} units Each with the headers that it includes. */
async function tidy(units) {
  const takeTurns = async () => {
    for (let unit; (unit = units.pop()) !== undefined;) {
      const tree = path.join('build', unit.includes('binding') ? 'addon' : 'tests');
      await promisify(execFile)(clangTidy, ['--quiet', '-p', tree, unit], {
        cwd: root,
        maxBuffer: 2 ** 26,
      }).catch((/** @type {Error & { stdout?: string }} */ error) => {
        console.error(error.stdout ? error.stdout : error.message);
        process.exitCode = 1;
      });
    }
  };
  await Promise.all(Array.from({ length: Number(jobs) }, takeTurns));
}

runScript(async () => {
  const files = ['cpp', 'binding'].flatMap(sourcesIn);
  if (process.argv.includes('--fix')) return run(clangFormat, ['-i', ...files]);
  run(clangFormat, ['--dry-run', '--Werror', ...files]);
  const only = process.argv.slice(2);
  const joined = ['binding/runtime', 'cpp/test', 'binding/linalg', 'binding/operations'];
  // The fuzz targets are built on demand only, so there may be no compile commands for them.
  const others = files.filter(
    (file) =>
      file.endsWith('.cpp') && ![...joined, 'cpp/fuzz'].some((folder) => file.startsWith(folder)),
  );
  await tidy(only.length > 0 ? only : [...others, ...joined.map(joinedUnit)]);
});
