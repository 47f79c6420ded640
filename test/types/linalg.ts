import { CsrArray, type DenseArray } from 'nonzero';
import * as la from 'nonzero/linalg';
import { expectType } from './expect-type';

const A = CsrArray.from([[2, 1], [1, 2]], { dtype: 'float32' });
const Z = A.asType('complex64');
const operator = new la.LinearOperator({ shape: [2, 2], matvec: (x) => x.map((v) => 2 * v) });

expectType<Float64Array>()(la.spsolve(A, [1, 2]));
expectType<DenseArray<'float64'>>()(la.spsolve(A, [[1], [2]]));
expectType<CsrArray<'complex128'>>()(la.spsolve(A, Z));
expectType<Float64Array>()(la.cg(operator, [1, 2], { M: la.ichol(A) }).x);
expectType<DenseArray<'complex128', readonly [number]>>()(la.gmres(Z, [1, 2]).x);
expectType<CsrArray<'float64'>>()(la.splu(A).refactor(A).U);
expectType<Float64Array>()(la.eigsh(Z).values);
expectType<DenseArray<'float64'>>()(la.svds(operator.H.compose(A)).u);
expectType<Float64Array>()(la.norm(A, { axis: 0 }));
expectType<Float64Array>()(la.expmMultiply(A, [1, 0], { t: 2 }));
expectType<CsrArray<'float32'>>()(la.matrixPower(A, 2));

// @ts-expect-error A factorisation needs the entries.
la.splu(operator);
// @ts-expect-error Only gmres restarts.
la.cg(A, [1, 2], { restart: 5 });
