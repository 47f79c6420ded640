export { CooBuilder, CsrBuilder } from './construct/builders';
export { AssemblyPlan } from './construct/assembly-plan';
export { concatenate, expandDims, permuteDims, stack, swapAxes } from './construct/axes';
export { diags, eye } from './construct/diagonals';
export { find, tril, triu } from './construct/extract';
export { kron, kronAsync, kronsum } from './construct/kron';
export type { ResultOptions } from './construct/result';
export { random, type RandomOptions } from './construct/random';
export { blockArray, blockDiag, hstack, hstackAsync, vstack, vstackAsync } from './construct/stack';
export type { DenseInput, DTypeOf, VectorInput } from './core/dense-types';
export type { Complex, DataOf, DType, ScalarOf } from './core/dtypes';
export type { SparseError, SparseErrorCode } from './core/errors';
export type { IndexArray, IndexInput, IndexType } from './core/indices';
export {
  buildInfo,
  getNumThreads,
  includeDir,
  memoryStats,
  setNumThreads,
  type BuildInfo,
  type MemoryStats,
} from './core/process';
export type { Casting, Promote } from './core/promotion';
export type { Scalar } from './core/scalars';
export type { Shape } from './core/shape';
export type { Format } from './core/storage';
export type { AsyncOptions } from './core/task';
export {
  BsrArray,
  CooArray,
  CscArray,
  CsrArray,
  DenseArray,
  DiaArray,
  DokArray,
  FilledArray,
  isSparse,
  LilArray,
  type ArrayOf,
  type BsrParts,
  type CooParts,
  type DenseVector,
  type DiaParts,
  type OptimizedLayout,
  type OptimizedOperator,
  type SparseArray,
  type Triplets,
} from './formats';
export type { CompressedParts } from './formats/compressed-base';
export type { DenseProductOptions, SparseProductOptions } from './formats/members/products';
export type { Selector } from './formats/members/indexing';
export { slice, type Slice } from './ops/indexing/selectors';
export { spy, type SpyOptions } from './show/spy';
export { spySvg, type SpySvgOptions } from './show/spy-svg';
export { fromJSON, fromParts } from './formats/members/transfer';
export type { SparseJson } from './ops/json';
export type { SparseParts } from './ops/parts';
