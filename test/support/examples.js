'use strict';

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { root } = require('./process');

/** A program of examples/ as JavaScript, for `node -` to run from the project's root. */
function exampleScript(name) {
  const source = fs.readFileSync(path.join(root, 'examples', `${name}.ts`), 'utf8');
  return ts.transpile(source, {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    esModuleInterop: true,
  });
}

/** What a program of examples/ prints. */
const runExample = (name) =>
  execFileSync(process.execPath, ['-'], {
    cwd: root,
    input: exampleScript(name),
    encoding: 'utf8',
  });

module.exports = { exampleScript, runExample };
