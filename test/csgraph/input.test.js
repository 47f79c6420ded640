// What every routine makes of odd, bad and very long graphs.
'use strict';

const fc = require('fast-check');
const { CooArray, CsrArray } = require('nonzero');
const g = require('nonzero/csgraph');
const { forAll } = require('../support/arrays');
const { inChildProcess, peakMegabytes } = require('../support/process');
const { fromEdges, graphs, realizeGraph } = require('./graphs');

/** These read the weights. */
const WEIGHTED = {
  shortestPath: (G) => g.shortestPath(G, { predecessors: true }),
  dijkstra: (G) => g.dijkstra(G, { directed: false }),
  bellmanFord: (G) => g.bellmanFord(G, { minOnly: true }),
  johnson: g.johnson,
  floydWarshall: g.floydWarshall,
  yen: (G) => g.yen(G, 0, -1, 3),
  reconstructPath: (G) => g.reconstructPath(G, Array(G.shape[0]).fill(-1)),
  constructDistMatrix: (G) =>
    g.constructDistMatrix(G, Array(G.shape[0]).fill(Array(G.shape[0]).fill(-1))),
  breadthFirstTree: (G) => g.breadthFirstTree(G, 0),
  depthFirstTree: (G) => g.depthFirstTree(G, 0),
  minimumSpanningTree: g.minimumSpanningTree,
  laplacian: g.laplacian,
  maximumFlow: (G) => g.maximumFlow(G, 0, -1),
  pageRank: g.pageRank,
  minWeightFullBipartiteMatching: g.minWeightFullBipartiteMatching,
};

const UNWEIGHTED = {
  hops: (G) => g.dijkstra(G, { unweighted: true, directed: false }),
  breadthFirstOrder: (G) => g.breadthFirstOrder(G, 0),
  depthFirstOrder: (G) => g.depthFirstOrder(G, 0, { directed: false }),
  weakComponents: g.connectedComponents,
  strongComponents: (G) => g.connectedComponents(G, { connection: 'strong' }),
  reverseCuthillMckee: g.reverseCuthillMckee,
  structuralRank: g.structuralRank,
  maximumBipartiteMatching: g.maximumBipartiteMatching,
};

const ROUTINES = { ...WEIGHTED, ...UNWEIGHTED, csgraphToDense: g.csgraphToDense };

const cycle = (weight, dtype) =>
  fromEdges(
    2,
    [
      [0, 1, weight],
      [1, 0, weight],
    ],
    dtype,
  );

describe.each(Object.keys(ROUTINES))('%s', (name) => {
  const run = ROUTINES[name];

  test('refuses what is not a graph', () => {
    expect(() => run({ shape: [2, 2] })).toFailWith('ARGUMENT');
    expect(() => run(CooArray.zeros([4]))).toFailWith('SHAPE', /2-D/);
    if (/Rank$|Matching$/.test(name) && name !== 'pageRank') return;
    expect(() => run(CsrArray.zeros([2, 3]))).toFailWith('SHAPE', /square.*\[n, n\]/);
  });

  test('survives any edit of the indices', () => {
    const edit = fc.tuple(fc.boolean(), fc.nat(), fc.constantFrom(-1, 0, 1, 2, 3, 5, 2 ** 31 - 1));
    forAll(graphs(), fc.array(edit, { maxLength: 3 }), (spec, edits) => {
      const { G } = realizeGraph({ ...spec, format: 'csr', wide: false });
      G.sumDuplicates();
      for (const [pointer, at, value] of edits) {
        const indices = pointer ? G.indptr : G.indices;
        indices[at % indices.length] = value;
      }
      let outcome = 'returned';
      try {
        run(G);
      } catch (error) {
        outcome = error.code;
      }
      expect(outcome).toMatch(/^returned$|^ERR_SPARSE_(STRUCTURE|ARGUMENT|INFEASIBLE)$/);
    });
  });
});

test.each(Object.keys(WEIGHTED))('%s refuses NaN and complex weights', (name) => {
  expect(() => WEIGHTED[name](cycle(NaN))).toFailWith(
    'ARGUMENT',
    /NaN on the edge from 0 to 1. Give/,
  );
  expect(() => WEIGHTED[name](cycle({ re: 1, im: 1 }))).toFailWith('DTYPE', /abs\(\)/);
});

test('a NaN is found wherever it is among the weights', () => {
  for (const [length, at] of [
    [13, 0],
    [13, 6],
    [13, 12],
    [300_001, 150_002],
    [300_001, 300_000],
  ]) {
    const indices = new Int32Array(length).map((_, k) => k);
    const data = new Float64Array(length).fill(1).fill(NaN, at, at + 1);
    const G = CsrArray.fromTriplets({ row: indices, col: indices, data });
    expect(() => g.dijkstra(G, { indices: 0 })).toFailWith('ARGUMENT', new RegExp(`from ${at} to`));
  }
});

test.each(Object.keys(UNWEIGHTED))('%s does not look at the weights', (name) => {
  for (const weight of [0, NaN, -1, true, 5n, { re: 0, im: 1 }]) {
    expect(UNWEIGHTED[name](cycle(weight))).toEqual(UNWEIGHTED[name](cycle(1)));
  }
});

test('a node out of range is named, with the range', () => {
  const G = cycle(1);
  for (const node of [2, -3, 0.5, NaN]) {
    for (const use of [
      () => g.dijkstra(G, { indices: node }),
      () => g.breadthFirstOrder(G, node),
      () => g.depthFirstTree(G, node),
      () => g.yen(G, 0, node, 1),
      () => g.maximumFlow(G, node, 1),
      () => g.pathTo([-1, 0], 0, node),
    ]) {
      expect(use).toFailWith('INDEX', /a node from 0 to 1/);
    }
    expect(() => g.dijkstra(G, { indices: [0, node] })).toFailWith('INDEX');
  }
});

test('negative weights and cycles name the way out', () => {
  expect(() => g.dijkstra(cycle(-2))).toFailWith(
    'ARGUMENT',
    /-2 on the edge from 0 to 1. Use johnson/,
  );
  expect(() => g.johnson(cycle(-2))).toFailWith('NEGATIVE_CYCLE', /weighs -4.*Raise/);
  expect(() => g.johnson(cycle(-Infinity))).toFailWith('ARGUMENT', /-Infinity/);
});

test('an all-pairs result that cannot be held is refused at once', () => {
  const G = CsrArray.zeros([3e6, 3e6]);
  for (const search of [g.shortestPath, g.dijkstra, g.bellmanFord, g.johnson, g.floydWarshall]) {
    expect(() => search(G)).toFailWith('TOO_LARGE', /indices.*minOnly/);
  }
  expect(() => g.csgraphToDense(G)).toFailWith('TOO_LARGE', /sparse/);
  expect(() => g.connectedComponents(CooArray.zeros([2 ** 31, 2 ** 31]))).toFailWith('TOO_LARGE');
});

test('bad options are refused', () => {
  const G = cycle(1);
  expect(() => g.dijkstra(G, { returnPredecessors: true })).toFailWith(
    'ARGUMENT',
    /'predecessors'/,
  );
  expect(() => g.dijkstra(G, { limit: -1 })).toFailWith('ARGUMENT', /limit/);
  expect(() => g.shortestPath(G, { method: 'djikstra' })).toFailWith('ARGUMENT', /'dijkstra'/);
  expect(() => g.connectedComponents(G, { connection: 'stong' })).toFailWith(
    'ARGUMENT',
    /'strong'/,
  );
  expect(() => g.yen(G, 0, 1, 0)).toFailWith('ARGUMENT', /k/);
});

test('a graph without nodes gives empty results', () => {
  const G = CsrArray.zeros([0, 0]);
  for (const search of [g.shortestPath, g.dijkstra, g.bellmanFord, g.johnson, g.floydWarshall]) {
    expect(search(G, { predecessors: true }).distances.shape).toEqual([0, 0]);
    expect(search(G, { minOnly: true }).sources).toHaveLength(0);
  }
  expect([
    UNWEIGHTED.weakComponents(G).count,
    UNWEIGHTED.strongComponents(G).count,
    g.structuralRank(G),
  ]).toEqual([0, 0, 0]);
  expect([g.minimumSpanningTree(G).shape, g.laplacian(G).shape]).toEqual([
    [0, 0],
    [0, 0],
  ]);
  for (const run of [g.pageRank, g.reverseCuthillMckee, g.maximumBipartiteMatching])
    expect(run(G)).toHaveLength(0);
  expect(g.minWeightFullBipartiteMatching(G).row).toHaveLength(0);
});

test('a path of ten million nodes needs no deep stack', () => {
  const n = 1e7;
  const found = inChildProcess(({ CsrArray: Csr }) => {
    const graph = require('nonzero/csgraph');
    const nodes = 1e7;
    const counting = (length, of) => new Int32Array(length).map((_, k) => of(k));
    const indices = counting(nodes - 1, (k) => k + 1);
    const indptr = counting(nodes + 1, (k) => Math.min(k, nodes - 1));
    const data = new Float64Array(nodes - 1).fill(2).fill(1, 0, 1);
    const G = new Csr({ data, indices, indptr, shape: [nodes, nodes] });
    const { distances, predecessors } = graph.dijkstra(G, { indices: 0, predecessors: true });
    // Row i may take column i or i + 1, and the last row only column 0: one path through them all.
    const ladder = new Csr({
      data: new Float64Array(2 * nodes - 1),
      indices: counting(2 * nodes - 1, (k) => (k === 2 * nodes - 2 ? 0 : (k + 1) >> 1)),
      indptr: counting(nodes + 1, (k) => Math.min(2 * k, 2 * nodes - 1)),
    });
    return {
      lengths: [
        distances.at(-1),
        graph.bellmanFord(G, { indices: 0 }).distances.at(-1),
        graph.yen(G, 0, -1, 2).distances[0],
      ],
      nodes: [
        graph.pathTo(predecessors, 0, -1).length,
        graph.breadthFirstOrder(G, 0).order.length,
        graph.depthFirstTree(G, 0).nnz + 1,
        graph.connectedComponents(G, { connection: 'strong' }).count,
        graph.minimumSpanningTree(G).nnz + 1,
        graph.reverseCuthillMckee(G).length,
        graph.structuralRank(ladder),
        graph.minWeightFullBipartiteMatching(ladder).row.length,
      ],
      ones: [graph.connectedComponents(G).count, graph.maximumFlow(G, 0, -1).value],
    };
  });
  expect(found).toEqual({
    lengths: Array(3).fill(2 * n - 3),
    nodes: Array(8).fill(n),
    ones: [1, 1],
  });
});

test('memory follows the size of the graph, also around a hub', () => {
  const peak = peakMegabytes(({ CsrArray: Csr }) => {
    const graph = require('nonzero/csgraph');
    const col = new Int32Array(300_000).map((_, k) => k);
    const shape = [col.length, col.length];
    const G = Csr.fromTriplets({ row: col.map(() => 0), col, data: col.map((k) => k % 97), shape });
    for (const search of [graph.dijkstra, graph.bellmanFord, graph.floydWarshall]) {
      search(G, { indices: [0, 1], directed: false });
    }
    graph.yen(G, 1, 2, 5, { directed: false });
    graph.maximumFlow(G, 0, 1);
    for (const run of [graph.minimumSpanningTree, graph.laplacian, graph.pageRank]) run(G);
    for (const run of [graph.reverseCuthillMckee, graph.structuralRank]) run(G);
  });
  expect(peak).toBeLessThan(400);
});
