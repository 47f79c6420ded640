// COO arrays with any number of axes, and filled arrays, against a dense n-D reference.
'use strict';

const fc = require('fast-check');
const nz = require('nonzero');
const {
  FORMATS,
  expectTrueFlags,
  forAll,
  leavingUnchanged,
  scalars,
} = require('../support/arrays');
const model = require('../support/model');
const { peakMegabytes } = require('../support/process');
const { BINARY, REDUCTIONS, expectClose, operation } = require('../support/reference');
const { selections } = require('../support/selectors');

const { CooArray, CsrArray, DenseArray, concatenate, expandDims, permuteDims, stack, swapAxes } =
  nz;

/** Every index of a shape, row-major. */
const indicesOf = (shape) =>
  shape.reduce(
    (all, length) => all.flatMap((index) => model.range(length).map((i) => [...index, i])),
    [[]],
  );

/** A reference array is a shape and a function from an index to a cell, which broadcasts. */
const reference = (shape, cell) => ({
  shape,
  at: (index) =>
    cell(shape.map((length, axis) => (length === 1 ? 0 : index.at(axis - shape.length)))),
});
const cellsOf = ({ shape, at }) => indicesOf(shape).map(at);
const dense = (r) => new DenseArray({ data: cellsOf(r), shape: r.shape });

const length = fc.constantFrom(2, 3, 1, 2, 4, 0);
const shapes = (minLength = 1, maxLength = 4) => fc.array(length, { minLength, maxLength });

function specs(shapeArbitrary = shapes(), special = true) {
  return (Array.isArray(shapeArbitrary) ? fc.constant(shapeArbitrary) : shapeArbitrary).chain(
    (shape) => {
      const entry = fc.tuple(
        fc.tuple(...shape.map((n) => fc.nat(Math.max(0, n - 1)))),
        scalars('float64', special),
      );
      return fc.record({
        shape: fc.constant(shape),
        entries: fc.array(entry, { maxLength: shape.includes(0) ? 0 : 12, size: 'max' }),
      });
    },
  );
}

function realize({ shape, entries }, fill = 0) {
  const A = new CooArray({
    coords: shape.map((_, axis) => entries.map(([index]) => index[axis])),
    data: entries.map((e) => e[1]),
    shape,
  });
  const cell = (index) => {
    const stored = entries.filter((e) => String(e[0]) === String(index));
    return stored.length === 0 ? fill : stored.reduce((sum, e) => sum + e[1], 0);
  };
  return [A, reference(shape, cell)];
}

function expectArray(actual, expected) {
  if (expected.shape.length === 0) return expectClose(actual, expected.at([]));
  const result = actual.toDense?.() ?? DenseArray.from(actual);
  expect(result.shape).toEqual(expected.shape);
  expectClose(Array.from(result.data, Number), cellsOf(expected).map(Number));
  return expectTrueFlags(actual);
}

/** Two shapes that broadcast, and the shape that they give. */
const broadcasting = (all = shapes()) =>
  fc.tuple(all, fc.nat(15), fc.nat(15), fc.nat(3)).map(([shape, onesA, onesB, cut]) => {
    const [a, b] = [onesA & onesB, onesB & ~onesA].map((bits) =>
      shape.map((n, axis) => ((bits >> axis) & 1 ? 1 : n)),
    );
    const short = b.slice(Math.min(cut, b.length - 1));
    const result = a.map((n, axis) => (n === 1 ? (short[axis - a.length + short.length] ?? 1) : n));
    return cut % 2 ? [a, short, result] : [short, a, result];
  });

function reduced(a, axes, name) {
  const kept = model.range(a.shape.length).filter((axis) => !axes.includes(axis));
  const all = indicesOf(a.shape);
  const line = (index) =>
    all.filter((full) => kept.every((axis, k) => full[axis] === index[k])).map(a.at);
  return reference(
    kept.map((axis) => a.shape[axis]),
    (index) => REDUCTIONS[name](line(index), 'float64'),
  );
}

const withAxes = specs().chain((spec) =>
  fc.tuple(fc.constant(spec), fc.shuffledSubarray(model.range(spec.shape.length))),
);
const anyFill = fc.constantFrom(0, 1, -2, NaN, Infinity);

test('dense round trips, cells and entries', () => {
  forAll(specs(), (spec) => {
    const [A, a] = realize(spec);
    expectArray(A, a);
    expectArray(CooArray.from(dense(a)), a);
    expectArray(A.copy().sumDuplicates().eliminateZeros(), a);
    const all = indicesOf(a.shape);
    expectClose(
      all.map((index) => A.get(...index)),
      cellsOf(a),
    );
    expectClose(
      A.getMany(...a.shape.map((_, axis) => all.map((index) => index[axis]))),
      cellsOf(a),
    );
    expect([...A.entries()]).toEqual(spec.entries.map(([index, value]) => [...index, value]));
  });
});

test('moving and reshaping axes', () => {
  const cases = specs().chain((spec) =>
    fc.tuple(
      fc.constant(spec),
      fc.shuffledSubarray(model.range(spec.shape.length), { minLength: spec.shape.length }),
    ),
  );
  forAll(cases, ([spec, order]) => {
    const [A, a] = realize(spec);
    const permuted = (axes) =>
      reference(
        axes.map((axis) => a.shape[axis]),
        (index) => a.at(axes.map((_, axis) => index[axes.indexOf(axis)])),
      );
    const natural = model.range(order.length);
    expectArray(A.transpose(order), permuted(order));
    expectArray(permuteDims(A, order), permuted(order));
    expectArray(
      swapAxes(A, order[0], -1),
      permuted(natural.with(order[0], order.length - 1).with(-1, order[0])),
    );
    expectArray(
      expandDims(A, { axis: order[0] }),
      reference(a.shape.toSpliced(order[0], 0, 1), (index) => a.at(index.toSpliced(order[0], 1))),
    );
    const { shape } = permuted(order);
    expectClose(A.reshape(shape).toDense().data, cellsOf(a));
    expectClose(
      A.reshape(shape, { order: 'F' }).T.toDense().data,
      cellsOf(permuted(natural.toReversed())),
    );
    expectArray(
      A.resize(shape),
      reference(shape, (index) => (index.every((i, axis) => i < a.shape[axis]) ? a.at(index) : 0)),
    );
  });
});

test('reshape is exact far beyond 2^64 cells', () => {
  const sides = [2 ** 40 + 1, 3 ** 30, 10 ** 15, 7];
  const flat = (index, shape) =>
    index.reduce((sum, i, axis) => sum * BigInt(shape[axis]) + BigInt(i), 0n);
  forAll(
    fc.shuffledSubarray(sides, { minLength: 2 }),
    fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 4 }),
    (shape, shares) => {
      const index = shape.map((n, axis) => Math.floor(shares[axis] * (n - 1)));
      const B = new CooArray({ coords: index.map((i) => [i]), data: [1], shape }).reshape(
        shape.toReversed().with(0, -1),
      );
      expect(
        flat(
          B.coords.map((c) => c[0]),
          B.shape,
        ),
      ).toBe(flat(index, shape));
    },
  );
});

test('concatenate and stack', () => {
  const cases = shapes(1, 3).chain((shape) =>
    fc.tuple(specs(shape), specs(shape), fc.nat(shape.length - 1)),
  );
  forAll(cases, ([left, right, axis]) => {
    const [[A, a], [B, b]] = [realize(left), realize(right)];
    const n = a.shape[axis];
    expectArray(
      concatenate([A, dense(b)], { axis }),
      reference(a.shape.with(axis, 2 * n), (index) =>
        (index[axis] < n ? a : b).at(index.with(axis, index[axis] % n)),
      ),
    );
    expectArray(
      stack([A, B], { axis: axis + 1 }),
      reference(a.shape.toSpliced(axis + 1, 0, 2), (index) =>
        [a, b][index[axis + 1]].at(index.toSpliced(axis + 1, 1)),
      ),
    );
  });
  expect(() => concatenate([[1], [[1]]])).toFailWith('SHAPE');
  expect(() => stack([[1], [1, 2]])).toFailWith('SHAPE');
});

test('select and assign', () => {
  const cases = specs().chain((spec) =>
    selections(spec.shape).chain((picks) =>
      fc.tuple(
        fc.constant(spec),
        fc.constant(picks),
        specs(picks.filter((p) => !p.dropped).map((p) => p.indices.length)),
      ),
    ),
  );
  forAll(
    cases,
    ([spec, picks, valueSpec]) => {
      const [[A, a], [V, v]] = [realize(spec), realize(valueSpec)];
      const selectors = picks.map((p) => p.selector);
      const source = (index) => {
        const rest = [...index];
        return picks.map((p) => p.indices[p.dropped ? 0 : rest.shift()]);
      };
      expectArray(
        leavingUnchanged([A], () => A.select(...selectors)),
        reference(v.shape, (index) => a.at(source(index))),
      );
      const written = new Map(
        indicesOf(v.shape).map((index) => [String(source(index)), v.at(index)]),
      );
      expectArray(
        A.assign(selectors, V),
        reference(a.shape, (index) => written.get(String(index)) ?? a.at(index)),
      );
    },
    { numRuns: 400 },
  );
});

test.each(Object.keys(BINARY))('%s broadcasts', (name) => {
  const [, apply] = operation(name, 'float64');
  const pairs = (special) =>
    broadcasting().chain(([a, b, shape]) =>
      fc.tuple(specs(a, special), specs(b, special), fc.constant(shape)),
    );
  forAll(
    pairs(name !== 'multiply'),
    ([left, right, shape]) => {
      const [[A, a], [B, b]] = [realize(left), realize(right)];
      const expected = reference(shape, (index) => apply(a.at(index), b.at(index)));
      expectArray(
        leavingUnchanged([A, B], () => A[name](B)),
        expected,
      );
      if (name !== 'divide') expectArray(A[name](dense(b)), expected);
    },
    { numRuns: 60 },
  );
  forAll(
    pairs(true),
    anyFill,
    anyFill,
    ([left, right, shape], fillA, fillB) => {
      const [[A, a], [B, b]] = [realize(left, fillA), realize(right, fillB)];
      const expected = reference(shape, (index) => apply(a.at(index), b.at(index)));
      expectArray(A.withFill(fillA)[name](B.withFill(fillB)), expected);
      expectArray(A.withFill(fillA)[name](dense(b)), expected);
      expectArray(
        A.withFill(fillA)[name](fillB),
        reference(a.shape, (index) => apply(a.at(index), fillB)),
      );
    },
    { numRuns: 60 },
  );
});

test.each(Object.keys(REDUCTIONS))('%s over several axes, with and without a fill', (name) => {
  forAll(withAxes, anyFill, ([spec, axis], fill) => {
    fc.pre(!/min|max/i.test(name) || axis.every((k) => spec.shape[k] > 0));
    const [[A, a], [, filled]] = [realize(spec), realize(spec, fill)];
    expectArray(A[name]({ axis }), reduced(a, axis, name));
    expectArray(A.withFill(fill)[name]({ axis }), reduced(filled, axis, name));
  });
});

test('matmul broadcasts batch axes, and takes vectors on either side', () => {
  const cases = fc
    .tuple(broadcasting(shapes(1, 2)), length, length, length, fc.nat(5))
    .chain(([[a, b, batch], m, k, n, kind]) => {
      const [left, right] = [kind & 1 ? [k] : [...a, m, k], kind & 2 ? [k] : [...b, k, n]];
      const shape = [
        ...[batch, b, a, []][kind & 3],
        ...(kind & 1 ? [] : [m]),
        ...(kind & 2 ? [] : [n]),
      ];
      return fc.tuple(specs(left, false), specs(right, false), fc.constant(shape));
    });
  forAll(
    cases,
    ([left, right, shape]) => {
      const [[A, a], [B, b]] = [realize(left), realize(right)];
      const expected = reference(shape, (index) => {
        const batch = [...index];
        const [j, i] = [b, a].map((x) => (x.shape.length > 1 ? batch.splice(-1) : []));
        return model
          .range(a.shape.at(-1))
          .reduce((sum, k) => sum + a.at([...batch, ...i, k]) * b.at([...batch, k, ...j]), 0);
      });
      for (const product of [A.matmul(B), A.matmul(dense(b)), dense(a).matmul(B)])
        expectArray(product, expected);
    },
    { numRuns: 400 },
  );
});

test('tensordot and dot', () => {
  const cases = fc
    .tuple(shapes(0, 2), shapes(0, 2), shapes(0, 2))
    .filter(([a, k, b]) => a.length + k.length > 0 && k.length + b.length > 0)
    .chain(([a, k, b]) =>
      fc.tuple(specs([...a, ...k], false), specs([...k, ...b], false), fc.constant(k)),
    );
  forAll(
    cases,
    ([left, right, inner]) => {
      const [[A, a], [B, b]] = [realize(left), realize(right)];
      const free = a.shape.length - inner.length;
      const expected = reference(
        [...a.shape.slice(0, free), ...b.shape.slice(inner.length)],
        (index) =>
          indicesOf(inner).reduce(
            (sum, k) =>
              sum + a.at([...index.slice(0, free), ...k]) * b.at([...k, ...index.slice(free)]),
            0,
          ),
      );
      expectArray(A.tensordot(B, { axes: inner.length }), expected);
      const reversed = model.range(inner.length).reverse();
      expectArray(
        A.tensordot(dense(b), { axes: [reversed.map((k) => free + k), reversed] }),
        expected,
      );
      if (inner.length === 1) expectArray(A.dot(B.ndim > 2 ? swapAxes(B, 0, 1) : B), expected);
    },
    { numRuns: 300 },
  );
});

test.each(FORMATS)('a sparse vector works with %s wherever a dense one does', async (format) => {
  const A = CsrArray.from([
    [1, 2, 0],
    [0, 0, 3],
  ]).asFormat(format);
  const [v, w] = [CooArray.from([1, 0, 3]), CooArray.from([0, 2])];
  expect(
    [A.matmul(v), await A.matmulAsync(v), A.matvec(v), w.matmul(A), A.rmatvec(w)].map(model.plain),
  ).toEqual([
    [1, 9],
    [1, 9],
    [1, 9],
    [0, 0, 6],
    [0, 0, 6],
  ]);
  expect(
    nz
      .vstack([A, v])
      .getRow(2)
      .equals(nz.kron([[1]], v)),
  ).toBe(true);
  expect([A.add(v).format, A.multiply(v).toArray(), nz.kron(w, v).toArray()]).toEqual([
    format === 'coo' ? 'coo' : 'csr',
    [
      [1, 0, 0],
      [0, 0, 9],
    ],
    [0, 0, 0, 2, 0, 6],
  ]);
  expect(A.assign([1], v).toArray()[1]).toEqual([1, 0, 3]);
  expect(() => A.matmul(w)).toFailWith('SHAPE');
});

test('what needs two axes says so', () => {
  const cube = nz.random([2, 2, 2], { density: 1 });
  for (const action of [
    () => cube.row,
    () => cube.toCsr(),
    () => cube.toDok(),
    () => cube.diagonal(),
    () => cube.getRow(0),
    () => nz.tril(cube),
    () => nz.hstack([cube]),
    () => cube.matvec([1, 1]),
  ]) {
    expect(action).toFailWith('SHAPE', /reshape/);
  }
  expect(() => CooArray.zeros(Array(65).fill(1))).toFailWith('SHAPE', /64/);
  expect(Object.keys(nz.find(cube))).toEqual(['coords', 'data']);
});

test('a filled array stores only what differs from its fill', () => {
  const F = CooArray.from([
    [0, 4],
    [9, 0],
  ]).withFill(0);
  const shifted = F.sqrt()
    .add(1)
    .power(2)
    .mapValues((v) => -v);
  expect([shifted.fillValue, shifted.nnz, shifted.get(0, 0), shifted.get(1, 0)]).toEqual([
    -1, 2, -1, -16,
  ]);
  expect([String(F.eq(0)), F.not().toArray(), F.multiply(0).nnz]).toEqual([
    '<FilledArray 2 x 2, bool, 2 stored, fill true>',
    [
      [true, false],
      [false, true],
    ],
    0,
  ]);
  expect([F instanceof nz.FilledArray, F.add(nz.eye(2)).toCoo().toArray()]).toEqual([
    true,
    [
      [1, 4],
      [9, 1],
    ],
  ]);
  expect(() => shifted.toCoo()).toFailWith('ARGUMENT', /-1/);
  expect(() => CooArray.from([1n]).withFill(NaN)).toFailWith('DTYPE');
});

test('the variance of a full line does not depend on the fill', () => {
  const A = new nz.CooArray({ row: [0, 0], col: [0, 1], data: [1, 2], shape: [2, 2] });
  expect(A.withFill(1e20).variance({ axis: 1 })).toEqual(Float64Array.of(0.25, 0));
});

test('nothing is allocated by the product of the axes', () => {
  const peak = peakMegabytes(({ random, slice }) => {
    const { equal, ok } = require('node:assert');
    for (const shape of [Array(64).fill(3), Array(3).fill(2 ** 40)]) {
      const A = random(shape, { nnz: 500, seed: 1 });
      equal(A.add(A.T).T.subtract(A).nnz, 500);
      ok(Math.abs(A.tensordot(A, { axes: shape.length }) - A.power(2).sum()) < 1e-9);
      equal(
        A.matmul(
          A.transpose([...shape.keys()].with(-1, shape.length - 2).with(-2, shape.length - 1)),
        ).nnz,
        500,
      );
      equal(A.withFill(1).multiply(A).subtract(1).nnz, 500);
      equal(A.assign([slice(0)], 0).countNonzero(), 0);
    }
  });
  expect(peak).toBeLessThan(150);
});
