'use strict';

const { AssemblyPlan, CooBuilder, CsrArray, CsrBuilder } = require('nonzero');
const { anyFormat, arrays, expectResult, forAll, realize } = require('../support/arrays');
const model = require('../support/model');

test('CooBuilder and CsrBuilder collect any entries', () => {
  forAll(arrays(), anyFormat, (spec, format) => {
    const { shape, dtype, entries } = spec;
    const byEntry = new CooBuilder({ shape, dtype });
    for (const entry of entries) byEntry.add(...entry);
    expectResult(byEntry.build({ format }), format, realize(spec)[1]);
    const byRow = new CsrBuilder({ columns: shape[1], dtype });
    for (const i of model.range(shape[0])) {
      const row = entries.filter((e) => e[0] === i);
      byRow.appendRow(
        row.map((e) => e[1]),
        row.map((e) => e[2]),
      );
    }
    expectResult(byRow.build(), 'csr', realize(spec)[1]);
  });
});

test('blocks add, shapes are inferred, and a builder goes on after build()', () => {
  const builder = new CooBuilder();
  for (let k = 0; k < 20; k++)
    builder.addBlock(
      [0, 1],
      Int32Array.of(2, 0),
      k % 2
        ? [
            [1, 2],
            [3, 4],
          ]
        : [1, 2, 3, 4],
    );
  const first = builder.build();
  builder.add(2, 0, 1).build().data.fill(0);
  expect([first.format, first.nnz, first.toArray()]).toEqual([
    'coo',
    80,
    [
      [40, 0, 20],
      [80, 0, 60],
    ],
  ]);
  expect(builder.build().sum()).toBe(201);
  expect(
    new CsrBuilder()
      .appendRow([2 ** 40], [1])
      .appendRow([], [])
      .build().shape,
  ).toEqual([2, 2 ** 40 + 1]);
});

test('a call that throws adds nothing', () => {
  const cells = new CooBuilder({ shape: [2, 2], dtype: 'uint8' }).add(0, 0, 1);
  expect(() => cells.add(0, 2, 1)).toFailWith('INDEX');
  expect(() => cells.addBlock([0], [0, 1], [1, -1])).toFailWith('DTYPE');
  expect(() => cells.addBlock([0], [0, 1], [1])).toFailWith('SHAPE');
  const rows = new CsrBuilder();
  expect(() => rows.appendRow([1, -1], [1, 1])).toFailWith('INDEX');
  expect([cells.build().toArray(), rows.build().shape]).toEqual([
    [
      [1, 0],
      [0, 0],
    ],
    [0, 0],
  ]);
});

test('AssemblyPlan gives what fromTriplets gives', () => {
  forAll(arrays(), (spec) => {
    const [row, col, data] = [0, 1, 2].map((field) => spec.entries.map((e) => e[field]));
    const values = { data, shape: [data.length], dtype: spec.dtype };
    const A = new AssemblyPlan({ row, col, shape: spec.shape }).assemble(values);
    expectResult(A, 'csr', realize(spec)[1]);
    expect(A.nnz).toBe(CsrArray.fromTriplets({ row, col, data }).nnz);
  });
});

test('AssemblyPlan refills an earlier result', () => {
  const plan = new AssemblyPlan({ row: [1, 0, 1], col: [0, 1, 0] });
  const A = plan.assemble([1, 2, 3]);
  const { data } = A;
  expect(plan.assemble([4, 5, 6], { out: A })).toBe(A);
  expect([...data]).toEqual([5, 10]);
  expect(plan.assemble([1, 1, 1], { out: data }).data).toBe(data);
  expect(() => plan.assemble([1, 2])).toFailWith('SHAPE');
  expect(() =>
    plan.assemble([1, 2, 3], {
      out: CsrArray.from([
        [1, 0],
        [0, 1],
      ]),
    }),
  ).toFailWith('ARGUMENT');
  expect(() => new AssemblyPlan({ row: [2], col: [0], shape: [2, 2] })).toFailWith('STRUCTURE');
});
