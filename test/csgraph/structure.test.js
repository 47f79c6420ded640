'use strict';

const fc = require('fast-check');
const { CsrArray } = require('nonzero');
const csgraph = require('nonzero/csgraph');
const { LinearOperator } = require('nonzero/linalg');
const { expectTrueFlags, forAll } = require('../support/arrays');
const { range } = require('../support/model');
const {
  asFollowed,
  countEdges,
  edgesOf,
  fromEdges,
  graphs,
  largeGraph,
  reachable,
  realizeGraph,
  seeded,
  sum,
} = require('./graphs');

const { connectedComponents, laplacian, minimumSpanningTree, reverseCuthillMckee } = csgraph;

describe.each(['breadth', 'depth'])('%s-first search', (strategy) => {
  function plainSearch(weights, start, directed) {
    const nodes = range(weights.length);
    const neighbours = (i) => [
      ...nodes.filter((j) => weights[i][j] !== undefined),
      ...nodes.filter((j) => !directed && weights[j][i] !== undefined),
    ];
    const order = [start];
    const predecessors = nodes.map(() => -1);
    const expand = (i) => {
      for (const j of neighbours(i)) {
        if (order.includes(j)) continue;
        order.push(j);
        predecessors[j] = i;
        if (strategy === 'depth') expand(j);
      }
    };
    for (const i of order) expand(i);
    return { order: Int32Array.from(order), predecessors: Int32Array.from(predecessors) };
  }

  test('gives the order and the tree of the textbook', () => {
    forAll(graphs({ least: -3 }), fc.nat(), fc.boolean(), (spec, pick, directed) => {
      const { G, weights } = realizeGraph(spec);
      const start = pick % weights.length;
      const expected = plainSearch(weights, start, directed);
      expect(csgraph[`${strategy}FirstOrder`](G, start, { directed })).toEqual(expected);
      const lighter = asFollowed(weights, directed);
      const edges = [...expected.predecessors].flatMap((i, j) =>
        i < 0 ? [] : [[i, j, lighter[i][j]]],
      );
      const tree = csgraph[`${strategy}FirstTree`](G, start, { directed });
      expect(edgesOf(tree)).toEqual(edges.sort((a, b) => a[0] - b[0]));
      expectTrueFlags(tree);
    });
  });
});

describe('connectedComponents', () => {
  test('joins the nodes that reach each other', () => {
    const connections = fc.constantFrom('weak', 'strong');
    forAll(graphs({ maxNodes: 9 }), fc.boolean(), connections, (spec, directed, connection) => {
      const { G, weights: stored } = realizeGraph(spec);
      const strong = directed && connection === 'strong';
      const weights = asFollowed(stored, strong);
      const nodes = range(weights.length);
      const reached = nodes.map((i) => reachable(weights, i));
      const { count, labels } = connectedComponents(G, { directed, connection });
      expect(nodes.map((i) => nodes.map((j) => labels[i] === labels[j]))).toEqual(
        nodes.map((i) => nodes.map((j) => reached[i].has(j) && reached[j].has(i))),
      );
      const firsts = [...new Set(labels)];
      expect(strong ? firsts.sort((a, b) => a - b) : firsts).toEqual(range(count));
    });
  });

  test('orders the strong components of a large graph, the largest of which a search confirms', () => {
    const G = largeGraph(50_000, 120_000);
    const { labels } = connectedComponents(G, { connection: 'strong' });
    expect(countEdges(G, (i, j) => labels[i] < labels[j])).toBe(0);
    const [ahead, behind] = [G, G.T].map((A) => new Set(csgraph.breadthFirstOrder(A, 0).order));
    const wrong = labels.filter(
      (label, i) => (label === labels[0]) !== (ahead.has(i) && behind.has(i)),
    );
    expect(wrong).toHaveLength(0);
  });
});

describe('minimumSpanningTree', () => {
  /** A stable sort, and then each edge that joins two trees. */
  function kruskal(nodes, edges) {
    const parents = range(nodes);
    const root = (node) => {
      while (parents[node] !== node) node = parents[node] = parents[parents[node]];
      return node;
    };
    const joins = ([i, j]) => root(i) !== root(j) && (parents[root(i)] = root(j)) >= 0;
    const chosen = new Set(edges.toSorted((a, b) => a[2] - b[2]).filter(joins));
    return edges.filter((edge) => chosen.has(edge));
  }

  test("picks the edges of Kruskal's algorithm", () => {
    forAll(graphs({ least: -3, maxNodes: 9 }), (spec) => {
      const { G, weights } = realizeGraph(spec);
      const edges = weights.flatMap((row, i) =>
        row.flatMap((w, j) => (w === undefined ? [] : [[i, j, w]])),
      );
      const tree = minimumSpanningTree(G);
      expect(edgesOf(tree)).toEqual(kruskal(weights.length, edges));
      expectTrueFlags(tree);
    });
  });

  test.each([1, 4, 1e9])('does so on a large graph with %d different weights', (levels) => {
    const G = largeGraph(10_000, 30_000, (next) => Math.floor(levels * next()));
    const tree = minimumSpanningTree(G);
    expect(edgesOf(tree).join(';')).toBe(kruskal(10_000, edgesOf(G)).join(';'));
    expect(tree.nnz).toBe(10_000 - connectedComponents(G).count);
  });

  test('uses an infinite edge if it has to', () => {
    const edges = [
      [0, 1, Infinity],
      [1, 2, -Infinity],
    ];
    expect(edgesOf(minimumSpanningTree(fromEdges(3, edges)))).toEqual(edges);
  });
});

describe('laplacian', () => {
  test('as an operator has the products of the array', () => {
    const [G, x] = [
      [
        [0, 2, 1],
        [0, 0, 3],
        [4, 0, 0],
      ],
      [1, -2, 5],
    ];
    for (const options of [{}, { normed: true }, { useOutDegree: true }, { symmetrized: true }]) {
      const [L, operator] = ['array', 'operator'].map((form) => laplacian(G, { ...options, form }));
      expect(operator).toBeInstanceOf(LinearOperator);
      expect([operator.matvec(x), operator.rmatvec(x)]).toEqual([L.matvec(x), L.rmatvec(x)]);
    }
    expect(() => laplacian(G, { form: 'lo' })).toFailWith('ARGUMENT', /form/);
  });

  test('follows its definition under every option', () => {
    const options = fc.record({
      normed: fc.boolean(),
      useOutDegree: fc.boolean(),
      symmetrized: fc.boolean(),
    });
    forAll(graphs(), options, (spec, { normed, useOutDegree, symmetrized }) => {
      const { G, weights } = realizeGraph(spec);
      const nodes = range(weights.length);
      const stored = (i, j) => (i === j ? 0 : (weights[i][j] ?? 0));
      const a = (i, j) => stored(i, j) + (symmetrized ? stored(j, i) : 0);
      const degrees = nodes.map((i) => sum(nodes.map((j) => (useOutDegree ? a(i, j) : a(j, i)))));
      const roots = degrees.map((degree) => (normed && Math.sqrt(degree)) || 1);
      const cell = (i, j) => ((i === j ? degrees[i] : 0) - a(i, j)) / roots[i] / roots[j];
      const found = laplacian(G, { normed, useOutDegree, symmetrized, returnDiag: true });
      expect(found.laplacian.toArray()).toEqual(
        nodes.map((i) => nodes.map((j) => expect.closeTo(cell(i, j), 12))),
      );
      expect([...found.diagonal]).toEqual(normed ? roots : degrees);
      expectTrueFlags(found.laplacian);
    });
  });

  test('keeps the place of a zero edge, and takes a dtype that holds the result', () => {
    const G = fromEdges(
      2,
      [
        [0, 1, 0],
        [1, 0, 200],
      ],
      'uint8',
    );
    expect(edgesOf(laplacian(G))).toEqual([
      [0, 0, 200],
      [0, 1, 0],
      [1, 0, -200],
      [1, 1, 0],
    ]);
    expect(laplacian(G, { dtype: 'int16' }).data).toEqual(Int16Array.of(200, 0, -200, 0));
    expect(() => laplacian(G, { dtype: 'uint8' })).toFailWith('DTYPE');
  });

  test('refuses what would give NaN', () => {
    expect(() =>
      laplacian(
        [
          [0, -1],
          [0, 0],
        ],
        { normed: true },
      ),
    ).toFailWith('ARGUMENT', /degree.*node 1/);
    expect(() => laplacian(fromEdges(2, [[0, 1, Infinity]]))).toFailWith('ARGUMENT', /Infinity/);
  });
});

describe('reverseCuthillMckee', () => {
  test('is the reverse of a search by rising degree', () => {
    forAll(graphs({ maxNodes: 9 }), (spec) => {
      const { G, weights } = realizeGraph(spec);
      const neighbours = asFollowed(weights, false).map((row, i) =>
        range(row.length).filter((j) => j !== i && row[j] !== undefined),
      );
      const byDegree = (nodes) =>
        nodes.toSorted((a, b) => neighbours[a].length - neighbours[b].length);
      const order = byDegree(range(weights.length)).flatMap((start) => {
        const component = new Set([start]);
        for (const i of component) byDegree(neighbours[i]).forEach((j) => component.add(j));
        return [...component];
      });
      expect([...reverseCuthillMckee(G)]).toEqual([...new Set(order)].reverse());
    });
  });

  test.each([false, true])(
    'recovers the band of a shuffled grid, with symmetricMode %s',
    (symmetricMode) => {
      const next = seeded(2);
      const keys = range(900).map(next);
      const name = range(900).sort((a, b) => keys[a] - keys[b]);
      const pairs = range(900).flatMap((i) =>
        [i % 30 ? [[i, i - 1]] : [], i >= 30 ? [[i, i - 30]] : []].flat(),
      );
      const G = fromEdges(
        900,
        pairs.flatMap(([i, j]) => [
          [name[i], name[j], 1],
          [name[j], name[i], 1],
        ]),
      );
      const order = reverseCuthillMckee(G, { symmetricMode });
      expect(countEdges(G, (i, j) => Math.abs(order.indexOf(i) - order.indexOf(j)) > 30)).toBe(0);
    },
  );
});

describe('dense graphs', () => {
  const cells = [
    [0, 1e-300, NaN],
    [Infinity, -Infinity, 7],
    [0, 0, 0],
  ];
  const values = (options) => [...csgraph.csgraphFromDense(cells, options).data];

  test('have no edge where a cell is null', () => {
    expect(values()).toEqual([1e-300, 7]);
    expect(values({ nullValue: 7 })).toEqual([0, 1e-300, 0, 0, 0]);
    expect(values({ nanNull: false })).toEqual([1e-300, NaN, 7]);
    expect(values({ infinityNull: false })).toEqual([1e-300, Infinity, -Infinity, 7]);
    expect(values({ nullValue: NaN, nanNull: false })).toEqual([0, 1e-300, 7, 0, 0, 0]);
    expect(values({ nullValue: null, nanNull: false, infinityNull: false })).toEqual(cells.flat());
    const single = { data: Float32Array.of(0.1), shape: [1, 1] };
    expect(csgraph.csgraphFromDense(single, { nullValue: 0.1 }).nnz).toBe(0);
    expect(() => csgraph.csgraphFromDense(CsrArray.from([[1]]))).toFailWith('ARGUMENT', /dense/);
  });

  test('keep a tiny weight as an edge, also through strides', () => {
    expect([...csgraph.dijkstra(cells, { indices: 0 }).distances]).toEqual([0, 1e-300, 7]);
    const transposed = { data: Float64Array.from(cells.flat()), shape: [3, 3], stride: [1, 3] };
    expect([...csgraph.dijkstra(transposed, { indices: 1 }).distances]).toEqual([
      1e-300,
      0,
      Infinity,
    ]);
  });

  test('survive the round trip, zero edges included', () => {
    forAll(graphs({ least: -3 }), (spec) => {
      const { G, weights } = realizeGraph(spec);
      const D = csgraph.csgraphToDense(G, { nullValue: Infinity });
      expect(D.toArray()).toEqual(weights.map((row) => row.map((w) => w ?? Infinity)));
      const back = csgraph.csgraphFromDense(D, { nullValue: Infinity });
      expect(back.nnz).toBe(weights.flat().filter((w) => w !== undefined).length);
      expect(csgraph.csgraphToDense(back).toArray()).toEqual(
        weights.map((row) => row.map((w) => w ?? 0)),
      );
    });
  });
});
