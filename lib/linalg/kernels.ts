// The signatures of the operations in binding/linalg.
import type { Buffers, CsrArgs, Handle, ValuesArgs } from '../core/kernels';

/** Called in the middle of a kernel, which stops unless it gets an answer of the right length. */
export type NativeCallback = (question: ArrayBuffer, flag: boolean) => Float64Array | undefined;

/** None, a CSR array, the inverse of a factorised matrix or of its Cholesky factor, or a function. */
export type OperatorArgs =
  | [kind: 0]
  | [kind: 1, ...CsrArgs]
  | [kind: 2, factorization: Handle, ofRoot: boolean]
  | [kind: 3, rows: number, cols: number, dtype: number, multiply: NativeCallback];

export type SystemArgs = [
  ...OperatorArgs,
  ...ValuesArgs,
  x0: Float64Array,
  maxIterations: number,
  report: NativeCallback | undefined,
];

export type SearchArgs = [k: number, rule: number, tol: number, maxRestarts: number, seed: number];

export interface FactorResult {
  handle: Handle;
  method: number;
  bytes: number;
}

export type SolutionResult = Buffers<'x'> &
  Record<'converged' | 'iterations' | 'residualNorm', number>;

export type PairsResult = Buffers<'values' | 'vectors'> &
  Record<'complete' | 'worstResidual', number>;

declare module '../core/kernels' {
  interface Kernels {
    factorAny(...args: CsrArgs): FactorResult;
    factorTriangle(...args: [...CsrArgs, half: number, unitDiagonal: boolean]): FactorResult;
    factorCholesky(...args: CsrArgs): FactorResult;
    factorLu(...args: CsrArgs): FactorResult;
    factorIlu(...args: [...CsrArgs, dropTol: number, fillFactor: number]): FactorResult;
    factorIchol(...args: CsrArgs): FactorResult;
    refactor(...args: [old: Handle, ...CsrArgs]): FactorResult;
    solveColumns(factor: Handle, b: Float64Array, columns: number, side: number): Buffers<'data'>;
    solveRows(...args: [factor: Handle, ...CsrArgs, side: number]): CsrResult;
    factorEntries(factor: Handle, half: number): CooResult;
    factorOrder(factor: Handle, ofColumns: boolean, inverted: boolean): Buffers<'data'>;
    logAbsDet(factor: Handle): { value: number };
    inverseDiagonal(...args: CsrArgs): Buffers<'data'>;
    requireHermitian(...args: CsrArgs): undefined;

    krylovSolve(
      ...args: [
        ...SystemArgs,
        ...OperatorArgs,
        method: number,
        rtol: number,
        atol: number,
        steps: number,
        kept: number,
      ]
    ): SolutionResult;
    leastSquaresSolve(
      ...args: [...SystemArgs, lsmr: boolean, damp: number, atol: number, btol: number]
    ): SolutionResult;

    /** The operators are A, M, the inverse of M, and the inverse of A - shift M. */
    eigenpairs(
      ...args: [
        dtype: number,
        hermitian: boolean,
        ...operators: OperatorArgs[number][],
        shift: ScalarArg,
        ...SearchArgs,
      ]
    ): PairsResult;
    /** The operators are A, B and M. */
    blockEigenpairs(
      ...args: [
        ...operators: OperatorArgs[number][],
        ...ValuesArgs,
        y: Float64Array,
        largest: boolean,
        tol: number,
        maxIterations: number,
      ]
    ): PairsResult;
    singularTriplets(
      ...args: [dtype: number, ...OperatorArgs, ...SearchArgs]
    ): Buffers<'u' | 's' | 'vt'> & { complete: number };

    valuesNorm(...args: [...ValuesArgs, length: number, p: number]): { value: number };
    lineNorms(...args: [...CsrArgs, p: number]): Buffers<'data'>;
    oneNormEstimate(...args: [dtype: number, ...OperatorArgs]): { value: number };
    bandwidth(
      rows: number,
      cols: number,
      row: IndexArray,
      col: IndexArray,
    ): Record<'lower' | 'upper', number>;
    exponentialProduct(
      ...args: [...OperatorArgs, ...ValuesArgs, t: ScalarArg, shift: ScalarArg]
    ): Buffers<'data'>;
  }
}
