'use strict';

const fc = require('fast-check');
const { CsrArray, getNumThreads, setNumThreads } = require('nonzero');
const { partition } = require('nonzero/csgraph');
const { disguised, poisson, build, list, uniform } = require('../linalg/systems');

function expectValid(G, parts, { labels, cut }) {
  const sizes = Array(parts).fill(0);
  for (const label of labels) sizes[label]++;
  const least = Math.min(...sizes);
  expect(sizes).toHaveLength(parts);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(Math.max(least + 1, 1.03 * least));
  const across = new Set();
  G.forEach(
    (_, i, j) => labels[i] !== labels[j] && across.add(`${Math.min(i, j)} ${Math.max(i, j)}`),
  );
  expect(cut).toBe(across.size);
}

test('any graph gets parts of equal size, and its cut is counted', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 900 }), fc.nat(1e5), (n, seed) => {
      const random = uniform(seed);
      const pick = () => Math.floor(n * random() ** (1 + (seed % 5)));
      const G = build(n, (add) => list(Math.floor(3 * n * random()), () => add(pick(), pick(), 1)));
      const parts = 1 + Math.floor(n * random() ** 6);
      expectValid(G, parts, partition(G, { parts, seed }));
    }),
  );
});

test.each([
  [[80, 80], 2, 80],
  [[80, 80], 16, 480],
  [[90, 60], 6, 210],
  [[20, 20, 20], 8, 1200],
  [[5000], 7, 6],
])('a grid of %j in %i parts is cut nearly as well as by planes', (shape, parts, planes) => {
  const G = disguised(poisson(...shape), 1, { symmetric: true }).matrix;
  const found = partition(G, { parts });
  expectValid(G, parts, found);
  expect(found.cut).toBeLessThanOrEqual(1.3 * planes);
});

test('the seed alone decides the parts', () => {
  const [G, threads] = [poisson(50, 50), getNumThreads()];
  const first = partition(G, { parts: 9, seed: 4 });
  try {
    setNumThreads(threads + 3);
    expect(partition(G, { parts: 9, seed: 4 })).toEqual(first);
  } finally {
    setNumThreads(threads);
  }
  expect(partition(G, { parts: 9, seed: 5 })).not.toEqual(first);
});

test('bad input is refused', () => {
  for (const options of [undefined, { parts: 0 }, { parts: 1.5 }, { parts: 5 }]) {
    expect(() => partition(poisson(4), options)).toFailWith('ARGUMENT', /parts/);
  }
  expect(() => partition(CsrArray.zeros([2, 3]), { parts: 2 })).toFailWith('SHAPE');
  expect(partition(CsrArray.zeros([0, 0]), { parts: 1 }).labels).toHaveLength(0);
});
