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
  CooArray,
  CscArray,
  CsrArray,
  DenseArray,
  DiaArray,
  isSparse,
  type ArrayOf,
  type CooParts,
  type DenseVector,
  type DiaParts,
  type SparseArray,
  type Triplets,
} from './formats';
export type { CompressedParts } from './formats/compressed-base';
export type { DenseProductOptions, SparseProductOptions } from './formats/members/products';
