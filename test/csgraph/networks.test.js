'use strict';

const fc = require('fast-check');
const { CooArray, CsrArray } = require('nonzero');
const csgraph = require('nonzero/csgraph');
const { expectTrueFlags, forAll } = require('../support/arrays');
const { range } = require('../support/model');
const {
  countEdges,
  edgesOf,
  fromEdges,
  graphs,
  largeGraph,
  realizeGraph,
  sum,
} = require('./graphs');

const { maximumBipartiteMatching, maximumFlow, minWeightFullBipartiteMatching } = csgraph;
const { pageRank, structuralRank } = csgraph;

/** Every matching, as the column of each row or -1. */
const allMatchings = (weights) =>
  weights.reduce(
    (partial, row) =>
      partial.flatMap((taken) =>
        [-1, ...range(row.length).filter((j) => row[j] !== undefined && !taken.includes(j))].map(
          (j) => [...taken, j],
        ),
      ),
    [[]],
  );

const sizeOf = (matching) => matching.filter((partner) => partner >= 0).length;

describe('maximum matching', () => {
  test('is as large as any that brute force finds', () => {
    forAll(graphs({ square: false, maxNodes: 6 }), (spec) => {
      const { G, weights } = realizeGraph(spec);
      const all = allMatchings(weights);
      const columns = [...maximumBipartiteMatching(G, { permType: 'column' })];
      expect(all.map(String)).toContain(String(columns));
      expect(sizeOf(columns)).toBe(Math.max(...all.map(sizeOf)));
      expect(structuralRank(G)).toBe(sizeOf(columns));
      expect([...maximumBipartiteMatching(G)]).toEqual(
        range(spec.shape[1]).map((j) => columns.indexOf(j)),
      );
    });
  });

  test('of a large graph leaves no augmenting path', () => {
    const G = largeGraph(40_000, 150_000);
    const rowOf = maximumBipartiteMatching(G);
    const matched = new Set(rowOf);
    expect(countEdges(G, (i, j) => rowOf[j] === i)).toBe(sizeOf(rowOf));
    expect(matched.size - 1).toBe(sizeOf(rowOf));
    const reached = new Set(range(40_000).filter((i) => !matched.has(i)));
    for (const i of reached) if (i >= 0) G.rowView(i).indices.forEach((j) => reached.add(rowOf[j]));
    expect(reached.has(-1)).toBe(false);
  });

  test('structuralRank follows the entries, not the shape', () => {
    const far = 2 ** 40;
    const A = new CooArray({
      row: [0, far, far, 5],
      col: [far, far, 3, 3],
      data: [0, 1, 1, 1],
      shape: [far + 1, far + 1],
    });
    expect(structuralRank(A)).toBe(2);
    expect(() => maximumBipartiteMatching(A)).toFailWith('TOO_LARGE', /in use/);
  });
});

describe('minWeightFullBipartiteMatching', () => {
  test('is as good as any that brute force finds', () => {
    forAll(graphs({ least: -5, square: false, maxNodes: 5 }), fc.boolean(), (spec, maximize) => {
      const { G, weights } = realizeGraph(spec);
      const full = allMatchings(weights).filter(
        (columns) => sizeOf(columns) === Math.min(...spec.shape),
      );
      const run = () => minWeightFullBipartiteMatching(G, { maximize });
      if (full.length === 0) {
        expect(run).toFailWith('INFEASIBLE', /maximumBipartiteMatching/);
        return;
      }
      const { row, col } = run();
      const columns = weights.map((_, i) => col[row.indexOf(i)] ?? -1);
      const total = (matching) => sum(matching.map((j, i) => weights[i][j] ?? 0));
      expect(full.map(String)).toContain(String(columns));
      expect(total(columns)).toBe((maximize ? Math.max : Math.min)(...full.map(total)));
      expect(row).toEqual(row.toSorted());
    });
  });

  test('of a large graph leaves no cycle of swaps that would lower it', () => {
    const n = 3000;
    const random = edgesOf(largeGraph(n, 20_000, (next) => Math.floor(100 * next())));
    const G = fromEdges(n, [...random, ...range(n).map((i) => [i, i, 150])]);
    const { col } = minWeightFullBipartiteMatching(G);
    expect(new Set(col).size).toBe(n);
    const edges = edgesOf(G);
    const paid = edges.filter(([i, j]) => col[i] === j).map((edge) => edge[2]);
    expect(paid).toHaveLength(n);
    const swaps = fromEdges(
      n,
      edges.map(([i, j, weight]) => [col[i], j, weight - paid[i]]),
    );
    expect(() => csgraph.johnson(swaps, { indices: 0 })).not.toThrow();
  });

  test('takes the worst infinity for no edge, and refuses the best', () => {
    const G = fromEdges(2, [
      [0, 0, Infinity],
      [0, 1, 5],
      [1, 0, 5],
      [1, 1, 0],
    ]);
    expect([...minWeightFullBipartiteMatching(G).col]).toEqual([1, 0]);
    expect(() => minWeightFullBipartiteMatching(G, { maximize: true })).toFailWith(
      'ARGUMENT',
      /Infinity/,
    );
    expect(() => minWeightFullBipartiteMatching(fromEdges(1, [[0, 0, Infinity]]))).toFailWith(
      'INFEASIBLE',
    );
  });
});

describe.each(['dinic', 'edmonds_karp'])('maximumFlow by %s', (method) => {
  test('is feasible, and equals the least cut that brute force finds', () => {
    forAll(graphs(), fc.boolean(), (spec, big) => {
      const { G, weights } = realizeGraph(spec);
      const nodes = range(weights.length);
      const sink = nodes.at(-1);
      if (sink === 0) return;
      const capacity = (i, j) => weights[i][j] ?? 0;
      const cuts = range(2 ** sink)
        .filter((side) => side & 1)
        .map((side) =>
          sum(
            nodes.flatMap((i) =>
              nodes.map((j) => ((side >> i) & ~(side >> j) & 1) * capacity(i, j)),
            ),
          ),
        );
      const least = Math.min(...cuts);
      const wide = big && spec.format !== 'dense';
      const { value, flow } = maximumFlow(wide ? G.asType('int64') : G, 0, sink, { method });
      expect(value).toBe(wide ? BigInt(least) : least);
      const cells = flow.toArray().map((row) => row.map(Number));
      expect(cells.map(sum)).toEqual(
        nodes.map((i) => (i === 0 ? least : i === sink ? 0 - least : 0)),
      );
      expect(
        cells.every((row, i) => row.every((f, j) => f <= capacity(i, j) && f === -cells[j][i])),
      ).toBe(true);
      expectTrueFlags(flow);
    });
  });

  test('fills a cut of a large graph with fractional capacities', () => {
    const n = method === 'dinic' ? 10_000 : 500;
    const G = largeGraph(n, 8 * n);
    const { value, flow } = maximumFlow(G, 0, 1, { method });
    const capacities = new Map(edgesOf(G).map(([i, j, capacity]) => [i * n + j, capacity]));
    const room = edgesOf(flow).map(([i, j, f]) => [i, j, (capacities.get(i * n + j) ?? 0) - f]);
    expect(room.filter((edge) => edge[2] < 0)).toEqual([]);
    const net = flow.matvec(new Float64Array(n).fill(1));
    expect(net.slice(2).filter((excess) => Math.abs(excess) > 1e-10)).toHaveLength(0);
    const side = new Set(
      csgraph.breadthFirstOrder(
        fromEdges(
          n,
          room.filter((edge) => edge[2] > 0),
        ),
        0,
      ).order,
    );
    expect(side.has(1)).toBe(false);
    const cut = edgesOf(G).filter(([i, j]) => side.has(i) && !side.has(j));
    expect(value).toBeCloseTo(sum(cut.map((edge) => edge[2])), 9);
    expect(value).toBeGreaterThan(10);
  });

  test('truncates no capacity', () => {
    const twoWays = (capacity, dtype) =>
      fromEdges(
        3,
        [
          [0, 1],
          [1, 0],
          [1, 2],
          [2, 1],
          [0, 2],
        ].map((edge) => [...edge, capacity]),
        dtype,
      );
    for (const [capacity, dtype] of [
      [2 ** 32, 'float64'],
      [0.125, 'float32'],
      [2 ** 32 - 1, 'uint32'],
      [127, 'int8'],
      [2n ** 53n + 1n, 'uint64'],
      [2n ** 63n - 1n, 'int64'],
    ]) {
      const G = twoWays(capacity, dtype);
      for (const form of [G, G.toDense()])
        expect(maximumFlow(form, 0, 2, { method }).value).toBe(capacity + capacity);
    }
    expect(() => maximumFlow(twoWays(2n ** 63n, 'uint64'), 0, 2)).toFailWith('DTYPE', /2\^63/);
  });

  test('keeps a small flow through a huge or infinite capacity', () => {
    const G = fromEdges(4, [
      [0, 1, Infinity],
      [1, 2, 1e-9],
      [2, 3, 1e300],
    ]);
    const { value, flow } = maximumFlow(G, 0, 3, { method });
    expect([value, ...flow.data.map(Math.abs)]).toEqual(Array(7).fill(1e-9));
    expect(() => maximumFlow(G, 0, 1, { method })).toFailWith('INFEASIBLE', /unbounded/);
  });
});

test('maximumFlow refuses a negative capacity, and a source that is the sink', () => {
  for (const capacity of [-1, -1n]) {
    expect(() => maximumFlow(fromEdges(2, [[0, 1, capacity]]), 0, 1)).toFailWith(
      'ARGUMENT',
      /negative/,
    );
  }
  expect(() =>
    maximumFlow(
      [
        [0, 1],
        [1, 0],
      ],
      1,
      -1,
    ),
  ).toFailWith('ARGUMENT', /differ/);
});

describe('pageRank', () => {
  test.each([0.999, 0.999999, 1 - 1e-12, 1 - 2 ** -53])(
    'ranks a path with damping %d',
    (damping) => {
      const path = [
        [0, 1, 0],
        [1, 0, 1],
        [0, 1, 0],
      ];
      const middle = (1 + 2 * damping) / (3 + 3 * damping);
      const wanted = [(1 - middle) / 2, middle, (1 - middle) / 2];
      expect(Array.from(pageRank(path, { damping }))).toEqual(
        wanted.map((rank) => expect.closeTo(rank, 9)),
      );
    },
  );

  test.each([0.9999, 1 - 1e-8])('ranks a long cycle and a dead end with damping %d', (damping) => {
    const n = 5000;
    const row = Array.from({ length: n }, (_, i) => i);
    const G = CsrArray.fromTriplets({
      row,
      col: row.map((i) => (i + 1) % n),
      data: row.map(() => 1),
      shape: [n + 1, n + 1],
    });
    const personalization = [...row, n].map((i) => (i % n === 0 ? 1 : 0));
    const ranks = pageRank(G, { damping, personalization });
    const first = ranks[n] / -Math.expm1(n * Math.log(damping));
    expect(ranks[n] / ((1 - damping) / (2 - damping))).toBeCloseTo(1, 5);
    for (const i of [0, 1, n - 1]) expect(ranks[i] / (first * damping ** i)).toBeCloseTo(1, 5);
  });

  test('is the fixed point of the random walk', () => {
    const shares = fc.option(fc.array(fc.nat(3), { minLength: 7, maxLength: 7 }), {
      nil: undefined,
      freq: 2,
    });
    forAll(graphs(), fc.constantFrom(0, 0.5, 0.85), shares, shares, (spec, damping, ...drawn) => {
      const { G, weights } = realizeGraph(spec);
      const nodes = range(weights.length);
      const [personalization, dangling] = drawn.map(
        (list) => list && nodes.map((i) => list[i] + (i === 0)),
      );
      const scaled = (list) => list.map((share) => share / sum(list));
      const restart = scaled(personalization ?? nodes.map(() => 1));
      const steps = weights
        .map((row) => row.map((w) => w ?? 0))
        .map((row) => scaled(sum(row) > 0 ? row : (dangling ?? restart)));
      const ranks = pageRank(G, { damping, personalization, dangling, tol: 1e-13 });
      const stepped = nodes.map(
        (j) => damping * sum(nodes.map((i) => ranks[i] * steps[i][j])) + (1 - damping) * restart[j],
      );
      expect([...ranks]).toEqual(stepped.map((rank) => expect.closeTo(rank, 11)));
    });
  });

  test('of a large graph adds up to 1, whatever the scale of the weights', () => {
    const G = largeGraph(20_000, 60_000, (next) => Math.ceil(8 * next()));
    const ranks = pageRank(G);
    expect(sum(ranks)).toBeCloseTo(1, 10);
    expect(pageRank(G.withData(G.data.map((weight) => weight * 2 ** -1060)))).toEqual(ranks);
  });

  test('refuses what is no random walk, and says when it has not settled', () => {
    const G = CsrArray.from([
      [0, 1],
      [1, 0],
    ]);
    expect(() =>
      pageRank([
        [0, -1],
        [1, 0],
      ]),
    ).toFailWith('ARGUMENT', /negative/);
    expect(() =>
      pageRank([
        [1e308, 1e308],
        [1, 0],
      ]),
    ).toFailWith('ARGUMENT', /Scale/);
    expect(() => pageRank(G, { damping: 1.5 })).toFailWith('ARGUMENT', /damping/);
    expect(() => pageRank(G, { personalization: [] })).toFailWith('SHAPE');
    for (const dangling of [
      [0, 0],
      [-1, 2],
      [NaN, 1],
      [Infinity, 1],
    ]) {
      expect(() => pageRank(G, { dangling })).toFailWith('ARGUMENT', /dangling/);
    }
    expect(() => pageRank(G, { damping: 1, personalization: [1, 0] })).toFailWith(
      'NO_CONVERGENCE',
      /maxIter/,
    );
  });
});
