// The signatures of the addon's operations.
// Operands travel as flat arguments: see binding/runtime/operands.hpp.
import type { DataOf } from './dtypes';

/** The array type of indices. */
export type IndexArray = Int32Array | BigInt64Array;

export type ValuesArgs = [dtype: number, data: DataOf];
export type PatternArgs = [rows: number, cols: number, indptr: IndexArray, indices: IndexArray];
export type CsrArgs = [...PatternArgs, ...ValuesArgs];
export type BsrArgs = [...CsrArgs, blockRows: number, blockCols: number];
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

/** Owns native memory, until it is released or collected. */
export type Handle = object;

export type Buffers<Name extends string> = Record<Name, ArrayBuffer>;
export type CsrResult = Buffers<'indptr' | 'indices' | 'data'>;
export type CooResult = Buffers<'row' | 'col' | 'data'>;
export type DiaResult = Buffers<'offsets' | 'data'> & { width: number };

type Data = Buffers<'data'>;

/** The kernels of two arrays of values. An array of one value stands for that value everywhere. */
export type BinaryKernel =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'power'
  | 'maximum'
  | 'minimum'
  | 'equal'
  | 'notEqual'
  | 'less'
  | 'lessOrEqual'
  | 'whereNonzero';
export type UnaryKernel = 'negate' | 'conjugate' | 'magnitude' | 'sign';
export type MergeKernel =
  | 'csrAdd'
  | 'csrSubtract'
  | 'csrMultiply'
  | 'csrMaximum'
  | 'csrMinimum'
  | 'csrNotEqual'
  | 'csrLess';

/** Values, and which of them belong together. */
export type GroupArgs = [...ValuesArgs, grouping: number, groups: number, keys: IndexArray];

type Families = Record<BinaryKernel, (...args: [...ValuesArgs, other: DataOf]) => Data> &
  Record<UnaryKernel, (...args: ValuesArgs) => Data> &
  Record<MergeKernel, (...args: [...CsrArgs, ...CsrArgs]) => CsrResult> &
  Record<
    'multiplyByDense' | 'divideByDense',
    (...args: [...BsrArgs, dense: DataOf, rowStride: number, colStride: number]) => Data
  > &
  Record<'sum' | 'sumAsFloat64' | 'countNonzero', (...args: GroupArgs) => Data> &
  Record<
    'min' | 'max',
    (...args: [...GroupArgs, length: number, skipNan: boolean, storedOnly: boolean]) => Data
  > &
  Record<'csrArgMin' | 'csrArgMax', (...args: [...CsrArgs, storedOnly: boolean]) => Data> &
  Record<
    'bsrToCsr' | 'bsrTranspose' | 'bsrSortIndices' | 'bsrEliminateZeros' | 'csrToBsr',
    (...args: BsrArgs) => CsrResult
  > &
  Record<
    'randomDistinct' | 'randomBelow',
    (seed: bigint, stream: number, count: number, bound: number) => Data
  >;

export interface Kernels extends Families {
  processInfo(): { simd: 'avx2' | 'baseline' } & Record<
    'threads' | 'maxThreads' | 'memoryLimit' | 'externalBytes' | 'externalBuffers',
    number
  >;
  setThreads(count: number): undefined;
  requireRoom(bytes: number): undefined;
  allocate(count: number, itemBytes: number): Data;

  csrMatvec(...args: [...CsrArgs, transposed: boolean, ...ProductArgs]): undefined;
  cooMatvec(...args: [...CooArgs, ...ProductArgs]): undefined;
  diaMatvec(...args: [...DiaArgs, ...ProductArgs]): undefined;
  csrOptimize(
    ...args: CsrArgs
  ): { layout: 'diagonals' | 'slices'; bytes: number; handle: Handle } | undefined;
  optimizedMatvec(layout: Handle, ...args: ProductArgs): undefined;
  csrMatmul(...args: [...CsrArgs, ...CsrArgs, sorted: boolean]): CsrResult;
  diaMatmul(...args: [...DiaArgs, ...DiaArgs]): DiaResult;

  csrTranspose(...args: CsrArgs): CsrResult;
  csrExpandRows(...args: PatternArgs): Data;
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

  cast(...args: [...ValuesArgs, to: number]): Data & { firstLossy?: number };
  copy(...args: ValuesArgs): Data;
  gather(...args: [...ValuesArgs, positions: IndexArray]): Data;
  gatherStrided(...args: [...ValuesArgs, offset: number, ...shapeAndStrides: ListArgs]): Data;
  nonzeros(...args: [...ValuesArgs, wide: boolean]): Data;

  csrBlockSide(...args: PatternArgs): { count: number };
  bsrMatvec(...args: [...BsrArgs, transposed: boolean, ...ProductArgs]): undefined;
  bsrMatmul(...args: [...BsrArgs, ...BsrArgs]): CsrResult;

  notClose(
    ...args: [...ValuesArgs, other: DataOf, rtol: number, atol: number, equalNan: boolean]
  ): Data;
  math(...args: [...ValuesArgs, code: number]): Data;
  csrAlign(...args: [...PatternArgs, ...PatternArgs]): CsrResult & Buffers<'other'>;
  csrFillAbsent(...args: [...CsrArgs, fill: ScalarArg]): CsrResult;
  variance(...args: [...GroupArgs, length: number, ddof: number]): Data;
  sumGathered(...args: [...PatternArgs, ...ValuesArgs, sums: DataOf]): undefined;

  csrTakeRows(...args: [...CsrArgs, picks: IndexArray]): CsrResult;
  csrTakeColumns(...args: [...CsrArgs, picks: IndexArray, sort: boolean]): CsrResult;
  csrSliceColumns(
    ...args: [...CsrArgs, start: number, step: number, count: number, sort: boolean]
  ): CsrResult;
  csrTakeBand(...args: [...CsrArgs, lowest: number, highest: number]): CsrResult;
  csrLocate(...args: [...PatternArgs, row: IndexArray, col: IndexArray]): Data;
  diagonal(...args: [...BsrArgs, offset: number]): Data;

  progression(start: number, step: number, count: number, wide: boolean): Data;
  resolveIndices(indices: IndexArray, length: number, axis: number, wide: boolean): Data;
  sameIndices(a: IndexArray, b: IndexArray): { same: number };
  gatherOrZero(...args: [...ValuesArgs, positions: IndexArray, block: number]): Data;
  scatter(...args: [...ValuesArgs, positions: IndexArray, values: DataOf]): undefined;
  cooRowPointers(row: IndexArray, rows: number): Data;
  cooReshape(nnz: number, ...oldAndNewShapeAndCoords: ListArgs): undefined;

  csrJoinAcross(...blocks: ListArgs): CsrResult;
  csrJoinDown(diagonally: boolean, ...blocks: ListArgs): CsrResult;
  csrKron(...args: [...CsrArgs, ...CsrArgs]): CsrResult;
  randomValues(seed: bigint, stream: number, count: number, dtype: number): Data;
}
