export { compactColumns } from './columns';
export type { ModelJson } from './model';
export { normalize, type Norm } from './normalize';
export { sampledMatmul, sampledMatmulAsync } from './sampled-matmul';
export { cosineSimilarity, cosineSimilarityAsync, euclideanDistances } from './similarity';
export { fromSparseVectors, toSparseVectors, type SparseVector } from './sparse-vectors';
export { trainTestSplit, type SplitOptions } from './split';
export { DictVectorizer, type FeatureRecord } from './tabular/dict-vectorizer';
export { OneHotEncoder, type Category, type OneHotOptions } from './tabular/one-hot-encoder';
export { MaxAbsScaler, StandardScaler, type ScalerOptions } from './tabular/scalers';
export type { AnalyzerOptions, Tokenizer } from './text/analyzer';
export { CountVectorizer, type CountVectorizerOptions } from './text/count-vectorizer';
export { HashingVectorizer, type HashingVectorizerOptions } from './text/hashing-vectorizer';
export {
  Bm25Transformer,
  TfidfTransformer,
  type Bm25Options,
  type TfidfOptions,
} from './text/weighting';
export { matmulTopK, matmulTopKAsync, topKPerRow, type TopKOptions } from './top-k';
export { TruncatedSvd, type TruncatedSvdOptions } from './truncated-svd';
