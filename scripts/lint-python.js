// Runs Ruff's checks and formatter over the Python of the benchmark and of scripts/, without Python.
// --fix only reformats.
'use strict';

const fs = require('node:fs');
const { PositionEncoding, Workspace } = require('@astral-sh/ruff-wasm-nodejs');
const { filesIn, runScript } = require('./run.js');

const SETTINGS = {
  'line-length': 100,
  'target-version': 'py311',
  // Without ANN401: NumPy and SciPy values are typed as Any.
  lint: { select: ['ANN', 'B', 'E', 'F', 'UP', 'W'], ignore: ['ANN401'] },
};

runScript(() => {
  const ruff = new Workspace(SETTINGS, PositionEncoding.Utf16);
  const findings = filesIn(['bench', 'scripts'], /\.py$/).flatMap((file) => {
    const source = fs.readFileSync(file, 'utf8');
    if (process.argv.includes('--fix')) {
      fs.writeFileSync(file, ruff.format(source));
      return [];
    }
    /** @type {import('@astral-sh/ruff-wasm-nodejs').Diagnostic[]} */
    const diagnostics = ruff.check(source);
    return [
      ...diagnostics.map((d) => `${file}:${d.start_location.row}: ${d.code} ${d.message}`),
      ...(ruff.format(source) === source ? [] : [`${file} is not formatted`]),
    ];
  });
  if (findings.length > 0) throw new Error(findings.join('\n'));
});
