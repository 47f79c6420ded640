// Beside what a Node program would otherwise use: math.js, or a loop over typed arrays.
import type * as MathJs from 'mathjs' with { 'resolution-mode': 'import' };
import { CscArray } from 'nonzero';
import type { Benchmark } from '../measure';
import { randomValues, STENCIL, UNIFORM, uniform, workload, type Matrix } from '../workloads';

// Its types describe only the ES module, but it has a CommonJS build too.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const loadMathJs = (): typeof MathJs => require('mathjs') as typeof MathJs;

/** math.js takes seconds on the larger matrices. */
const MODEST = [workload('20,000 x 10 a row', () => uniform(20_000, 10), false)];

function toMathJs(A: Matrix): MathJs.Matrix {
  const { data, indices, indptr, shape } = A.toCsc().asIndexType('int32');
  const parts = {
    values: [...data],
    index: [...indices],
    ptr: [...indptr],
    size: [...shape],
    datatype: 'number',
  };
  return (loadMathJs().reviver as (key: string, json: object) => unknown)('', {
    mathjs: 'SparseMatrix',
    ...parts,
  }) as MathJs.Matrix;
}

function fromMathJs(M: MathJs.Matrix): CscArray {
  const { values, index, ptr } = M.toJSON() as Record<string, number[]>;
  return new CscArray({ data: values, indices: index, indptr: ptr, shape: M.size() });
}

function plainMatvec(A: Matrix, x: Float64Array): () => Float64Array {
  const { data, indices, indptr, shape } = A.asIndexType('int32');
  return () => {
    const y = new Float64Array(shape[0]);
    for (let i = 0; i < y.length; i++) {
      let sum = 0;
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) sum += data[k] * x[indices[k]];
      y[i] = sum;
    }
    return y;
  };
}

export const benchmarks: readonly Benchmark[] = [
  {
    name: 'CSR matvec (a plain loop)',
    workloads: [STENCIL, UNIFORM],
    prepare(A) {
      const x = randomValues(A.shape[1], 7);
      return { ours: () => A.matvec(x), theirs: plainMatvec(A, x) };
    },
  },
  {
    name: 'CSR matvec (math.js)',
    workloads: MODEST,
    prepare(A) {
      const x = randomValues(A.shape[1], 7);
      const math = loadMathJs();
      const [M, column] = [toMathJs(A), math.matrix([...x], 'dense', 'number')];
      const theirs = (): MathJs.Matrix => math.multiply(M, column);
      return { ours: () => A.matvec(x), theirs, expected: () => theirs().toArray().flat() };
    },
  },
  {
    name: 'CSR x CSR (math.js)',
    workloads: MODEST,
    prepare(A) {
      const [math, M] = [loadMathJs(), toMathJs(A)];
      const theirs = (): MathJs.Matrix => math.multiply(M, M);
      return {
        ours: () => A.matmul(A, { sorted: false }),
        theirs,
        expected: () => fromMathJs(theirs()),
      };
    },
  },
];
