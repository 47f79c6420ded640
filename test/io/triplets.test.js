'use strict';

const fs = require('node:fs');
const { CooArray } = require('nonzero');
const { readTriplets, readTripletsAsync, writeTriplets } = require('nonzero/io');
const { arrays, forAll, largeMatrix, realize } = require('../support/arrays');
const {
  expectRefusal,
  HARD_DOUBLES,
  RESAVED,
  scratchFiles,
  warningsOf,
} = require('../support/files');
const model = require('../support/model');

const scratch = scratchFiles();
const MAP = { ids: 'map' };

function read(text, options) {
  const { matrix, ...ids } = readTriplets(Buffer.from(text), options);
  return { cells: matrix.toArray(), ...ids };
}

describe('a table of labels', () => {
  const clean = 'user,item,rating\nZoë,tea,4.5\nBob,jam,3\nZoë,jam,1250.25\n';
  const expected = {
    cells: [
      [4.5, 1250.25],
      [0, 3],
    ],
    rowIds: ['Zoë', 'Bob'],
    colIds: ['tea', 'jam'],
  };
  const lines = (change) => clean.replace(/.+/g, change);
  const headless = clean.slice(clean.indexOf('\n') + 1);

  test.each(RESAVED)('with %s', (_, resave) => expect(read(resave(clean), MAP)).toEqual(expected));

  test.each([
    ['no header', headless],
    ['names of its own', `who,what,stars\n${headless}`],
    ['tabs', clean.replaceAll(',', '\t')],
    ['blanks', clean.replaceAll(',', '   ')],
    ['double colons', headless.replaceAll(',', '::')],
    ['semicolons and decimal commas', clean.replaceAll(',', ';').replaceAll('.', ',')],
    ['thousands', clean.replaceAll(',', ';').replaceAll('.', ',').replace('1250', '1.250')],
    ['quoted decimal commas', clean.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ['quoted cells', clean.replace(/[^,\n]+/g, '"$&"')],
    ['padded cells', clean.replaceAll(',', ' , ')],
    ['a title', `Ratings, March\n\n${clean}`],
    ['a padded title and empty rows', `Ratings,,\n,,\n${lines('$&\n,,')}`],
    ["Excel's hint", `sep=;\n${clean.replaceAll(',', ';')}`],
    ['comments', `# made today\n%another\n${lines('$&\n# note')}`],
    ['an extra column', lines((line, at) => `${line},${at ? '"a, b"' : 'note'}`)],
    [
      'a column before the value',
      clean.replace(/,(?=[\d.]+$)/gm, ',99,').replace('rating', 'time,rating'),
    ],
    ["pandas' row numbers", lines((line, at) => `${at || ''},${line}`)],
    ['a record number', lines((line, at) => `${at || 'id'},${line}`)],
    ['a margin', lines(',,$&,')],
  ])('with %s', (_, text) => expect(read(text, MAP)).toEqual(expected));

  test('in a code page', () => {
    const bytes = Buffer.from(clean.replaceAll('tea', '\x80'), 'latin1');
    const western = { ...expected, colIds: ['€', 'jam'] };
    expect(warningsOf(() => expect(read(bytes, MAP)).toEqual(western))).toEqual([
      expect.stringMatching(/Windows-1252/),
    ]);
    expect(read(bytes, { ...MAP, encoding: 'windows-1251' }).rowIds).toEqual(['Zoл', 'Bob']);
    const mixed = Buffer.concat([Buffer.from(clean), Buffer.from('Ren\xe9,tea,1', 'latin1')]);
    expect(() => read(mixed, MAP)).toFailWith(
      'PARSE',
      /'Zoë' is UTF-8, but 'René' is not\. Pass encoding/,
    );
  });
});

test.each([
  [
    'an edge list',
    '# Nodes: 2\n# From\tTo\n0\t1\n1\t0\n',
    undefined,
    [
      [0, 1],
      [1, 0],
    ],
  ],
  [
    'mixed blanks and a remark',
    '0 1\t2 # heavy\n  1\t0 3\n',
    undefined,
    [
      [0, 2],
      [3, 0],
    ],
  ],
  ['a time and no value', 'src,dst,timestamp\n0,1,99\n', undefined, [[0, 1]]],
  ['a key before the ids, and no value', 'edge_id,src,dst\n7,0,1\n', undefined, [[0, 1]]],
  ['text before the ids, and no value', 'kind,src,dst\nroad,0,1\n', undefined, [[0, 1]]],
  ['a fourth column', '0,1,2,99\n0,1,3,98\n', undefined, [[0, 5]]],
  ['ids saved as floats', '0.0 1.000000000000000000e+00 2\n', undefined, [[0, 2]]],
  ['columns by name', 'w,b,a\n2,1,0\n', { columns: ['A', 'b', 'w'] }, [[0, 2]]],
  ['columns by position', '2,1,0,x\n', { columns: [2, 1] }, [[0, 1]]],
  ['a numeric header', '0,1,2\n0,1,5\n', { header: true }, [[0, 5]]],
  ['skipped lines', '2 2 1\n0 1 5\n', { skipLines: 1, shape: [1, 3] }, [[0, 5, 0]]],
  ['a decimal point', '0;0;1.234\n0;1;1,234\n', { decimal: '.' }, [[1.234, 1234]]],
  ['a decimal comma', '0;0;1.234\n0;1;1,234\n', { decimal: ',' }, [[1234, 1.234]]],
  ['a mark that a later line settles', '0;0;1.234\n0;1;0.5\n', undefined, [[1.234, 0.5]]],
  ['a header alone', 'row,col,value\n', { shape: [1, 1] }, [[0]]],
])('reads %s', (_, text, options, cells) => expect(read(text, options)).toEqual({ cells }));

test.each([
  [1, /no records/, ''],
  [1, /Use mmread/, '%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1\n'],
  [1, /at least 2 cells.*delimiter/, '0~1~2\n'],
  [2, /row index, found "u7"\. Pass ids: 'map'/, 'user,item,rating\nu7,tea,4\n'],
  [2, /column index, found "-1"/, '0,1,2\n0,-1,2\n'],
  [2, /row index, found "1\.23457E\+11"/, '0,1,2\n1.23457E+11,1,2\n'],
  [2, /row index, found "1\.000"/, '0;1;2\n1.000;1;2\n'],
  [2, /row index, found "#N\/A"/, '0,1,2\n#N/A,1,2\n'],
  [1, /index below 1, found 1/, '0,1,2\n', { shape: [1, 1] }],
  [1, /value, found "n\/a"/, 'a,b,n/a\nc,d,1\ne,f,2\n', MAP],
  [2, /value, found "x"/, 'user,item,rating\na,b,x\nc,d,1\ne,f,2\n', MAP],
  [2, /column id is empty/, '0,1,2\n0,,2\n'],
  [2, /expected 3 cells, found 4/, 'user,item,rating\n0,1,4,5\n'],
  [3, /expected 3 cells, found 2/, '0,1,2\n0,1,2\n0,1'],
  [1, /"1\.234" may be decimal .* Pass decimal/, '0;1;1.234\n'],
  [1, /"1,234" may be decimal .* Pass decimal/, '0\t1\t1,234\n'],
  [2, /another decimal mark/, '0;1;0.5\n0;1;0,5\n'],
  [1, /Pass delimiter/, 'a b 4,5\nc d 3,5\n', MAP],
  [1, /Pass header/, 'alice,bob\ncarol,dave\n', MAP],
  [1, /Pass columns/, 'item,user,rating\n0,1,2\n'],
  [1, /Pass columns/, 'id,a,b,c\n0,1,2,3\n'],
  [1, /whether 'stars' holds the values\. Pass columns/, 'stars,user,item\n4.5,0,1\n'],
  [1, /whether 'stars' holds the values/, 'user,stars,item\nann,4,tea\n', MAP],
  [1, /whether 'paid' holds the values/, 'paid,from,to\n9,0,1\n'],
  [1, /Pass header/, 'A1,B7,5\n2,3,3\n4,6,4\n', MAP],
  [1, /column named 'z'/, 'a,b,c\n0,1,2\n', { columns: ['a', 'z'] }],
  [2, /Pass comment/, 'a,b,1\n#tag,b,2\n', MAP],
  [2, /never closed/, 'a,b,1\n"c,d,2\n', MAP],
  [2, /quote opens here/, 'a,b,1\n"c,d,2\n"e",f,3\n', MAP],
])('refuses line %i: %s', (line, pattern, text, options = undefined) => {
  expectRefusal(() => read(text, options), line, pattern);
});

test('the options that errors name settle the matter', () => {
  expect(read('alice,bob\ncarol,dave\n', { ...MAP, header: false }).rowIds).toEqual([
    'alice',
    'carol',
  ]);
  expect(read('a,b,1\n#tag,b,2\n', { ...MAP, comment: '' }).rowIds).toEqual(['a', '#tag']);
  expect(read('a,b,1\n#tag,b,2\n', { ...MAP, comment: '#' }).rowIds).toEqual(['a']);
  expect(read('a b 4,5\n', { ...MAP, delimiter: ' ' }).cells).toEqual([[4.5]]);
});

test('sparse ids stay as written, and long integers keep their digits if all are whole', () => {
  const matrixOf = (text) => readTriplets(Buffer.from(text)).matrix;
  const A = matrixOf(`${2 ** 40},1,${2n ** 53n + 1n}\n`);
  expect([A.shape, A.data]).toEqual([[2 ** 40 + 1, 2], BigInt64Array.of(2n ** 53n + 1n)]);
  expect([...matrixOf(`0,1,${2n ** 53n + 1n}\n0,1,0.5\n`).data]).toEqual([2 ** 53, 0.5]);
});

test('every format and real dtype reads back', () => {
  forAll(
    arrays({ special: true }).filter(({ dtype }) => !model.isComplex(dtype)),
    (spec) => {
      const [A, expected] = realize(spec);
      const file = scratch(spec.wide ? 'a.tsv' : 'a.csv');
      writeTriplets(file, A);
      model.expectMatrix(readTriplets(file, { dtype: A.dtype, shape: A.shape }).matrix, expected);
      expect(fs.readFileSync(file, 'utf8')).toMatch(
        spec.wide ? /^row\tcol\tvalue\n/ : /^row,col,value\n/,
      );
    },
  );
  const data = Float64Array.from(HARD_DOUBLES);
  writeTriplets(scratch('a.csv'), new CooArray({ data, coords: [[...data.keys()]] }));
  expect(readTriplets(scratch('a.csv')).matrix.data).toEqual(data);
});

test('labels with quotes and line ends come back across blocks and threads', async () => {
  const A = largeMatrix(20_000, 6).toCoo();
  const file = scratch('large.csv');
  const labels = (name) => model.range(A.shape[0]).map(name);
  const colIds = labels((j) => `#é${j}`);
  for (const rowIds of [labels((i) => `u${i}`), labels((i) => `"u"\r\n1,2,3\n${i}`)]) {
    writeTriplets(file, A, { rowIds, colIds });
    const result = await readTripletsAsync(file, MAP);
    const { row, col, data } = result.matrix;
    const isSame = (value, k) =>
      value === data[k] &&
      result.rowIds[row[k]] === rowIds[A.row[k]] &&
      result.colIds[col[k]] === colIds[A.col[k]];
    expect([data.length, result.rowIds.length, A.data.every(isSame)]).toEqual([
      A.nnz,
      A.shape[0],
      true,
    ]);
    fs.appendFileSync(file, 'a,b,c\n');
    const line = 2 + A.nnz * rowIds[0].split('\n').length;
    expectRefusal(() => readTriplets(file, MAP), line, /large\.csv, line/);
  }
});

test.each(['.', '-', 'e', '1'])('%s cannot separate numbers', (delimiter) => {
  const write = () => writeTriplets(scratch('a.csv'), CooArray.from([[-1.5e-30]]), { delimiter });
  expect(write).toFailWith('ARGUMENT', /delimiter/);
});

test('labels that look like formulas are written as text, and come back unchanged', () => {
  const file = scratch('formulas.csv');
  const rowIds = ['=1+1', '@home', '+x', '-y', '-5'];
  const A = CooArray.from(rowIds.map(() => [2]));
  writeTriplets(file, A, { rowIds, colIds: ['c'] });
  expect(fs.readFileSync(file, 'utf8')).toBe(
    'row,col,value\n" =1+1",c,2\n" @home",c,2\n" +x",c,2\n" -y",c,2\n-5,c,2\n',
  );
  expect(readTriplets(file, MAP).rowIds).toEqual(rowIds);
});
