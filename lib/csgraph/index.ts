export {
  connectedComponents,
  connectedComponentsAsync,
  type ComponentOptions,
  type Components,
} from './components';
export { csgraphFromDense, csgraphToDense, type FromDenseOptions } from './dense';
export { maximumFlow, maximumFlowAsync, type Flow, type FlowOptions } from './flow';
export type { DirectionOptions, Graph } from './graph';
export {
  laplacian,
  type LaplacianOperatorOptions,
  type LaplacianOptions,
  type LaplacianWithDiagonal,
} from './laplacian';
export {
  maximumBipartiteMatching,
  maximumBipartiteMatchingAsync,
  minWeightFullBipartiteMatching,
  minWeightFullBipartiteMatchingAsync,
  structuralRank,
  type Assignment,
  type MatchingOptions,
} from './matching';
export {
  reverseCuthillMckee,
  reverseCuthillMckeeAsync,
  type CuthillMckeeOptions,
} from './ordering';
export { pageRank, pageRankAsync, type PageRankOptions } from './page-rank';
export { partition, partitionAsync, type Partition, type PartitionOptions } from './partition';
export {
  constructDistMatrix,
  pathTo,
  reconstructPath,
  type DistMatrixOptions,
} from './predecessors';
export {
  bellmanFord,
  bellmanFordAsync,
  dijkstra,
  dijkstraAsync,
  floydWarshall,
  floydWarshallAsync,
  johnson,
  johnsonAsync,
  shortestPath,
  shortestPathAsync,
  type PathMethod,
  type PathOptions,
  type Paths,
  type ShortestPathOptions,
} from './shortest-paths';
export { minimumSpanningTree, minimumSpanningTreeAsync } from './spanning-tree';
export {
  breadthFirstOrder,
  breadthFirstOrderAsync,
  breadthFirstTree,
  depthFirstOrder,
  depthFirstOrderAsync,
  depthFirstTree,
  type Traversal,
} from './traversal';
export { yen, yenAsync, type RankedPaths, type YenOptions } from './yen';
