// Runs clang-format and clang-tidy 19 over the C++, after a build. --fix only reformats.
'use strict';

const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { root, jobs, filesIn, run, runScript } = require('./run.js');

const clangFormat = process.env.CLANG_FORMAT ?? 'clang-format-19';
const clangTidy = process.env.CLANG_TIDY ?? 'clang-tidy-19';

/**
 * One unit that includes all those of some folders. clang-tidy spends most of its time on the
 * headers, which it then walks once.
 * @param {string[]} folders
 */
function joinedUnit(folders) {
  const includes = filesIn(folders, /\.cpp$/).map(
    (file) => `#include "${file}"  // NOLINT(bugprone-suspicious-include)\n`,
  );
  const unit = path.join('build', 'lint', `${path.basename(folders[0])}.cpp`);
  fs.mkdirSync(path.dirname(path.join(root, unit)), { recursive: true });
  fs.writeFileSync(path.join(root, unit), includes.join(''));
  return unit;
}

/** What the builds of the addon and of the C++ tests define and include. */
function compilerFlags() {
  const commands = ['addon', 'tests'].flatMap((tree) => {
    const database = fs.readFileSync(
      path.join(root, 'build', tree, 'compile_commands.json'),
      'utf8',
    );
    return JSON.parse(database).map((/** @type {{ command: string }} */ unit) => unit.command);
  });
  const flags = commands.flatMap((command) => command.match(/(-[DI]|-isystem )\S+/g) ?? []);
  return ['-std=c++20', ...[...new Set(flags)].flatMap((flag) => flag.split(' '))];
}

/** @param {string[]} units Each with the headers that it includes. */
async function tidy(units) {
  const flags = compilerFlags();
  const takeTurns = async () => {
    for (let unit; (unit = units.shift()) !== undefined;) {
      await promisify(execFile)(clangTidy, ['--quiet', unit, '--', ...flags], {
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
  const files = filesIn(['cpp', 'binding', 'test/safety', 'examples', 'bench'], /\.[ch]pp$/);
  if (process.argv.includes('--fix')) return run(clangFormat, ['-i', ...files]);
  run(clangFormat, ['--dry-run', '--Werror', ...files]);
  const only = process.argv.slice(2);
  // The longest first. The fuzz targets and the benchmark's rival need builds of their own.
  const joined = [
    ['binding/operations'],
    ['binding/linalg'],
    ['cpp/test'],
    ['binding/runtime', 'test/safety'],
    ['examples'],
  ];
  await tidy(only.length > 0 ? only : [...joined.map(joinedUnit), 'binding/addon.cpp']);
});
