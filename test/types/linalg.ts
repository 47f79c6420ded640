import { CsrArray, type DenseArray } from 'nonzero';
import * as la from 'nonzero/linalg';
import { typeOf } from './expect-type';

const A = CsrArray.from(
  [
    [2, 1],
    [1, 2],
  ],
  { dtype: 'float32' },
);
const Z = A.asType('complex64');
const operator = new la.LinearOperator({ shape: [2, 2], matvec: (x) => x.map((v) => 2 * v) });

typeOf(la.spsolve(A, [1, 2])).is<Float64Array>();
typeOf(la.spsolve(A, [[1], [2]])).is<DenseArray<'float64'>>();
typeOf(la.spsolve(A, Z)).is<CsrArray<'complex128'>>();
typeOf(la.cg(operator, [1, 2], { M: la.ichol(A) }).x).is<Float64Array>();
typeOf(la.gmres(Z, [1, 2]).x).is<DenseArray<'complex128', readonly [number]>>();
typeOf(la.splu(A).refactor(A).U).is<CsrArray<'float64'>>();
typeOf(la.ldl(Z, { ordering: [1, 0] }).D).is<CsrArray<'complex128'>>();
typeOf(la.ldl(A).inertia).is<la.Inertia | null>();
typeOf(la.cholesky(A).solve([1, 2], { out: new Float64Array(2) })).is<Float64Array>();
typeOf(la.eigsh(Z).values).is<Float64Array>();
typeOf(la.svds(operator.H.compose(A)).u).is<DenseArray<'float64'>>();
typeOf(la.norm(A, { axis: 0 })).is<Float64Array>();
typeOf(la.expmMultiply(A, [1, 0], { t: 2 })).is<Float64Array>();
typeOf(la.expmMultiply(A, [1, 0], { t: [1, 2] })).is<Float64Array[]>();
typeOf(la.funmMultiplyKrylov((H) => H, A, [1, 0])).is<Float64Array>();
typeOf(
  la.eigsh(operator, { sigma: 0, OPinv: la.splu(A), M: operator, v0: [1, 0] }).values,
).is<Float64Array>();
typeOf(la.matrixPower(A, 2)).is<CsrArray<'float32'>>();
typeOf(la.normAsync(A, { axis: 0 })).is<Promise<Float64Array>>();
typeOf(la.normAsync(A, { signal: AbortSignal.abort() })).is<Promise<number>>();
typeOf(la.invAsync(Z)).is<Promise<CsrArray<'complex128'>>>();
typeOf(la.splu(A).refactorAsync(A)).is<Promise<la.LuFactorization<'float64'>>>();
typeOf(la.ldl(Z, { ordering: [1, 0] }).D).is<CsrArray<'complex128'>>();
typeOf(la.ldl(A).inertia).is<la.Inertia | null>();
typeOf(la.cholesky(A).solve([1, 2], { out: new Float64Array(2) })).is<Float64Array>();
typeOf(la.eigsh(A).vectors.getCol(0)).is<Float64Array>();

// @ts-expect-error A factorisation needs the entries.
la.splu(operator);
// @ts-expect-error Cholesky does not pivot.
la.cholesky(A, { pivotThreshold: 1 });
// @ts-expect-error Only gmres restarts.
la.cg(A, [1, 2], { restart: 5 });
