import {
  CooArray,
  CscArray,
  CsrArray,
  DenseArray,
  DiaArray,
  isSparse,
  type SparseArray,
} from 'nonzero';
import { mmread } from 'nonzero/io';
import { typeOf } from './expect-type';

const pattern = { indices: [0], indptr: [0, 1] };
const single = new CsrArray({ data: new Float32Array(1), ...pattern });
const double = CsrArray.from([[1, 2]]);

typeOf(single).is<CsrArray<'float32'>>();
typeOf(single.data).is<Float32Array>();
typeOf(double).is<CsrArray<'float64'>>();
typeOf(new CscArray({ data: new Float32Array(2), dtype: 'complex64', ...pattern })).is<
  CscArray<'complex64'>
>();
typeOf(CooArray.from([[true]])).is<CooArray<'bool'>>();
typeOf(CooArray.fromTriplets({ row: [0], col: [0], data: [1n] })).is<CooArray<'int64'>>();
typeOf(DiaArray.zeros([1, 1], { dtype: 'int8' })).is<DiaArray<'int8'>>();
typeOf(CsrArray.from(single.toDense())).is<CsrArray<'float32'>>();
typeOf(single.T).is<CscArray<'float32'>>();
typeOf(single.asType('uint8').toCoo()).is<CooArray<'uint8'>>();
typeOf(single.asIndexType('int32').indices).is<Int32Array>();

typeOf(single.matmul(new Float32Array(1))).is<Float32Array>();
typeOf(single.matvec([1])).is<Float64Array>();
typeOf(single.matmul(new Int16Array(1))).is<Float32Array>();
typeOf(single.matmul([[1]])).is<DenseArray<'float64'>>();
typeOf(single.matmul({ data: new Float32Array(1), dims: [1, 1] })).is<DenseArray<'float32'>>();
typeOf(single.matmul(new DenseArray({ data: new Float32Array(1), shape: [1] }))).is<Float32Array>();
typeOf(single.matvec([{ re: 1, im: 0 }])).is<DenseArray<'complex128', readonly [number]>>();
typeOf(single.matmul(double.T)).is<CsrArray<'float64'>>();
typeOf(single.T.matmulAsync(single.T)).is<Promise<CscArray<'float32'>>>();
typeOf(single.asType('int8').matmul(single.asType('uint8'))).is<CsrArray<'int16'>>();
typeOf(mmread('a.mtx', { dtype: 'float64' }).toCsr().matvec([1])).is<Float64Array>();
typeOf(mmread('a.mtx')).is<CooArray>();

// @ts-expect-error The parts of a sparse array are not a dense operand.
single.matmul({ data: [1], shape: [1], indices: [0] });
// @ts-expect-error A sparse product has no out.
single.matmul(single, { out: new Float32Array(1) });
// @ts-expect-error The dtype is not what the annotation wishes for.
export const wished: CsrArray<'float32'> = CsrArray.zeros([1, 1]);

export const widened: SparseArray[] = [single, double.T, double.toDia()];

export function narrowing(value: unknown, array: SparseArray<'float32'>): void {
  if (isSparse(value, 'coo')) typeOf(value).is<CooArray>();
  if (value instanceof CsrArray) typeOf(value).is<CsrArray>();
  if (array.format === 'dia') typeOf(array).is<DiaArray<'float32'>>();
  if (isSparse(array, 'csc')) typeOf(array).is<CscArray<'float32'>>();
  typeOf(array.toCsr().matvec([1])).is<Float64Array>();
}
