'use strict';

const fc = require('fast-check');
const { DokArray, LilArray } = require('nonzero');
const { forAll } = require('../support/arrays');
const { inChildProcess } = require('../support/process');

test.each([LilArray, DokArray])('%p follows a Map through inserts and removals', (Class) => {
  const writes = fc.array(fc.tuple(fc.nat(3), fc.nat(90), fc.nat(2)), {
    maxLength: 600,
    size: 'max',
  });
  forAll(writes, (list) => {
    const [A, cells] = [Class.zeros([4, 91]), new Map()];
    for (const [i, j, value] of list) {
      A.set(i, j, value);
      if (value === 0) cells.delete(`${i},${j}`);
      else cells.set(`${i},${j}`, value);
    }
    expect(new Map(Array.from(A.entries(), ([i, j, value]) => [`${i},${j}`, value]))).toEqual(
      cells,
    );
    expect(list.map(([i, j]) => A.get(i, j))).toEqual(
      list.map(([i, j]) => cells.get(`${i},${j}`) ?? 0),
    );
  });
});

test('DOK has the methods of a Map, all bounds-checked', () => {
  const D = DokArray.zeros([2, 2 ** 40], { dtype: 'int64' }).update([
    [0, -1, 5n],
    [1, 3, 6],
    [1, 4, 0],
  ]);
  expect([[...D.keys()], [...D.values()]]).toEqual([
    [
      [0, 2 ** 40 - 1],
      [1, 3],
    ],
    [5n, 6n],
  ]);
  expect([D.has(1, 3), D.delete(1, 3), D.delete(1, 3), D.has(1, 3)]).toEqual([
    true,
    true,
    false,
    false,
  ]);
  for (const action of [
    () => D.has(2, 0),
    () => D.delete(2, 0),
    () =>
      D.update([
        [0, 0, 1],
        [2, 0, 1],
      ]),
  ])
    expect(action).toFailWith('INDEX');
  expect([D.nnz, D.clear().nnz]).toEqual([1, 0]);
});

test('DOK can be edited while it is iterated', () => {
  const D = DokArray.from([[1, 2, 3, 4]]);
  for (const [i, j] of D.keys()) D.delete(i, j);
  expect(D.nnz).toBe(0);
});

test('DOK holds more entries than a Map can', () => {
  const facts = inChildProcess(({ DokArray }) => {
    const D = DokArray.zeros([5000, 5000], { dtype: 'int8' });
    for (let k = 0; k <= 2 ** 24; k++) D.set(k >> 12, k & 4095, 1);
    return [D.nnz, D.get(4096, 0), D.get(4096, 1)];
  });
  expect(facts).toEqual([2 ** 24 + 1, 1, 0]);
});

test('a LIL row view shares its lists', () => {
  const L = LilArray.from([
    [1, 0],
    [0, 2],
  ]);
  const view = L.getRowView(1).assign([0], [3, 0]);
  L.set(1, 1, 4);
  expect([L.rows, L.data, view.toArray()]).toEqual([[[0], [0, 1]], [[1], [3, 4]], [[3, 4]]]);
});

test('edited LIL lists are checked when they are used', () => {
  const edited = (edit) => () => {
    const L = LilArray.from([[1, 0]]);
    edit(L);
    L.matvec([1, 1]);
  };
  expect(edited((L) => (L.rows[0][0] = 2))).toFailWith('STRUCTURE');
  expect(edited((L) => L.data[0].pop())).toFailWith('STRUCTURE');
  expect(edited((L) => (L.data[0][0] = 'x'))).toFailWith('DTYPE');
});

test('what would exhaust the JavaScript heap is refused', () => {
  expect(() => LilArray.zeros([2 ** 30, 1])).toFailWith('TOO_LARGE', /DOK/);
  expect(() => new LilArray([2, 2])).toFailWith('ARGUMENT', /zeros/);
});
