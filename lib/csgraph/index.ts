export { connectedComponents, type ComponentOptions, type Components } from './components';
export { csgraphFromDense, csgraphToDense, type FromDenseOptions } from './dense';
export { maximumFlow, type Flow, type FlowOptions } from './flow';
export type { DirectionOptions, Graph } from './graph';
export { laplacian, type LaplacianOptions, type LaplacianWithDiagonal } from './laplacian';
export {
  maximumBipartiteMatching,
  minWeightFullBipartiteMatching,
  structuralRank,
  type Assignment,
  type MatchingOptions,
} from './matching';
export { reverseCuthillMckee, type CuthillMckeeOptions } from './ordering';
export { pageRank, type PageRankOptions } from './page-rank';
export {
  constructDistMatrix,
  pathTo,
  reconstructPath,
  type DistMatrixOptions,
} from './predecessors';
export {
  bellmanFord,
  dijkstra,
  dijkstraAsync,
  floydWarshall,
  johnson,
  shortestPath,
  shortestPathAsync,
  type PathMethod,
  type PathOptions,
  type Paths,
  type ShortestPathOptions,
} from './shortest-paths';
export { minimumSpanningTree } from './spanning-tree';
export {
  breadthFirstOrder,
  breadthFirstTree,
  depthFirstOrder,
  depthFirstTree,
  type Traversal,
} from './traversal';
export { yen, type RankedPaths, type YenOptions } from './yen';
