'use strict';

const fs = require('node:fs');
const { CscArray } = require('nonzero');
const { hbRead, hbWrite, mmread } = require('nonzero/io');
const { arrays, forAll, largeMatrix, realize } = require('../support/arrays');
const { corpusFile, describeCorpus } = require('../support/corpus');
const { expectRefusal, HARD_DOUBLES, RESAVED, scratchFiles } = require('../support/files');
const { expectMatrix, plain } = require('../support/model');

const file = scratchFiles()('a.rua');

/** A 2 x 2 matrix with the entries (1, 1), (2, 1) and (2, 2), unless `lines` say otherwise. */
function text(type, format, values, lines = {}) {
  const { counts = '3 1 1 1 0', sizes = '2 2 3', pointers = '134', indices = '122' } = lines;
  const header = ['A title', counts, `${type}  ${sizes}`, `(3I1) (3I1) ${format}`];
  return `${[...header, ...(lines.extra ?? []), pointers, indices, ...values].join('\n')}\n`;
}
const read = (...args) => hbRead(Buffer.from(text(...args)));
const z = (re, im) => ({ re, im });

test.each(RESAVED)('reads a file with %s', (_, resave) => {
  expect(hbRead(resave(text('RUA', '(2F4.1)', [' 1.5-2.0', ' 3.0']))).toArray()).toEqual([
    [1.5, 0],
    [-2, 3],
  ]);
});

test.each([
  ['numbers that touch', '(3E8.2)', '0.15E+01-.20D+010.30d+01', [1.5, -2, 3]],
  ['a scale, which an exponent overrides', '(1P,3E8.1)', '    15.0-2.0E+00    30.0', [1.5, -2, 3]],
  ['a scale without a comma', '(1P3D8.1)', ' 1.5D+00-2.0D+00 3.0D+00', [1.5, -2, 3]],
  [
    'exponents with no letter or a blank',
    '(3E8.1)',
    ' 1.5-100-2.0+100 3.0E 01',
    [1.5e-100, -2e100, 30],
  ],
  ['an implied point', '(3F4.2)', ' 150-200 3.0', [1.5, -2, 3]],
  ['a group with padding', '(3(1X,F4.1))', '  1.5 -2.0  3.0', [1.5, -2, 3]],
  [
    'narrower fields than declared, as SciPy writes',
    '(3E9.1)',
    ' 1.5E+00-2.0E+00 3.0E+00',
    [1.5, -2, 3],
  ],
  ['a card number after the fields', '(3F4.1)', ' 1.5-2.0 3.0  CARD0007', [1.5, -2, 3]],
])('reads %s', (_, format, line, values) => {
  expect([...read('RUA', format, [line]).data]).toEqual(values);
});

test.each([
  [
    'rsa',
    '(3I2)',
    [' 1 2 3'],
    [
      [1, 2],
      [2, 3],
    ],
  ],
  [
    'IZA',
    '(3I2)',
    [' 0 2 0'],
    [
      [0, -2],
      [2, 0],
    ],
  ],
  [
    'PSA',
    '',
    [],
    [
      [1, 1],
      [1, 1],
    ],
  ],
  [
    'CHA',
    '(6F3.0)',
    [' 1. 0. 2. 5. 3. 0.'],
    [
      [z(1, 0), z(2, -5)],
      [z(2, 5), z(3, 0)],
    ],
  ],
])('reads type %s', (type, format, values, cells) => {
  const A = read(type, format, values);
  expect([A.format, plain(A)]).toEqual(['csc', cells]);
});

test('a mirrored matrix is sorted, and its values never wrap', () => {
  expect(read('RSA', '(3I2)', [' 1 2 3']).hasCanonicalFormat).toBe(true);
  const skew = Buffer.from(text('IZA', '(3I2)', [' 0 2 0']));
  expect(() => hbRead(skew, { dtype: 'uint8' })).toFailWith('DTYPE', /negative/);
});

test('skips right-hand sides', () => {
  const lines = { counts: '4 1 1 1 1', extra: ['F   1   0'] };
  expect([...read('RUA', '(3I2) (3I2)', [' 1 2 3', ' 8 9'], lines).data]).toEqual([1, 2, 3]);
});

test.each([
  [3, /elemental/, ['RSE', '(3I2)', []]],
  [3, /square/, ['RSA', '(3I2)', [], { sizes: '3 2 3' }]],
  [2, /line counts/, ['RUA', '(3I2)', [], { counts: 'x' }]],
  [4, /format .* for the values, found '\(3a2\)'/, ['RUA', '(3A2)', []]],
  [5, /column pointer from 3 to 4, found 2/, ['RUA', '(3I2)', [], { pointers: '132' }]],
  [
    5,
    /from 1 to 9000000000001, found 1 to 4/,
    ['RUA', '(3I2)', [], { sizes: '2 2 9000000000000' }],
  ],
  [6, /row index from 1 to 2, found 0/, ['RUA', '(3I2)', [], { indices: '102' }]],
  [6, /ends after 0 of its 3 values/, ['RUA', '(3I2)', []]],
  [7, /expected 3 numbers/, ['RUA', '(3I2)', [' 1 2']]],
  [7, /a number, found " x"/, ['RUA', '(3I2)', [' 1 x 3']]],
])('refuses line %i: %s', (line, pattern, args) => {
  expectRefusal(() => read(...args), line, pattern);
});

test('refuses a file that is cut within its last number', () => {
  const cut = text('RUA', '(3E9.1)', ['  1.5E+00  2.0E+00  3.0E+12']).slice(0, -2);
  expectRefusal(() => hbRead(Buffer.from(cut)), 7, /middle of a number/);
});

test('every format and dtype reads back', () => {
  forAll(arrays({ special: true }), (spec) => {
    const [A, model] = realize(spec);
    hbWrite(file, A);
    expectMatrix(hbRead(file, { dtype: A.dtype }), model);
  });
});

test('values come back exactly, from lines of at most 80 characters', () => {
  for (const data of [
    Float64Array.from(HARD_DOUBLES),
    BigInt64Array.of(-(2n ** 63n), 2n ** 53n + 1n),
  ]) {
    hbWrite(file, new CscArray({ data, indices: [...data.keys()], indptr: [0, data.length] }));
    expect(hbRead(file).data).toEqual(data);
    expect(fs.readFileSync(file, 'latin1')).not.toMatch(/.{81}/);
  }
  const A = largeMatrix(30_000, 6);
  hbWrite(file, A, { title: 'Large' });
  expect(hbRead(file).equals(A)).toBe(true);
  expect(() => hbWrite(file, A, { title: 'two\nlines' })).toFailWith('ARGUMENT', /title/);
});

describeCorpus('the corpus', () => {
  const load = (name) => hbRead(corpusFile(`harwell-boeing/${name}`));

  test('every assembled file has the entries that its header counts', () => {
    for (const name of fs
      .readdirSync(corpusFile('harwell-boeing'))
      .filter((n) => n !== 'lap_25.pse')) {
      const line = fs.readFileSync(corpusFile(`harwell-boeing/${name}`), 'latin1').split('\n')[2];
      const [type, rows, cols, entries] = line.split(/\s+/);
      const A = load(name);
      const listed = /^.s/i.test(type) ? (A.nnz + A.shape[0]) / 2 : A.nnz;
      expect([name, ...A.shape, listed]).toEqual([name, ...[rows, cols, entries].map(Number)]);
    }
    expect(() => load('lap_25.pse')).toFailWith('PARSE', /elemental/);
  });

  test('files of one matrix agree', () => {
    expect(load('bcsstk01.rb').equals(load('bcsstk01.rsa'))).toBe(true);
    for (const name of ['lund_a.rsa', 'west0479.rua', 'west0479.rb', 'lp_afiro.rra']) {
      const twin = mmread(corpusFile(`matrices/${name.split('.')[0]}.mtx`));
      expect([name, load(name).allClose(twin)]).toEqual([name, true]);
    }
  });
});
