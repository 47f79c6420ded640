// scripts/make-sklearn-reference.py makes the reference values.
'use strict';

const { CsrArray } = require('nonzero');
const ml = require('nonzero/ml');
const { expectClose } = require('../support/reference');
const { inputs, models } = require('./sklearn-reference.json');

const reloaded = (model, options) => model.constructor.fromJSON(JSON.stringify(model), options);

describe.each(models)('$name $options', ({ name, options, input, result, learnt }) => {
  const expectReference = (actual) =>
    expect(CsrArray.fromTriplets(result).allClose(actual, { rtol: 1e-9, atol: 1e-10 })).toBe(true);

  test("gives scikit-learn's numbers", () => {
    const model = new ml[name](options);
    const once = ['matrix', 'signed'].includes(input) ? inputs[input] : inputs[input].values();
    expectReference(model.fitTransform(once));
    expectReference(model.transform(inputs[input]));
    for (const [property, value] of Object.entries(learnt))
      expectClose(model[property], value, 1e-9);
  });

  test('round-trips through JSON, fitted or not', () => {
    const model = reloaded(new ml[name](options)).fit(inputs[input]);
    expectReference(reloaded(model).transform(inputs[input]));
    expect(reloaded(model).toJSON()).toEqual(model.toJSON());
    expect(() => ml[name].fromJSON({ ...model.toJSON(), version: 2 })).toFailWith(
      'PARSE',
      /version/,
    );
  });
});

test('JSON of version 1 keeps opening', () => {
  const saved =
    '{"type":"nonzero.Bm25Transformer","version":1,"options":{"k1":1,"b":0},"state":{"weights":[2,3],"meanLength":4}}';
  expect(
    ml.Bm25Transformer.fromJSON(saved)
      .transform([[1, 3]])
      .toArray(),
  ).toEqual([[2, 4.5]]);
  for (const wrong of ['{', '[]', saved.replace('Bm25', 'Tfidf')])
    expect(() => ml.Bm25Transformer.fromJSON(wrong)).toFailWith('PARSE');
});

test('BM25 follows its formula', () => {
  const counts = [
    [2, 1, 0],
    [0, 0, 0],
    [1, 0, 5],
  ];
  const weight = (count, length, df) =>
    (Math.log(1 + (3 - df + 0.5) / (df + 0.5)) * count * 2.2) /
    (count + 1.2 * (0.25 + (0.75 * length) / 3));
  const expected = [
    [weight(2, 3, 2), weight(1, 3, 1), 0],
    [0, 0, 0],
    [weight(1, 6, 2), 0, weight(5, 6, 1)],
  ];
  const model = new ml.Bm25Transformer().fit(counts);
  expectClose(reloaded(model).transform(counts), expected, 1e-12);
  const single = model.transform(CsrArray.from(counts, { dtype: 'float32' }));
  expect([single.dtype, single.allClose(expected)]).toEqual(['float32', true]);
});

test('a tokenizer of its own is asked for again after JSON', () => {
  const tokenizer = (text) => text.split('|');
  const model = new ml.CountVectorizer({ tokenizer, dtype: 'uint8' }).fit(['a b|__proto__']);
  expect(() => reloaded(model)).toFailWith('ARGUMENT', /tokenizer/);
  expect(reloaded(model, { tokenizer }).transform(['A B|a b|c|__proto__']).data).toEqual(
    Uint8Array.of(1, 2),
  );
});

test('a fit that fails leaves what was learnt before', () => {
  const model = new ml.CountVectorizer({ dtype: 'uint8' }).fit(['old']);
  expect(() => model.fit(['new '.repeat(300)])).toFailWith('DTYPE');
  expect(model.featureNames).toEqual(['old']);
});

test('weights from Python need no fit, and scaling can be undone', () => {
  expect(new ml.TfidfTransformer({ idf: [2, 3], norm: null }).transform([1, 1]).toArray()).toEqual([
    [2, 3],
  ]);
  const scaler = new ml.StandardScaler({ scale: [2, 4] });
  expect(scaler.inverseTransform(scaler.transform([[1, 1]])).toArray()).toEqual([[1, 1]]);
  expect(
    new ml.DictVectorizer({ featureNames: ['b', 'a=x'] })
      .transform([new Map([['a', 'x']])])
      .toArray(),
  ).toEqual([[0, 1]]);
});

test('labels are one feature, and unknown ones can be ignored', () => {
  const encoder = new ml.OneHotEncoder({ handleUnknown: 'ignore' }).fit([
    'b',
    NaN,
    'a',
    'constructor',
  ]);
  expect(reloaded(encoder).categories).toEqual([['a', 'b', 'constructor', null]]);
  expect(encoder.transform(['b', 'toString']).toArray()).toEqual([
    [0, 1, 0, 0],
    [0, 0, 0, 0],
  ]);
});

test.each([
  ...[
    'CountVectorizer',
    'DictVectorizer',
    'OneHotEncoder',
    'TfidfTransformer',
    'Bm25Transformer',
    'MaxAbsScaler',
    'StandardScaler',
    'TruncatedSvd',
  ].map((name) => [
    'ARGUMENT',
    new RegExp(`${name} is not fitted`),
    () => new ml[name]().transform([]),
  ]),
  ...['TfidfTransformer', 'Bm25Transformer', 'MaxAbsScaler', 'StandardScaler', 'TruncatedSvd'].map(
    (name) => [
      'SHAPE',
      /3 columns/,
      () => new ml[name]().fit(CsrArray.from(inputs.signed).abs()).transform([[1, 2]]),
    ],
  ),
  ['SHAPE', /2 features/, () => new ml.OneHotEncoder().fit(inputs.samples).transform([['red']])],
  [
    'ARGUMENT',
    /unknown category 'pink'/,
    () => new ml.OneHotEncoder().fit(['red']).transform(['pink']),
  ],
  ['ARGUMENT', /vocabulary is empty/, () => new ml.CountVectorizer().fit(['a', ''])],
  ['ARGUMENT', /after pruning/, () => new ml.CountVectorizer({ minDf: 2 }).fit(['aa', 'bb'])],
  ['ARGUMENT', /iterable/, () => new ml.CountVectorizer().fit('one document')],
  ['ARGUMENT', /string/, () => new ml.HashingVectorizer().transform([null])],
  ['ARGUMENT', /distinct/, () => new ml.CountVectorizer({ vocabulary: ['a', 'a'] })],
  ['ARGUMENT', /NaN/, () => new ml.StandardScaler().fit([[NaN]])],
])('bad input: %s %s', (kind, pattern, action) => {
  expect(action).toFailWith(kind, pattern);
});

test('sublinearTf keeps the digits of a tiny count', () => {
  const counts = CsrArray.from([[1e-8, 1]], { dtype: 'float32' });
  const model = new ml.TfidfTransformer({ sublinearTf: true, useIdf: false, norm: null });
  expectClose(model.fitTransform(counts).data, [1 + Math.log(1e-8), 1], 1e-6);
});

test('a fit whose JSON could not be read back is refused', () => {
  expect(() => new ml.Bm25Transformer().fit([[1, -4]])).toFailWith('ARGUMENT', /at least 0/);
  const huge = [
    [1e200, 0],
    [0, 3e200],
  ];
  expect(() => new ml.TruncatedSvd({ nComponents: 1 }).fit(huge)).toFailWith(
    'ARGUMENT',
    /overflows/,
  );
});
