// Installs the package into empty folders, from its tarball and from this Git repository's HEAD, and
// uses it there in each way that a project would. An argument names a tarball to test in place of a new one.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { root, jobs, run, runNpm, runScript } = require('./run.js');

const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

/** @param {string} name */
const tool = (name) => path.join(root, 'node_modules', '.bin', name);

/**
 * @param {string} cwd
 * @param {string} source A script, whose output is returned.
 */
const evaluate = (cwd, source) =>
  execFileSync(process.execPath, ['-e', source], { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

/** @param {string} cwd */
function makeProject(cwd) {
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
  for (const extension of ['mts', 'cts']) {
    fs.copyFileSync(
      path.join(root, 'test', 'package', 'use.ts'),
      path.join(cwd, `use.${extension}`),
    );
  }
}

/**
 * @param {string} cwd
 * @param {string[]} settings
 */
function compile(cwd, settings) {
  const types = ['--types', 'node', '--typeRoots', path.join(root, 'node_modules', '@types')];
  run(tool('tsc'), ['--strict', '--target', 'es2022', ...types, ...settings], { cwd });
}

/** @param {string} cwd */
function useFromModules(cwd) {
  compile(cwd, ['--module', 'node16', 'use.mts', 'use.cts']);
  evaluate(cwd, "require('./use.cjs').use(); import('./use.mjs').then(({ use }) => use())");
  for (const entry of Object.keys(manifest.exports).filter((each) => !each.endsWith('.json'))) {
    const name = JSON.stringify(path.posix.join(manifest.name, entry));
    const differing = `Object.keys(require(${name})).filter((key) => m[key] !== require(${name})[key])`;
    assert.equal(evaluate(cwd, `import(${name}).then((m) => console.log(${differing}))`), '[]');
  }
}

/** @param {string} cwd */
function useFromTools(cwd) {
  compile(cwd, ['--module', 'esnext', '--moduleResolution', 'bundler', '--noEmit', 'use.mts']);
  fs.writeFileSync(path.join(cwd, 'use.test.js'), "test('nonzero', require('./use.cjs').use);");
  run(tool('jest'), ['--rootDir', cwd, '--transform', '{}'], { cwd });
  const bundle = ['use.mts', '--bundle', '--platform=node', '--log-level=warning'];
  run(tool('esbuild'), [...bundle, '--outfile=out/whole.cjs'], { cwd });
  run(tool('esbuild'), [...bundle, '--format=esm', '--external:nonzero', '--outfile=out/own.mjs'], {
    cwd,
  });
  evaluate(
    cwd,
    "require('./out/whole.cjs').use(); import('./out/own.mjs').then(({ use }) => use())",
  );
  assert.match(execFileSync('npx', ['nonzero', '--help'], { cwd, encoding: 'utf8' }), /convert/);
}

/** @param {string} cwd */
function useWithoutBinary(cwd) {
  fs.rmSync(path.join(cwd, 'node_modules', 'nonzero', 'prebuilds'), { recursive: true });
  const advice = new RegExp(`${process.platform}-${process.arch}.*"npx nonzero-build"`);
  assert.throws(() => evaluate(cwd, "require('nonzero')"), advice);
  run('npx', ['nonzero-build'], { cwd });
  evaluate(cwd, "require('./use.cjs').use()");
}

/** @param {string} folder */
function useHeaders(folder) {
  const projects = ['examples/addon', 'test/package/released-addon', 'examples/plain-cpp'];
  const [addon, released, plain] = projects.map((project) => {
    const copy = path.join(folder, path.basename(project));
    fs.cpSync(path.join(root, project), copy, { recursive: true });
    return copy;
  });
  const radiusBy = (/** @type {string} */ cwd, /** @type {string} */ name) =>
    evaluate(
      cwd,
      `const A = require('nonzero').CsrArray.from([[1, 1], [0, 4]]);
      Promise.resolve(require('.').${name}(A)).then((radius) => console.log(radius.toFixed(9)))`,
    );
  const build = ['build', '--parallel', jobs, '--log-level', 'error'];
  run(tool('cmake-js'), build, { cwd: addon });
  assert.equal(radiusBy(addon, 'spectralRadius'), '4.000000000');
  assert.equal(radiusBy(addon, 'spectralRadiusAsync'), '4.000000000');

  fs.symlinkSync(
    path.join(root, 'node_modules', 'node-addon-api'),
    path.join(folder, 'node_modules', 'node-addon-api'),
  );
  run(tool('cmake-js'), build, { cwd: released });
  assert.equal(radiusBy(released, 'spectralRadius'), '4.000000000');

  run(
    'cmake',
    ['-B', 'build', `-Dnonzero_DIR=${path.join(folder, 'node_modules', 'nonzero', 'cpp')}`],
    { cwd: plain },
  );
  run('cmake', ['--build', 'build'], { cwd: plain });
  assert.equal(
    execFileSync(path.join(plain, 'build', 'square'), { encoding: 'utf8' }),
    '1\n8\n9\n',
  );
}

runScript(() => {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-package-'));
  try {
    for (const script of ['preinstall', 'install', 'postinstall']) {
      assert.ok(!(script in manifest.scripts), `The package has an ${script} script`);
    }
    if (process.argv.length < 3) runNpm(['pack', '--silent', '--pack-destination', scratch], root);
    const tarball = path.resolve(
      process.argv[2] ?? path.join(scratch, `${manifest.name}-${manifest.version}.tgz`),
    );
    run(tool('publint'), ['run', tarball, '--strict']);
    run(tool('attw'), [tarball, '--format', 'ascii']);

    const projects = ['npm', 'pnpm', 'git'].map((name) => path.join(scratch, name));
    const [packed, linked, cloned] = projects;
    projects.forEach(makeProject);
    const install = ['install', '--no-audit', '--no-fund'];
    runNpm([...install, '--ignore-scripts', tarball], packed);
    for (const use of [useFromModules, useFromTools, useHeaders, useWithoutBinary]) use(packed);
    run(tool('pnpm'), ['add', '--store-dir', path.join(scratch, 'store'), tarball], {
      cwd: linked,
    });
    useFromModules(linked);
    runNpm([...install, `git+${pathToFileURL(root).href}`], cloned);
    useFromModules(cloned);
    console.log('The tarball works with npm and pnpm, and so does the Git install');
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
});
