'use strict';

const fc = require('fast-check');
const { CsrArray, setNumThreads } = require('nonzero');
const csgraph = require('nonzero/csgraph');
const { forAll, leavingUnchanged } = require('../support/arrays');
const { range } = require('../support/model');
const {
  asFollowed,
  countEdges,
  edgesOf,
  fromEdges,
  graphs,
  largeGraph,
  lengthOf,
  realizeGraph,
  seeded,
  simplePaths,
} = require('./graphs');

const { bellmanFord, constructDistMatrix, dijkstra, floydWarshall, johnson } = csgraph;
const { pathTo, reconstructPath, shortestPath, yen } = csgraph;

const SIGNED = ['bellmanFord', 'johnson', 'floydWarshall', 'shortestPath'];
const METHODS = ['dijkstra', ...SIGNED];

const asUnweighted = (weights) => weights.map((row) => row.map((w) => (w === undefined ? w : 1)));

function bruteDistances(weights, source) {
  const distances = weights.map(() => Infinity);
  for (const { nodes, length } of simplePaths(weights, source)) {
    distances[nodes.at(-1)] = Math.min(distances[nodes.at(-1)], length);
  }
  return distances;
}

function reachesNegativeCycle(weights, source) {
  return simplePaths(weights, source).some(({ nodes }) =>
    nodes.some((node, k) => lengthOf(weights, [...nodes.slice(k), node]) < 0),
  );
}

const hasNegativeCycle = (weights) => weights.some((_, i) => reachesNegativeCycle(weights, i));

describe.each(METHODS)('%s', (method) => {
  const options = fc.record({
    directed: fc.constantFrom(true, true, false),
    unweighted: fc.constantFrom(false, false, true),
    minOnly: fc.boolean(),
    limit: fc.constantFrom(Infinity, Infinity, 0, 3, 8),
    picks: fc.option(fc.array(fc.nat(), { maxLength: 3 }), { nil: undefined, freq: 2 }),
  });

  test.each(method === 'dijkstra' ? [0] : [0, -3])(
    'agrees with brute force from weight %d',
    (least) => {
      forAll(graphs({ least }), options, (spec, { picks, ...rest }) => {
        const { G, weights: stored } = realizeGraph(spec);
        const weights = asFollowed(rest.unweighted ? asUnweighted(stored) : stored, rest.directed);
        const indices = picks?.map((pick) => pick % weights.length);
        const sources = indices ?? range(weights.length);
        const run = () => csgraph[method](G, { ...rest, indices, predecessors: true });
        const checked = method === 'bellmanFord' ? sources : range(weights.length);
        if (checked.some((source) => reachesNegativeCycle(weights, source))) {
          expect(run).toFailWith('NEGATIVE_CYCLE');
          return;
        }
        const found = leavingUnchanged([G], run);
        const within = (distance) => (distance <= rest.limit ? distance : Infinity);
        const expected = sources.map((source) => bruteDistances(weights, source).map(within));
        const expectPath = (source, target, distance) => {
          expect(lengthOf(weights, pathTo(found.predecessors, source, target))).toBe(distance);
        };
        if (rest.minOnly) {
          const nearest = weights.map((_, j) => Math.min(...expected.map((row) => row[j])));
          expect([...found.distances]).toEqual(nearest);
          nearest.forEach((distance, j) => {
            expect(distance === Infinity ? [-1] : sources).toContain(found.sources[j]);
            if (distance < Infinity) expectPath(found.sources[j], j, distance);
          });
          return;
        }
        expect(found.distances.toArray()).toEqual(expected);
        expected.forEach((row, k) =>
          row.forEach((distance, j) => {
            if (distance < Infinity) expectPath(sources[k], j, distance);
            else if (least === 0) expect(found.predecessors.get(k, j)).toBe(-1);
          }),
        );
      });
    },
  );

  test('gives 1-D results for one number, and only the fields asked for', () => {
    const G = fromEdges(3, [
      [2, 0, 4],
      [2, 1, 1],
    ]);
    expect(csgraph[method](G, { indices: -1 })).toEqual({ distances: Float64Array.of(4, 1, 0) });
    expect(csgraph[method](G, { indices: [2] }).distances.shape).toEqual([1, 3]);
    expect(csgraph[method](G, { indices: [0, 2], minOnly: true })).toEqual({
      distances: Float64Array.of(0, 1, 0),
      sources: Int32Array.of(0, 2, 2),
    });
  });

  test('never crosses an infinite edge, and copes with extreme weights', () => {
    for (const [a, b] of [
      [Infinity, Infinity],
      [1, Infinity],
      [5e-324, 1e-323],
      [1e-300, 1e300],
      [1e308, 1.5e308],
    ]) {
      const found = csgraph[method](
        fromEdges(3, [
          [0, 1, a],
          [1, 2, b],
        ]),
        { predecessors: true },
      );
      expect(found.distances.toArray()[0]).toEqual([0, a, a + b]);
      expect(found.predecessors.get(0, 2)).toBe(a + b < Infinity ? 1 : -1);
    }
  });
});

test('shortestPath takes a method by its name or by its abbreviation', () => {
  const G = fromEdges(2, [[0, 1, -1]]);
  for (const method of ['auto', 'BF', 'J', 'FW', 'bellmanFord', 'johnson', 'floydWarshall']) {
    expect(shortestPath(G, { method }).distances.get(0, 1)).toBe(-1);
  }
  for (const method of ['D', 'dijkstra']) {
    expect(() => shortestPath(G, { method })).toFailWith('ARGUMENT', /negative/);
  }
});

describe('rounding', () => {
  test.each(SIGNED)('%s does not take a cycle of weight 0 for a negative one', (method) => {
    const next = seeded(3);
    for (let round = 0; round < 200; round++) {
      const [far, step] = [1000 * next(), next()];
      const G = fromEdges(4, [
        [0, 1, far],
        [1, 2, step],
        [2, 1, -step],
        [2, 3, 1],
      ]);
      const { distances, predecessors } = csgraph[method](G, { predecessors: true });
      expect(distances.get(0, 3)).toBeCloseTo(far + step + 1, 9);
      expect([...pathTo(predecessors, 0, 3)]).toEqual([0, 1, 2, 3]);
    }
  });

  test('bellmanFord goes on past a node whose improvement is rounded away', () => {
    const G = fromEdges(6, [
      [0, 1, 1],
      [0, 2, 0.25],
      [2, 1, 0.25],
      [1, 3, 2 ** 60],
      [3, 4, 0],
      [4, 5, 0],
    ]);
    expect(bellmanFord(G, { indices: 0 }).distances[5]).toBe(2 ** 60);
  });

  test('a small negative cycle is found far from the source', () => {
    const G = fromEdges(3, [
      [0, 1, 2 ** 52],
      [1, 2, 2],
      [2, 1, -3],
    ]);
    expect(() => bellmanFord(G, { indices: 0 })).toFailWith(
      'NEGATIVE_CYCLE',
      /1 -> 2 -> 1 weighs -1/,
    );
  });
});

describe('on a large graph', () => {
  const height = (node) => (node * 37) % 101;
  const WEIGHTS = {
    uniform: (next) => next(),
    equal: () => 0.1,
    'mostly zero': (next) => Number(next() < 0.3),
    'heavy-tailed': (next) => Math.exp(40 * next()),
    signed: (next, i, j) => Math.floor(20 * next()) + height(i) - height(j),
  };

  test.each(Object.keys(WEIGHTS))('%s weights give distances that satisfy every edge', (kind) => {
    const G = largeGraph(30_000, 150_000, WEIGHTS[kind]);
    for (const search of [kind === 'signed' ? johnson : dijkstra, bellmanFord]) {
      const { distances: d, predecessors } = search(G, { indices: 0, predecessors: true });
      expect(countEdges(G, (i, j, weight) => d[i] + weight < d[j])).toBe(0);
      const tight = countEdges(
        G,
        (i, j, weight) => predecessors[j] === i && d[i] + weight === d[j],
      );
      expect(tight).toBe(d.filter(Number.isFinite).length - 1);
      expect(reconstructPath(G, predecessors).nnz).toBe(tight);
      expect(tight).toBeGreaterThan(20_000);
    }
  });

  test('many sources give the rows of single ones, on any number of threads', async () => {
    const G = largeGraph(5000, 30_000);
    const indices = range(20).map((k) => 7 * k);
    const rows = indices.flatMap((source) => [...dijkstra(G, { indices: source }).distances]);
    for (const threads of [1, 3]) {
      setNumThreads(threads);
      expect([...dijkstra(G, { indices }).distances.data]).toEqual(rows);
    }
    for (const search of [csgraph.dijkstraAsync, csgraph.shortestPathAsync]) {
      expect([...(await search(G, { indices })).distances.data]).toEqual(rows);
    }
  });

  test.each(['uniform', 'mostly zero', 'signed'])(
    'floydWarshall agrees with johnson on %s weights',
    (kind) => {
      const G = largeGraph(203, 1500, WEIGHTS[kind]);
      const { distances, predecessors } = floydWarshall(G, { predecessors: true });
      const expected = johnson(G).distances.data;
      for (const { data } of [
        distances,
        floydWarshall(G).distances,
        constructDistMatrix(G, predecessors),
      ]) {
        expect(
          data.filter((d, k) => d !== expected[k] && !(Math.abs(d - expected[k]) < 1e-12)),
        ).toHaveLength(0);
      }
    },
  );

  test.each(['dijkstra', 'bellmanFord', 'floydWarshall'])('a signal stops %s', async (method) => {
    const G = largeGraph(4000, 200_000);
    const controller = new AbortController();
    const job = csgraph.shortestPathAsync(G, { method, signal: controller.signal });
    setTimeout(() => controller.abort('enough'), 5);
    await expect(job).rejects.toBe('enough');
  });
});

test('the Async forms reject instead of throwing', async () => {
  await expect(csgraph.dijkstraAsync([[0, 1]])).rejects.toMatchObject({ code: 'ERR_SPARSE_SHAPE' });
  await expect(csgraph.shortestPathAsync(fromEdges(1, [[0, 0, -1]]))).rejects.toMatchObject({
    code: 'ERR_SPARSE_NEGATIVE_CYCLE',
  });
});

describe('yen', () => {
  test.each([0, -2])('ranks the paths that brute force finds, from weight %d', (least) => {
    const options = fc.record({
      directed: fc.boolean(),
      unweighted: fc.constantFrom(false, false, true),
    });
    forAll(
      graphs({ least }),
      options,
      fc.nat(),
      fc.integer({ min: 1, max: 30 }),
      (spec, given, pick, k) => {
        const { G, weights: stored } = realizeGraph(spec);
        const weights = asFollowed(
          given.unweighted ? asUnweighted(stored) : stored,
          given.directed,
        );
        const sink = pick % weights.length;
        const run = () => yen(G, 0, sink, k, { ...given, predecessors: true });
        if (hasNegativeCycle(weights)) {
          expect(run).toFailWith('NEGATIVE_CYCLE');
          return;
        }
        const all = simplePaths(weights, 0).filter(({ nodes }) => nodes.at(-1) === sink);
        const { distances, paths, predecessors } = run();
        expect([...distances]).toEqual(
          all
            .map(({ length }) => length)
            .sort((a, b) => a - b)
            .slice(0, k),
        );
        expect(new Set(paths.map(String)).size).toBe(distances.length);
        paths.forEach((path, rank) => {
          expect(all).toContainEqual({ nodes: [...path], length: distances[rank] });
          expect(pathTo(predecessors.toArray()[rank], 0, sink)).toEqual(path);
        });
      },
    );
  });

  test('finds all 326 paths across a complete graph of 7 nodes', () => {
    const next = seeded(5);
    const weights = range(7).map(() => range(7).map(() => 1 + Math.floor(9 * next())));
    const lengths = simplePaths(weights, 0)
      .filter(({ nodes }) => nodes.at(-1) === 6)
      .map(({ length }) => length);
    lengths.sort((a, b) => a - b);
    expect(lengths).toHaveLength(326);
    for (const k of [40, 1e15])
      expect([...yen(weights, 0, 6, k).distances]).toEqual(lengths.slice(0, k));
  });
});

describe('predecessors', () => {
  test('give back the distances, and a tree with the weights of the graph', () => {
    forAll(graphs(), fc.boolean(), (spec, directed) => {
      const { G, weights: stored } = realizeGraph(spec);
      const weights = asFollowed(stored, directed);
      const { distances, predecessors } = shortestPath(G, { directed, predecessors: true });
      expect(constructDistMatrix(G, predecessors, { directed, nullValue: -7 }).data).toEqual(
        distances.data.map((distance) => (distance === Infinity ? -7 : distance)),
      );
      const [row] = predecessors.toArray();
      const edges = row.flatMap((i, j) => (i < 0 ? [] : [[i, j, weights[i][j]]]));
      expect(edgesOf(reconstructPath(G, row, { directed }))).toEqual(
        edges.sort((a, b) => a[0] - b[0]),
      );
    });
  });

  test('pathTo gives null where there is no path, and reads any negative number as none', () => {
    expect(pathTo([-1, 0, -1], 0, 2)).toBeNull();
    expect(
      pathTo(
        [
          [-9999, 0],
          [-9999, -9999],
        ],
        1,
        0,
      ),
    ).toBeNull();
    expect(pathTo([-9999, 0, 1], 0, 2)).toEqual(Int32Array.of(0, 1, 2));
    expect(pathTo([-1, 0, -1], 2, 2)).toEqual(Int32Array.of(2));
  });

  test('that no search could have given are refused', () => {
    const G = CsrArray.from([
      [0, 1, 0],
      [0, 0, 1],
      [0, 1, 0],
    ]);
    for (const use of [
      (row) => pathTo(row, 0, 2),
      (row) => reconstructPath(G, row),
      (row) => constructDistMatrix(G, [row, row, row]),
    ]) {
      expect(() => use([-1, 2, 1])).toFailWith('ARGUMENT', /cycle/);
      expect(() => use([-1, 0, 3])).toFailWith('INDEX');
      expect(() => use([-1, 0, 0.5])).toFailWith('DTYPE');
    }
    expect(() => reconstructPath(G, [-1, 0, 0])).toFailWith('ARGUMENT', /from 0 to 2/);
    expect(() => reconstructPath(G, [-1, 0])).toFailWith('SHAPE');
    expect(() => pathTo(undefined, 0, 1)).toFailWith('ARGUMENT', /predecessors: true/);
  });
});
