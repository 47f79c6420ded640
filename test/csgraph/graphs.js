// Small graphs in every format beside a table of their weights, and large seeded ones.
'use strict';

const fc = require('fast-check');
const { CooArray, CsrArray } = require('nonzero');
const { FORMATS, realize } = require('../support/arrays');
const { range } = require('../support/model');

/** The formats that cannot tell a stored zero from a missing edge. */
const ZERO_IS_NO_EDGE = ['dia', 'bsr', 'dense'];

/** `weights[i][j]` is the sum of the entries at (i, j), or undefined where there is no edge. */
function realizeGraph({ format, dtype, shape, entries, wide }) {
  const weights = range(shape[0]).map(() => Array(shape[1]).fill(undefined));
  for (const [i, j, weight] of entries) weights[i][j] = (weights[i][j] ?? 0) + weight;
  const sparse = (built) => realize({ format: built, dtype, shape, entries, wide })[0];
  if (!ZERO_IS_NO_EDGE.includes(format)) return { G: sparse(format), weights };
  const G = format === 'dense' ? sparse('coo').toDense() : sparse(format);
  return { G, weights: weights.map((row) => row.map((weight) => weight || undefined)) };
}

/** Descriptions for `realizeGraph`, with loops, duplicates and zeros. */
function graphs({ least = 0, most = 9, maxNodes = 7, square = true } = {}) {
  const side = fc.integer({ min: 1, max: maxNodes });
  const shapes = square ? side.map((n) => [n, n]) : fc.tuple(side, side);
  const weight = fc.oneof(fc.integer({ min: least, max: most }), fc.constantFrom(0, 1, 2));
  return shapes.chain(([m, n]) =>
    fc.record({
      format: fc.constantFrom(...FORMATS, 'csr', 'dense'),
      dtype: fc.constantFrom('float64', 'float32', 'int16'),
      shape: fc.constant([m, n]),
      entries: fc.array(fc.tuple(fc.nat(m - 1), fc.nat(n - 1), weight), {
        maxLength: 2 * (m + n),
        size: 'max',
      }),
      wide: fc.boolean(),
    }),
  );
}

/** With `directed` false, each pair gets the lighter of its two weights. */
function asFollowed(weights, directed) {
  const lighter = (a, b) => (a === undefined || b < a ? b : a);
  return directed ? weights : weights.map((row, i) => row.map((w, j) => lighter(w, weights[j][i])));
}

/** Every path from `source` that repeats no node, as `{ nodes, length }`. */
function simplePaths(weights, source) {
  const paths = [{ nodes: [source], length: 0 }];
  for (const { nodes, length } of paths) {
    weights[nodes.at(-1)].forEach((weight, next) => {
      if (weight === undefined || nodes.includes(next)) return;
      paths.push({ nodes: [...nodes, next], length: length + weight });
    });
  }
  return paths;
}

/** The nodes that `source` reaches. */
function reachable(weights, source) {
  const seen = new Set([source]);
  for (const i of seen) weights[i].forEach((weight, j) => weight !== undefined && seen.add(j));
  return seen;
}

/** NaN if the path uses an edge that is missing. */
const lengthOf = (weights, path) =>
  Array.from(path.slice(1)).reduce((sum, node, k) => sum + weights[path[k]][node], 0);

function fromEdges(nodes, edges, dtype) {
  const [row, col, data] = [0, 1, 2].map((field) => edges.map((edge) => edge[field]));
  return CsrArray.fromTriplets({ row, col, data, shape: [nodes, nodes], dtype });
}

/** The stored entries of a CSR array, as `[i, j, value]`. */
function edgesOf(A) {
  const { row, col, data } = A.toCoo();
  return Array.from(data, (value, k) => [row[k], col[k], value]);
}

/** Uniform in [0, 1). */
function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** A graph whose low nodes have the most edges, with `weightOf(random, i, j)` on each. */
function largeGraph(nodes, edges, weightOf = (next) => next()) {
  const next = seeded(7);
  const draw = () => new Int32Array(edges).map(() => nodes * next() ** 2);
  const [row, col] = [draw(), draw()];
  const shape = [nodes, nodes];
  const pattern = new CooArray({ row, col, data: new Float64Array(edges), shape }).toCsr().toCoo();
  const data = pattern.data.map((_, k) => weightOf(next, pattern.row[k], pattern.col[k]));
  return pattern.withData(data).toCsr();
}

/** How many stored entries of a CSR array `holds(i, j, value)` is true for. */
function countEdges({ indptr, indices, data }, holds) {
  let count = 0;
  for (let i = 0; i + 1 < indptr.length; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) count += holds(i, indices[k], data[k]) ? 1 : 0;
  }
  return count;
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

module.exports = {
  realizeGraph,
  graphs,
  asFollowed,
  simplePaths,
  reachable,
  lengthOf,
  fromEdges,
  edgesOf,
  seeded,
  largeGraph,
  countEdges,
  sum,
};
