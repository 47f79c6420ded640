export { hbRead, hbReadAsync } from './harwell-boeing/read';
export { hbWrite, hbWriteAsync, type HarwellBoeingOptions } from './harwell-boeing/write';
export type { MatrixMarketField } from './matrix-market/header';
export { mminfo, mmread, mmreadAsync, type MatrixMarketInfo } from './matrix-market/read';
export { mmwrite, mmwriteAsync, type MatrixMarketOptions } from './matrix-market/write';
export { loadNpz, loadNpzAsync, type LoadNpzOptions } from './npz/load';
export { saveNpz, saveNpzAsync, type SaveNpzOptions } from './npz/save';
export type { AsyncFileOptions, AsyncSource, Progress, Source } from './source';
export {
  readSvmlight,
  readSvmlightAsync,
  type Svmlight,
  type SvmlightOptions,
} from './svmlight/read';
export {
  writeSvmlight,
  writeSvmlightAsync,
  type SvmlightLabels,
  type SvmlightWriteOptions,
} from './svmlight/write';
export type { Symmetry } from './symmetry';
export type { Target } from './target';
export type { TableColumn, TripletOptions } from './triplets/options';
export { readTriplets, readTripletsAsync, type TripletTable } from './triplets/read';
export { writeTriplets, writeTripletsAsync, type TripletWriteOptions } from './triplets/write';
