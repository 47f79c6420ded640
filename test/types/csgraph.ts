import { CsrArray, type DenseArray, type SparseArray } from 'nonzero';
import * as csgraph from 'nonzero/csgraph';
import { typeOf } from './expect-type';

const G = CsrArray.from([[0, 1]]);
declare const unknownFormat: SparseArray;
declare const options: csgraph.PathOptions;

typeOf(csgraph.dijkstra(G).distances).is<DenseArray<'float64'>>();
typeOf(csgraph.dijkstra(unknownFormat, { indices: 0 }).distances).is<Float64Array>();
typeOf(csgraph.johnson([[0]], { indices: [0], predecessors: true }).predecessors).is<
  DenseArray<'int32'>
>();
typeOf(csgraph.dijkstra(G, { indices: 0, predecessors: true }).predecessors).is<Int32Array>();
typeOf(csgraph.dijkstra(G, { indices: 0 }).predecessors).is<Int32Array | undefined>();
typeOf(csgraph.dijkstra(G, { indices: [0], minOnly: true }).sources).is<Int32Array>();
typeOf(csgraph.dijkstra(G, options).distances).is<Float64Array | DenseArray<'float64'>>();
void csgraph
  .shortestPathAsync(G, { indices: 0, method: 'J', signal: AbortSignal.abort() })
  .then(({ distances }) => typeOf(distances).is<Float64Array>());
// @ts-expect-error An unknown option.
csgraph.dijkstra(G, { indices: 0, returnPredecessors: true });

typeOf(csgraph.maximumFlow(G, 0, 1).value).is<number>();
typeOf(csgraph.maximumFlow(G.asType('uint64'), 0, 1).value).is<bigint>();
typeOf(csgraph.laplacian(G)).is<CsrArray<'float64'>>();
typeOf(csgraph.laplacian(G, { dtype: 'float32', returnDiag: true }).laplacian).is<
  CsrArray<'float32'>
>();
typeOf(csgraph.yen(G, 0, 1, 2, { predecessors: true }).predecessors).is<DenseArray<'int32'>>();
