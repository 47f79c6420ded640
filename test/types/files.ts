import fs from 'node:fs';
import { CooArray, CscArray, CsrArray, fromJSON, fromParts, spy, type SparseArray } from 'nonzero';
import * as io from 'nonzero/io';
import { typeOf } from './expect-type';

const A = CsrArray.from([[1, 2]], { dtype: 'float32' });

typeOf(io.mmreadAsync(fs.createReadStream('a'), { dtype: 'int8' })).is<Promise<CooArray<'int8'>>>();
typeOf(io.hbRead('a', { dtype: 'float64' })).is<CscArray<'float64'>>();
typeOf(io.loadNpz('a')).is<SparseArray>();
typeOf(io.loadNpz('a', { dtype: 'float32', mmap: true }).toCsr().data).is<Float32Array>();
typeOf(io.readSvmlight('a').labels).is<Float64Array>();
typeOf(io.readSvmlight('a', { multilabel: true }).labels).is<number[][]>();
typeOf(io.readTriplets('a', { ids: 'map' }).rowIds).is<string[]>();
typeOf(io.readTriplets('a', { dtype: 'float32' }).matrix).is<CooArray<'float32'>>();

io.mmwrite('a', [[1, 2]], { symmetry: 'general' });
io.saveNpz(new URL('file:///a'), io.loadNpz('a'));
io.writeSvmlight('a', A, [1]);
typeOf(spy(A)).is<string>();

typeOf(A.toParts().data).is<Float32Array>();
typeOf(fromParts(A.toParts())).is<CsrArray<'float32'>>();
typeOf(fromJSON(A.toJSON())).is<CsrArray<'float32'>>();
typeOf(fromJSON('{}')).is<SparseArray>();
typeOf(A.toLil().toShared()).is<CsrArray<'float32'>>();
