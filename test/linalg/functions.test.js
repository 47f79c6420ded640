'use strict';

const { CooArray, CsrArray } = require('nonzero');
const la = require('nonzero/linalg');
const {
  FIELDS,
  adjoint,
  dense,
  diagonal,
  diagonalMatrix,
  distance,
  general,
  grid,
  identity,
  partsOf,
  product,
  rowsOf,
  size,
  sparse,
  thrownBy,
  transposed,
} = require('./support');

describe('norm', () => {
  const A = CsrArray.from([
    [3, 0, -4],
    [0, 0, 0],
    [1, 2, 2],
  ]);

  test.each(['csr', 'csc', 'coo', 'dia', 'bsr', 'lil', 'dok'])('of %s', (format) => {
    const B = A.asType('int8').asFormat(format);
    const norms = ['fro', 1, -1, Infinity, -Infinity].map((ord) => la.norm(B, { ord }));
    expect(norms).toEqual([Math.sqrt(34), 6, 2, 7, 0]);
    expect(la.norm(B, { ord: 2 })).toBeCloseTo(Math.sqrt(17 + Math.sqrt(89)), 13);
    expect([...la.norm(B, { axis: -1 })]).toEqual([5, 0, 3]);
    expect([...la.norm(B, { axis: 0, ord: 1 })]).toEqual([4, 2, 6]);
  });

  test.each([
    [0, [2, 0, 3]],
    [Infinity, [4, 0, 2]],
    [-Infinity, [0, 0, 1]],
    [3, [Math.cbrt(91), 0, Math.cbrt(17)]],
    [-1, [0, 0, 0.5]],
  ])('of each row, ord %d', (ord, wanted) => {
    expect(distance(la.norm(A, { axis: 1, ord }), wanted)).toBeLessThan(1e-14);
  });

  test('merges duplicates, follows the entries, and neither overflows nor hides NaN', () => {
    const wide = new CooArray({
      row: [0, 0, 1],
      col: [5, 5, 5],
      data: [5, -2, 4],
      shape: [2, 2 ** 40],
    });
    expect(['fro', 1, -1, Infinity].map((ord) => la.norm(wide, { ord }))).toEqual([5, 7, 0, 4]);
    for (const B of [wide, wide.T]) expect(la.norm(B, { ord: 2 })).toBeCloseTo(5, 14);
    expect(la.norm(diagonalMatrix([3e200, 4e200])) / 5e200).toBeCloseTo(1, 15);
    expect(la.norm(diagonalMatrix([{ re: 3, im: 4 }], 'complex128'), { ord: 1 })).toBe(5);
    for (const ord of ['fro', 1, 2]) expect(la.norm(diagonalMatrix([NaN, 1]), { ord })).toBeNaN();
    expect(la.norm(CooArray.from([3, 0, -4]), { ord: 1 })).toBe(7);
    expect(() => la.norm(A, { ord: 3 })).toFailWith('ARGUMENT', /ord/);
    expect(() => la.norm(A, { axis: 2 })).toFailWith('ARGUMENT', /axis/);
  });
});

test('spbandwidth and isSpTriangular look at nonzeros', () => {
  const A = new CooArray({ row: [0, 2, 0, 0], col: [0, 0, 3, 3], data: [1, 1, 2, -2] });
  expect(la.spbandwidth(A)).toEqual({ lower: 2, upper: 0 });
  expect(la.isSpTriangular(A)).toEqual({ lower: true, upper: false });
  expect(la.isSpTriangular(A.T.toCsr())).toEqual({ lower: false, upper: true });
  expect(la.isSpTriangular(CsrArray.zeros([2, 2]))).toEqual({ lower: true, upper: true });
  expect(la.spbandwidth(grid(4, 3))).toEqual({ lower: 4, upper: 4 });
});

test('laplacianNd', () => {
  const line = (n, boundary) => la.laplacianNd([n], { boundary }).toArray();
  expect(line(3, 'dirichlet')).toEqual([
    [-2, 1, 0],
    [1, -2, 1],
    [0, 1, -2],
  ]);
  expect(line(3, 'periodic')).toEqual([
    [-2, 1, 1],
    [1, -2, 1],
    [1, 1, -2],
  ]);
  expect(line(2, 'periodic')).toEqual([
    [-2, 2],
    [2, -2],
  ]);
  expect(['neumann', 'periodic', 'dirichlet'].map((rule) => line(1, rule)[0][0])).toEqual([
    0, 0, -2,
  ]);
  expect(distance(la.laplacianNd([3, 4]), grid(4, 3).negate())).toBe(0);
  expect(() => la.laplacianNd([2, 0])).toFailWith('SHAPE');
  expect(() => la.laplacianNd([2], { boundary: 'open' })).toFailWith('ARGUMENT');
});

test('matrixPower', () => {
  const A = CsrArray.from(
    [
      [1, 1],
      [1, 0],
    ],
    { dtype: 'int32' },
  );
  expect(la.matrixPower(A.toCoo(), 11).toArray()).toEqual([
    [144, 89],
    [89, 55],
  ]);
  expect(la.matrixPower(A, 0).toArray()).toEqual([
    [1, 0],
    [0, 1],
  ]);
  expect(la.matrixPower(A, 0).dtype).toBe('int32');
  expect(la.matrixPower(A, 1).data).not.toBe(A.data);
  expect(() => la.matrixPower(A, -1)).toFailWith('ARGUMENT');
});

describe('the exponential', () => {
  const [cos, sin] = [Math.cos(50), Math.sin(50)];

  test.each([
    [
      'zero',
      [
        [0, 0],
        [0, 0],
      ],
      [
        [1, 0],
        [0, 1],
      ],
    ],
    [
      'a rotation',
      [
        [0, 50],
        [-50, 0],
      ],
      [
        [cos, sin],
        [-sin, cos],
      ],
    ],
    [
      'a nilpotent matrix',
      [
        [0, 6, 0],
        [0, 0, 6],
        [0, 0, 0],
      ],
      [
        [1, 6, 18],
        [0, 1, 6],
        [0, 0, 1],
      ],
    ],
    [
      'a badly scaled triangle',
      [
        [1, 1e8],
        [0, -1],
      ],
      [
        [Math.E, 1e8 * Math.sinh(1)],
        [0, 1 / Math.E],
      ],
    ],
    [
      'a fast decay',
      [
        [-100, 0],
        [0, -101],
      ],
      [
        [Math.exp(-100), 0],
        [0, Math.exp(-101)],
      ],
    ],
  ])('of %s', (_, rows, wanted) => {
    const A = CsrArray.from(rows);
    expect(distance(la.expm(A), wanted)).toBeLessThan(1e-13 * size(wanted));
    const unit = rows.map((row, i) => row.map((__, j) => Number(i === j)));
    expect(distance(la.expmMultiply(A, unit), wanted)).toBeLessThan(1e-12 * size(wanted));
  });

  test.each(FIELDS)('of a Hermitian %s matrix follows its eigenvalues', (dtype) => {
    const A = sparse([30, 30], dtype, { hermitian: true, shift: (i) => -i });
    const { values, vectors } = la.eigsh(A, { k: 30 });
    const of = (f) => product(vectors, diagonal(Array.from(values, f)), adjoint(vectors));
    expect(distance(la.expm(A), of(Math.exp))).toBeLessThan(1e-12);
    const B = dense([30, 2], dtype);
    const turned = product(
      of((x) => ({ re: Math.cos(2 * x), im: Math.sin(2 * x) })),
      B,
    );
    for (const operator of [A, new la.LinearOperator(partsOf(A))]) {
      expect(distance(la.expmMultiply(operator, B), product(of(Math.exp), B))).toBeLessThan(1e-11);
      expect(distance(la.expmMultiply(operator, B, { t: { re: 0, im: 2 } }), turned)).toBeLessThan(
        1e-11,
      );
    }
  });

  test.each(FIELDS)('keeps a slow %s decay beside a fast one, and after it has ended', (dtype) => {
    for (const fast of [1e6, 1e17]) {
      const rates = [
        [-0.4, 0.4, 0, 0],
        [0, -fast, fast, 0],
        [0, 0, 0, 0],
        [0, 0, 0, -100],
      ];
      const result = la.expm(CsrArray.from(rates, { dtype })).real();
      const [kept, passing] = [Math.exp(-0.4), (0.4 * Math.exp(-0.4)) / (fast - 0.4)];
      const ratios = [
        result.get(0, 0) / kept,
        result.get(0, 1) / passing,
        result.get(0, 2) / (1 - kept - passing),
        result.get(3, 3) / Math.exp(-100),
      ];
      expect(distance(ratios, [1, 1, 1, 1])).toBeLessThan(1e-12);
    }
  });

  test('never gives NaN or an infinity', () => {
    for (const value of [NaN, 1000]) {
      expect(() => la.expm(diagonalMatrix([value, 1]))).toFailWith('ARGUMENT');
      expect(() => la.expmMultiply(diagonalMatrix([value, 1]), [1, 1])).toFailWith('ARGUMENT');
    }
    expect(() => la.expmMultiply(diagonalMatrix([-1e30, 1]), [1, 1])).toFailWith('TOO_LARGE');
    expect(() => la.expm(sparse([2, 3], 'float64'))).toFailWith('SHAPE');
  });
});

describe.each(FIELDS)('a %s LinearOperator', (dtype) => {
  const A = sparse([6, 4], dtype);

  function expectActsAs(operator, rows) {
    expect(operator).toBeInstanceOf(la.LinearOperator);
    const [m, n] = operator.shape;
    for (const field of FIELDS) {
      const [x, y, X] = [dense([n], field), dense([m], field), dense([n, 3], field)];
      expect(distance(operator.matvec(x), product(rows, x))).toBeLessThan(1e-13);
      expect(distance(operator.rmatvec(y), product(adjoint(rows), y))).toBeLessThan(1e-13);
      expect(distance(operator.matmul(X), product(rows, X))).toBeLessThan(1e-13);
    }
  }

  test.each([
    ['functions', new la.LinearOperator(partsOf(A))],
    ['a sparse array', la.asLinearOperator(A)],
    ['a dense array', la.asLinearOperator(A.toDense())],
  ])('from %s', (_, operator) => {
    const [B, z] = [sparse([4, 5], 'complex128'), { re: 2, im: -3 }];
    expect(la.asLinearOperator(operator)).toBe(operator);
    expectActsAs(operator, A);
    expectActsAs(operator.T, transposed(rowsOf(A)));
    expectActsAs(operator.H, adjoint(A));
    expectActsAs(operator.compose(B), product(A, B));
    expectActsAs(operator.matmul(B.toCsr().optimize()), product(A, B));
    expectActsAs(operator.H.matmul(operator), product(adjoint(A), A));
    expectActsAs(operator.multiply(z), product(A, diagonal(Array(4).fill(z))));
    expectActsAs(operator.multiply(-2).add(A).add(operator).add(A), A);
    expect(() => operator.add(B)).toFailWith('SHAPE');
    expect(() => operator.compose(A)).toFailWith('SHAPE');
  });

  test('that is a factorisation applies the inverse', () => {
    const square = general(5, dtype);
    expectActsAs(la.splu(square).compose(square), identity(5));
  });

  test.each([3, 80])('of order %i has its 1-norm estimated', (n) => {
    const square = general(n, dtype);
    const exact = la.norm(la.inv(square), { ord: 1 });
    expect(la.onenormest(la.splu(square))).toBeLessThanOrEqual(exact * (1 + 1e-12));
    expect(la.onenormest(la.splu(square))).toBeGreaterThan(exact * 0.8);
    expect(la.onenormest(square)).toBe(la.norm(square, { ord: 1 }));
  });
});

test('an operator checks what its functions return', () => {
  const solveWith = (matvec) => () =>
    la.cg(new la.LinearOperator({ shape: [2, 2], matvec }), [1, 2]);
  expect(solveWith(() => [1])).toFailWith('SHAPE', /matvec/);
  expect(solveWith(() => undefined)).toFailWith('ARGUMENT', /matvec/);
  expect(solveWith(() => [NaN, 1])).toFailWith('ARGUMENT', /finite/);
  expect(solveWith(() => [{ re: 1, im: 1 }, 1])).toFailWith('DTYPE');
  const forwardOnly = new la.LinearOperator({ shape: [2, 2], matvec: (x) => x });
  expect(() => la.lsqr(forwardOnly, [1, 2])).toFailWith('ARGUMENT', /rmatvec/);
  expect(() => new la.LinearOperator({ shape: [2, 2] })).toFailWith('ARGUMENT', /matvec/);
});

describe('functions of a matrix times a vector', () => {
  const exponential = (H) => la.expm(CsrArray.from(H));

  test.each(FIELDS)('expmMultiply takes times in any order, for %s', async (dtype) => {
    const [A, B] = [sparse([40, 40], dtype), dense([40, 2])];
    const t = [2, 0, -0.5, 0.25, 2, { re: 0, im: 1 }];
    const found = await la.expmMultiplyAsync(A, B, { t });
    expect(found).toHaveLength(t.length);
    t.forEach((time, k) => {
      const wanted = product(la.expm(A.multiply(time)), B);
      expect(distance(found[k], wanted)).toBeLessThan(1e-12 * size(wanted));
    });
    expect(la.expmMultiply(A, B, { t: [] })).toEqual([]);
    expect(() => la.expmMultiply(A, B, { t: [1, NaN] })).toFailWith('ARGUMENT');
  });

  test('a late time does not spoil an early one', () => {
    const [late, early] = la.expmMultiply(diagonalMatrix([-1, -60]), [1, 1], { t: [10, 0.1] });
    expect([late[0] / Math.exp(-10), early[1] / Math.exp(-6)]).toEqual([
      expect.closeTo(1, 10),
      expect.closeTo(1, 10),
    ]);
  });

  test.each(FIELDS)('funmMultiplyKrylov agrees with expmMultiply, for %s', async (dtype) => {
    for (const [n, hermitian] of [
      [3, false],
      [300, false],
      [300, true],
    ]) {
      const [A, b] = [sparse([n, n], dtype, { hermitian }), dense([n], dtype)];
      const wanted = la.expmMultiply(A, b, { t: -2 });
      const options = { t: -2, rtol: 1e-11, hermitian };
      for (const found of [
        la.funmMultiplyKrylov(exponential, A, b, options),
        await la.funmMultiplyKrylovAsync(
          exponential,
          new la.LinearOperator(partsOf(A)),
          b,
          options,
        ),
      ]) {
        expect(distance(found, wanted)).toBeLessThan(1e-10 * size(wanted));
      }
    }
  });

  test('funmMultiplyKrylov takes any function, and checks what that returns', () => {
    const [A, b] = [grid(12, 12, 0.5), dense([144])];
    const inverse = (H) => la.inv(CsrArray.from(H));
    const x = la.funmMultiplyKrylov(inverse, A, b, { rtol: 1e-10 });
    expect(distance(A.matvec(x), b)).toBeLessThan(1e-8);
    expect(la.funmMultiplyKrylov(inverse, A, new Float64Array(144))).toEqual(new Float64Array(144));
    expect(() => la.funmMultiplyKrylov(() => [[1]], A, b)).toFailWith('SHAPE');
    expect(() => la.funmMultiplyKrylov((H) => CsrArray.from(H).multiply(NaN), A, b)).toFailWith(
      'ARGUMENT',
    );
    expect(thrownBy(() => la.funmMultiplyKrylov(() => JSON.parse('{'), A, b)).name).toBe(
      'SyntaxError',
    );
  });
});
