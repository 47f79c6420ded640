// Loading this registers every class. Modules outside this folder take `wrap` from here.
export { CooArray, type CooParts } from './coo';
export { CscArray } from './csc';
export { CsrArray } from './csr';
export { DenseArray, denseResult, wrapDense } from './dense-array';
export { DiaArray, type DiaParts } from './dia';
export { isSparse, readFormat, requireSparse, wrap } from './registry';
export type * from './types';
