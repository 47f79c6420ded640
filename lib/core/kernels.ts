// The signatures of the addon's operations, in the order of binding/operations.
// Operands travel as flat arguments: see binding/runtime/operands.hpp.
import type { DataOf } from './dtypes';

/** The array type of indices. */
export type IndexArray = Int32Array | BigInt64Array;

export type ValuesArgs = [dtype: number, data: DataOf];
export type PatternArgs = [rows: number, cols: number, indptr: IndexArray, indices: IndexArray];
export type CsrArgs = [...PatternArgs, ...ValuesArgs];
export type CooArgs = [rows: number, cols: number, row: IndexArray, col: IndexArray, ...ValuesArgs];
export type DiaArgs = [
  rows: number,
  cols: number,
  offsets: IndexArray,
  width: number,
  ...ValuesArgs,
  transposed: boolean,
];
export type ScalarArg = number | bigint | Float64Array;
export type ProductArgs = [
  x: DataOf,
  y: DataOf,
  columns: number,
  alpha: ScalarArg,
  beta: ScalarArg,
  conjugate: boolean,
];

/** The arguments of a std::vector: how many items, and then the arguments of each. */
export type ListArgs = unknown[];

export type Buffers<Name extends string> = Record<Name, ArrayBuffer>;
export type CsrResult = Buffers<'indptr' | 'indices' | 'data'>;
export type CooResult = Buffers<'row' | 'col' | 'data'>;
export type DiaResult = Buffers<'offsets' | 'data'> & { width: number };

export interface Kernels {
  processInfo(): { simd: 'avx2' | 'baseline' } & Record<
    'threads' | 'maxThreads' | 'memoryLimit' | 'externalBytes' | 'externalBuffers',
    number
  >;
  setThreads(count: number): undefined;
  allocate(count: number, itemBytes: number): Buffers<'data'>;

  csrMatvec(...args: [...CsrArgs, transposed: boolean, ...ProductArgs]): undefined;
  cooMatvec(...args: [...CooArgs, ...ProductArgs]): undefined;
  diaMatvec(...args: [...DiaArgs, ...ProductArgs]): undefined;
  csrMatmul(...args: [...CsrArgs, ...CsrArgs, sorted: boolean]): CsrResult;
  diaMatmul(...args: [...DiaArgs, ...DiaArgs]): DiaResult;

  csrTranspose(...args: CsrArgs): CsrResult;
  csrExpandRows(...args: PatternArgs): Buffers<'data'>;
  csrToDia(...args: CsrArgs): DiaResult;
  cooToCsr(...args: CooArgs): CsrResult;
  diaToCsr(...args: [...DiaArgs, wide: boolean]): CsrResult;
  diaCopy(...args: DiaArgs): DiaResult;

  csrToDense(...args: [...CsrArgs, transposed: boolean, cells: DataOf]): undefined;
  cooToDense(...args: [...CooArgs, cells: DataOf]): undefined;
  diaToDense(...args: [...DiaArgs, cells: DataOf]): undefined;
  denseToCsr(...args: [rows: number, cols: number, ...ValuesArgs, wide: boolean]): CsrResult;

  csrValidate(...args: PatternArgs): { order: number };
  cooValidate(...shapeAndCoords: ListArgs): { order: number };
  diaCount(...args: DiaArgs): { count: number };
  indexExtent(indices: IndexArray): { count: number };
  indexRanks(first: IndexArray, second: IndexArray, bound: number): Buffers<'distinct' | 'ranks'>;
  csrSortIndices(...args: CsrArgs): CsrResult;
  csrSumDuplicates(...args: CsrArgs): CsrResult;
  csrEliminateZeros(...args: CsrArgs): CsrResult;

  cast(...args: [...ValuesArgs, to: number]): Buffers<'data'> & { firstLossy?: number };
  copy(...args: ValuesArgs): Buffers<'data'>;
  conjugate(...args: ValuesArgs): Buffers<'data'>;
  gather(...args: [...ValuesArgs, positions: IndexArray]): Buffers<'data'>;
  gatherStrided(
    ...args: [...ValuesArgs, offset: number, ...shapeAndStrides: ListArgs]
  ): Buffers<'data'>;
  nonzeros(...args: [...ValuesArgs, wide: boolean]): Buffers<'data'>;

  parseMatrixMarket(
    ...args: [
      text: Uint8Array,
      firstLine: number,
      rows: number,
      cols: number,
      indexFields: number,
      valueFields: number,
      keepDigits: boolean,
      row: IndexArray,
      col: IndexArray,
      ...ValuesArgs,
    ]
  ): Record<'entries' | 'lines' | 'unfitLine' | 'surplusLine', number>;
  arrayPositions(
    rows: number,
    cols: number,
    symmetry: number,
    wide: boolean,
  ): Buffers<'row' | 'col'>;
  mirror(...args: [...CooArgs, symmetry: number]): CooResult;
}
