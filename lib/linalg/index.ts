export { cholesky, choleskyAsync, ldl, ldlAsync, splu, spluAsync } from './decompositions';
export {
  inv,
  invAsync,
  spsolve,
  spsolveAsync,
  spsolveTriangular,
  spsolveTriangularAsync,
  type TriangularOptions,
} from './direct';
export { eigs, eigsAsync, eigsh, eigshAsync, type EigsOptions, type EigshOptions } from './eigen';
export { expm, expmAsync, matrixPower, matrixPowerAsync } from './functions';
export {
  expmMultiply,
  expmMultiplyAsync,
  type ExpmMultiplyOptions,
  type Times,
} from './exponential';
export type { CholeskyOptions, FactorOptions } from './factor-options';
export type {
  CholeskyFactorization,
  Factorization,
  FactorSolveOptions,
  Inertia,
  LdlFactorization,
  LuFactorization,
  RightHandSide,
  SolutionOf,
} from './factors';
export {
  bicg,
  bicgAsync,
  bicgstab,
  bicgstabAsync,
  cg,
  cgAsync,
  cgs,
  cgsAsync,
  gcrotmk,
  gcrotmkAsync,
  gmres,
  gmresAsync,
  lgmres,
  lgmresAsync,
  lsmr,
  lsmrAsync,
  lsqr,
  lsqrAsync,
  minres,
  minresAsync,
  qmr,
  qmrAsync,
  tfqmr,
  tfqmrAsync,
  type AsyncSolver,
  type GcrotmkOptions,
  type GmresOptions,
  type IterationInfo,
  type IterativeOptions,
  type IterativeResult,
  type LeastSquaresOptions,
  type LgmresOptions,
  type Solver,
} from './iterative';
export {
  funmMultiplyKrylov,
  funmMultiplyKrylovAsync,
  type FunmOptions,
  type MatrixFunction,
} from './krylov-function';
export { laplacianNd, type Boundary } from './laplacian';
export {
  asLinearOperator,
  LinearOperator,
  type LinearOperatorParts,
  type OperatorInput,
} from './linear-operator';
export { lobpcg, lobpcgAsync, type LobpcgOptions } from './lobpcg';
export { norm, normAsync, onenormest, onenormestAsync, type MatrixNormOrder } from './norms';
export type { Field, FieldOf } from './operands';
export { ichol, icholAsync, jacobi, spilu, spiluAsync, type SpiluOptions } from './preconditioners';
export type { Eigenpairs, SearchOptions } from './spectral';
export { isSpTriangular, spbandwidth } from './structure';
export { svds, svdsAsync, type SingularTriplets, type SvdsOptions } from './svd';
