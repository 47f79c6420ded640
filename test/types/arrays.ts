import {
  AssemblyPlan,
  blockArray,
  CooArray,
  CooBuilder,
  CsrArray,
  CsrBuilder,
  DenseArray,
  diags,
  DokArray,
  eye,
  find,
  hstack,
  hstackAsync,
  isSparse,
  kron,
  LilArray,
  random,
  slice,
  tril,
  type BsrArray,
  type CscArray,
  type DiaArray,
  type FilledArray,
  type IndexArray,
  type SparseArray,
} from 'nonzero';
import { typeOf } from './expect-type';

const single = CsrArray.zeros([2, 2], { dtype: 'float32' });
const bytes = LilArray.zeros([2, 2], { dtype: 'int8' });
const big = DokArray.zeros([2, 2], { dtype: 'int64' });
const complex = single.asType('complex64').toBsr();

typeOf(single.gt(0)).is<CsrArray<'bool'>>();
typeOf(single.multiply(2)).is<CsrArray<'float32'>>();
typeOf(bytes.multiply(2)).is<LilArray<'float64'>>();
typeOf(bytes.multiply(2n)).is<LilArray<'int8'>>();
typeOf(bytes.divide(2n)).is<LilArray<'float64'>>();
typeOf(single.multiply({ re: 0, im: 1 })).is<CsrArray<'complex64'>>();
typeOf(bytes.add(bytes)).is<LilArray<'int8'>>();
typeOf(bytes.add(single.T)).is<CsrArray<'float32'>>();
typeOf(bytes.divide(bytes)).is<DenseArray<'float64'>>();
typeOf(single.add([[1]])).is<DenseArray<'float64'>>();
typeOf(single.T.multiply(new Float32Array(2))).is<CscArray<'float32'>>();
typeOf(bytes.sqrt()).is<LilArray<'float64'>>();
typeOf(complex.abs()).is<BsrArray<'float32'>>();
typeOf(single.mapValues((value) => value + 1)).is<CsrArray<'float32'>>();

typeOf(bytes.sum()).is<number>();
typeOf(big.sum()).is<bigint>();
typeOf(big.mean()).is<number>();
typeOf(bytes.sum({ axis: 0 })).is<Float64Array>();
typeOf(bytes.sum({ axis: 0, dtype: 'int16' })).is<Int16Array>();
typeOf(bytes.max({ axis: 1 })).is<Int8Array>();
typeOf(single.sum({ axis: 1, keepDims: true })).is<DenseArray<'float32'>>();
typeOf(complex.variance()).is<number>();
typeOf(single.argMax()).is<number>();
typeOf(single.argMax({ axis: 0 })).is<IndexArray>();
typeOf(single.diagonal()).is<Float32Array>();

typeOf(big.get(0, 0)).is<bigint>();
typeOf(complex.select(slice(1), [0])).is<CsrArray<'complex64'>>();
typeOf(bytes.select(null, 0)).is<CooArray<'int8'>>();
typeOf(single.reshape([4])).is<CooArray<'float32'>>();
for (const [i, j, value] of single.entries()) typeOf(i + j + value).is<number>();

typeOf(eye(2)).is<DiaArray<'float64'>>();
typeOf(eye(2, { format: 'csc', dtype: 'bool' })).is<CscArray<'bool'>>();
typeOf(diags([[1, 2], 3], { offsets: [0, 1] })).is<DiaArray<'float64'>>();
typeOf(diags([new Float32Array(2)])).is<DiaArray<'float32'>>();
typeOf(random([2, 2])).is<CsrArray<'float64'>>();
typeOf(random([2, 2, 2], { dtype: 'int8' })).is<CooArray<'int8'>>();
typeOf(kron(bytes, single)).is<CsrArray<'float32'>>();
typeOf(hstack([bytes, single])).is<CsrArray<'float32'>>();
typeOf(
  blockArray([
    [single, null],
    [null, [[1]]],
  ]),
).is<CsrArray<'float64'>>();
typeOf(tril(big, { format: 'coo' })).is<CooArray<'int64'>>();
typeOf(find(single).data).is<Float32Array>();
typeOf(new CooBuilder().build()).is<CooArray<'float64'>>();
typeOf(new CsrBuilder({ dtype: 'uint8' }).build()).is<CsrArray<'uint8'>>();
typeOf(new AssemblyPlan({ row: [0], col: [0] }).assemble([1])).is<CsrArray<'float64'>>();

const filled = CooArray.from([1n]).withFill(0n);
typeOf(filled.add(1).sqrt()).is<FilledArray<'float64'>>();
typeOf(filled.eq(filled).not().fillValue).is<boolean>();
typeOf(filled.sum()).is<bigint>();

export const all: SparseArray[] = [single, bytes, big, complex];

export function everyFormat(array: SparseArray<'float64'>, value: unknown): void {
  typeOf(array.sum({ axis: 0 })).is<Float64Array>();
  typeOf(array.multiply(2).abs().get(0, 0)).is<number>();
  typeOf(array.add(array).matmul([1])).is<Float64Array>();
  if (array.format === 'bsr') typeOf(array.blocksize).is<readonly [number, number]>();
  if (isSparse(value, 'lil')) typeOf(value.rows).is<number[][]>();
  if (value instanceof DokArray) typeOf(value).is<DokArray>();
}

typeOf(bytes.addAsync(bytes)).is<Promise<LilArray<'int8'>>>();
typeOf(single.multiplyAsync(2, { signal: AbortSignal.abort() })).is<Promise<CsrArray<'float32'>>>();
typeOf(big.sumAsync()).is<Promise<bigint>>();
typeOf(bytes.sumAsync({ axis: 0, signal: AbortSignal.abort() })).is<Promise<Float64Array>>();
typeOf(hstackAsync([single, single], { format: 'csc' })).is<Promise<CscArray<'float32'>>>();

const cells = single.toDense();
const vector = DenseArray.from(new Float32Array(2));
typeOf(cells.T).is<DenseArray<'float32'>>();
typeOf(cells.toRows()).is<number[][]>();
typeOf(cells.getCol(0)).is<Float32Array>();
typeOf(complex.toDense().getRow(0)).is<DenseArray<'complex64', readonly [number]>>();
typeOf(cells.matmul(cells)).is<DenseArray<'float32'>>();
typeOf(cells.matmul(single)).is<DenseArray<'float32'>>();
typeOf(cells.matmul([1, 2])).is<Float64Array>();
typeOf(vector.matmul(cells)).is<Float32Array>();
typeOf(vector.matmul(vector)).is<number>();
