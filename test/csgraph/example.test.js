'use strict';

const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { root } = require('../support/process');

test('the routing example finds its routes', () => {
  const source = fs.readFileSync(path.join(root, 'examples', 'routing.ts'), 'utf8');
  const input = ts.transpile(source, {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
  });
  const output = execFileSync(process.execPath, ['-'], { cwd: root, input, encoding: 'utf8' });
  expect(output.trim().split('\n')).toEqual([
    'Quickest: Harbour > Mill > Market > Bridge > Park > Airport, 14 min',
    'Or: Harbour > Market > Bridge > Park > Airport, 15 min',
    'Or: Harbour > Mill > Market > Bridge > School > Airport, 16 min',
    'More than 4 min from a fire station: School',
    'Capacity: 35 cars a minute',
  ]);
});
