// Installs the package into empty folders, from its tarball and from this Git repository's HEAD, and
// uses it there by require and by import.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { root, run, runScript } = require('./run.js');

/** @type {{ name: string, version: string, exports: object, scripts: object }} */
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

const entryPoints = Object.keys(manifest.exports)
  .filter((entry) => !entry.endsWith('.json'))
  .map((entry) => path.posix.join(manifest.name, entry));

const usage = `
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { CooArray, CsrArray } from 'nonzero';
import { mmread } from 'nonzero/io';

const require = createRequire(import.meta.url);
for (const entry of ${JSON.stringify(entryPoints)}) {
  const imported = await import(entry);
  for (const [name, value] of Object.entries(require(entry))) assert.equal(imported[name], value, name);
}
const A = mmread(Buffer.from('%%MatrixMarket matrix coordinate real general\\n1 2 1\\n1 2 3\\n'));
assert.ok(A instanceof CooArray);
assert.deepEqual((await A.matmulAsync(CsrArray.from([[1], [2]]))).toArray(), [[6]]);
`;

/**
 * @param {string} folder
 * @param {string[]} installArguments
 */
function installAndUse(folder, installArguments) {
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  fs.writeFileSync(path.join(folder, 'use.mjs'), usage);
  run('npm', ['install', ...installArguments], { cwd: folder });
  run(process.execPath, ['use.mjs'], { cwd: folder });
}

runScript(() => {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-package-'));
  try {
    for (const script of ['preinstall', 'install', 'postinstall']) {
      assert.ok(!(script in manifest.scripts), `The package has an ${script} script`);
    }
    run('npm', ['pack', '--silent', '--pack-destination', scratch]);
    const tarball = path.join(scratch, `${manifest.name}-${manifest.version}.tgz`);
    installAndUse(path.join(scratch, 'tarball'), ['--ignore-scripts', tarball]);
    installAndUse(path.join(scratch, 'git'), [`git+${pathToFileURL(root).href}`]);
    console.log('The tarball and the Git install both work');
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
});
