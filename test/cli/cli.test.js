'use strict';

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { loadNpz } = require('nonzero/io');
const { bin, version } = require('nonzero/package.json');
const { ProgressBar } = require('../support/internal').internalModule('cli/progress');
const { scratchFiles } = require('../support/files');
const { root } = require('../support/process');

const scratch = scratchFiles();
const MTX = '%%MatrixMarket matrix coordinate real general\n%hi\x1b[2J\n2 3 2\n1 1 1.5\n2 3 -2\n';
scratch('a.mtx', MTX);

function nonzero(line, input) {
  const args = [path.join(root, bin.nonzero), ...line.split(' ')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: scratch(),
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

test('info describes a file or standard input', () => {
  expect(nonzero('info a.mtx')).toEqual({
    status: 0,
    stdout: expect.stringMatching(
      /Matrix Market, real, general\nshape +2 x 3\n[^]*comment +hi \[2J\n$/,
    ),
    stderr: '',
  });
  expect(JSON.parse(nonzero('info - --json', MTX).stdout)).toMatchObject({
    kind: 'mtx',
    shape: [2, 3],
    nnz: 2,
    dtype: 'float64',
  });
});

test('convert goes through every format, and knows each by its contents', () => {
  let from = 'a.mtx';
  for (const [to, kind] of [
    ['b.rb', 'mtx'],
    ['b.svm.gz', 'hb'],
    ['b.tsv', 'svmlight'],
    ['b.npz', 'triplets'],
    ['b.mtx', 'npz'],
  ]) {
    fs.copyFileSync(scratch(from), scratch('nameless'));
    expect(JSON.parse(nonzero(`convert nameless ${to} --json`).stdout)).toMatchObject({
      from: kind,
      nnz: 2,
    });
    from = to;
  }
  expect(fs.readFileSync(scratch('b.mtx'), 'utf8')).toBe(MTX.replace(/%hi.*\n/, ''));
});

test('a table whose ids have colons is not taken for svmlight', () => {
  const { stdout } = nonzero('info - --ids map --json', '1:2500\tx\t0.5\n2:300\t1:40\t1\n');
  expect(JSON.parse(stdout)).toMatchObject({ kind: 'triplets', shape: [2, 2] });
});

(process.platform === 'win32' ? test.skip : test)('a file on standard output stands alone', () => {
  const args = [path.join(root, bin.nonzero), 'convert', 'a.mtx', '/dev/stdout', '--to', 'mtx'];
  const stdio = ['ignore', fs.openSync(scratch('piped'), 'a'), 'pipe'];
  const { stderr } = spawnSync(process.execPath, args, { cwd: scratch(), stdio, encoding: 'utf8' });
  fs.closeSync(stdio[1]);
  expect([fs.readFileSync(scratch('piped'), 'utf8'), stderr]).toEqual([
    MTX,
    expect.stringMatching(/^Wrote/),
  ]);
});

test('flags reach the reader and the writer', () => {
  scratch('r.csv', 'r;u;i\n1.234;ann;tea\n');
  const line =
    'convert r.csv out --to npz --format csc --ids map --columns u,i,r --decimal , --dtype int16';
  expect(nonzero(line).stdout).toMatch(/ids were numbered/);
  expect(loadNpz(scratch('out')).toJSON()).toMatchObject({
    format: 'csc',
    dtype: 'int16',
    data: [1234],
  });
});

test('spy draws text or an image', () => {
  expect(nonzero('spy a.mtx').stdout).toContain('│██    │\n│    ██│');
  expect(nonzero('spy a.mtx --svg a.svg').status).toBe(0);
  expect(fs.readFileSync(scratch('a.svg'), 'utf8')).toContain('<title>a.mtx</title>');
});

test('solve tells its method, time and residual, and writes the solution', () => {
  const header = '%%MatrixMarket matrix';
  scratch('k.mtx', `${header} coordinate real symmetric\n2 2 3\n1 1 4\n2 1 2\n2 2 5\n`);
  scratch('u.mtx', `${header} coordinate complex general\n2 2 2\n1 2 0 2\n2 1 4 0\n`);
  scratch('b.mtx', `${header} array real general\n2 1\n8\n12\n`);
  scratch('s.mtx', `${header} array real general\n2 2\n1\n2\n2\n4\n`);
  expect(nonzero('solve k.mtx').stdout).toMatch(/method +Cholesky\ntime +[\d.]+ ms\nresidual +0/);
  expect(nonzero('solve k.mtx --rhs b.mtx --out x.npz').status).toBe(0);
  expect(loadNpz(scratch('x.npz')).toArray()).toEqual([[1], [2]]);
  expect(JSON.parse(nonzero('solve u.mtx --rhs b.mtx --json').stdout)).toMatchObject({
    method: 'LU',
    residual: 0,
  });
  expect(nonzero('solve s.mtx')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/singular/),
  });
});

test('help and version', () => {
  expect(nonzero('--help').stdout).toMatch(/info FILE[^]*spy FILE[^]*convert IN OUT/);
  expect(nonzero('spy --help').stdout).toMatch(/--svg OUT/);
  expect(nonzero('--version').stdout).toBe(`${version}\n`);
});

test.each([
  ['info bad.mtx', 1, /bad\.mtx, line 4: expected a row index/],
  ['info absent.mtx', 1, /no such file/],
  ['info a.mtx --svg x', 2, /Unknown option '--svg'/],
  ['convert a.mtx', 2, /convert IN OUT/],
  ['convert a.mtx b.xyz', 2, /--to/],
  ['convert a.mtx b --to xyz', 2, /--to to be one of/],
  ['convert a.mtx b.npz --format xyz', 2, /format to be one of/],
  ['info a.mtx --from xyz', 2, /--from to be one of/],
  ['info a.mtx --dtype xyz', 2, /--dtype to be one of/],
  ['info a.mtx --from triplets --shape 3', 2, /shape to be/],
  ['solve a.mtx', 1, /square/],
  ['toString', 2, /one of the commands/],
])('%s fails in one line', (line, status, pattern) => {
  scratch('bad.mtx', MTX.replace('1 1 1.5', '0 1 1.5'));
  const result = nonzero(line);
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^nonzero: .*\n$/) });
  expect(result.stderr).toMatch(pattern);
});

test('an error can be JSON', () => {
  expect(JSON.parse(nonzero('info - --json', MTX.slice(0, -7)).stderr).error).toMatchObject({
    code: 'ERR_SPARSE_PARSE',
    line: 4,
  });
});

test.each([
  [true, '\r\x1b[K████████████░░░░░░░░░░░░ 50% reading\r\x1b[K'],
  [false, ''],
])('progress shows on a terminal only (%s)', (isTTY, expected) => {
  let shown = '';
  const bar = new ProgressBar({ isTTY, write: (text) => (shown += text) });
  bar.draw('reading', { bytes: 1, totalBytes: 2 });
  bar.clear();
  expect(shown).toBe(expected);
});
