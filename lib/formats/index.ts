// Loading this registers every class. Modules outside this folder take `wrap` from here.
export { BsrArray, type BsrParts } from './bsr';
export { CooArray, type CooParts } from './coo';
export { CscArray } from './csc';
export { CsrArray } from './csr';
export { DenseArray, denseResult, wrapDense } from './dense-array';
export { DiaArray, type DiaParts } from './dia';
export { DokArray } from './dok';
export { FilledArray } from './filled';
export { LilArray } from './lil';
export { isSparse, readFormat, requireSparse, wrap } from './registry';
export type * from './types';
export { OptimizedOperator, type OptimizedLayout } from './optimized';
