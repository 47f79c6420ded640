import type { IndexInput } from '../core/indices';
import { PATH_METHOD_CODES, type PathArgs } from '../core/kernels';
import { call } from '../core/native';
import { readChoice, readFlag, readNumber, type Unchecked } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { csrArgs, patternArgs } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { adopt } from '../core/values';
import { denseResult, type DenseArray } from '../formats';
import {
  edgesOf,
  followed,
  graphFrom,
  weightedEdgesOf,
  type DirectionOptions,
  type Graph,
} from './graph';
import { allNodes, nodesFrom, readNode, requireTable } from './nodes';

/** The addon's code for each method, under its name and under SciPy's abbreviation. */
const METHOD_CODES = {
  ...PATH_METHOD_CODES,
  D: PATH_METHOD_CODES.dijkstra,
  BF: PATH_METHOD_CODES.bellmanFord,
  J: PATH_METHOD_CODES.johnson,
  FW: PATH_METHOD_CODES.floydWarshall,
} as const;

/** An algorithm for `shortestPath`. */
export type PathMethod = keyof typeof METHOD_CODES;

const METHODS = Object.keys(METHOD_CODES) as PathMethod[];

/** The options that all shortest-path functions take. */
export interface PathOptions extends DirectionOptions {
  /** The sources. One number gives 1-D results, and a list a row for each. Default: every node. */
  indices?: number | IndexInput;
  /** Counts edges instead of adding up weights, which are then not read. Default `false`. */
  unweighted?: boolean;
  /** Nodes further away than this count as unreachable. Default `Infinity`. */
  limit?: number;
  /** Gives 1-D results, from whichever source is nearest to each node. Default `false`. */
  minOnly?: boolean;
  /** Also gives the node before each node on its path. Default `false`. */
  predecessors?: boolean;
}

/** The options of `shortestPath`. */
export interface ShortestPathOptions extends PathOptions {
  /** Default `'auto'`. */
  method?: PathMethod;
}

type OptionOf<O, Name extends keyof PathOptions> = Name extends keyof O ? O[Name] : undefined;

type RankOf<MinOnly, Indices> = MinOnly extends true ? 1 : Indices extends number ? 1 : 2;

/** Distributes over the ranks, so that options the compiler cannot see give a union. */
type Table<Rank, D extends 'float64' | 'int32'> = Rank extends 1
  ? { float64: Float64Array; int32: Int32Array }[D]
  : DenseArray<D>;

type TableFor<O, D extends 'float64' | 'int32'> = Table<
  RankOf<OptionOf<O, 'minOnly'>, OptionOf<O, 'indices'>>,
  D
>;

/** `Fields`, which are optional unless the flag is known to be set. */
type Given<Flag, Fields> = [Flag] extends [true] ? Fields : Partial<Fields>;

/** What a shortest-path function returns for the options `O`. */
export type Paths<O = PathOptions> = {
  /** `Infinity` where there is no path. */
  distances: TableFor<O, 'float64'>;
} & Given<
  OptionOf<O, 'predecessors'>,
  {
    /** The node before each node on its path: -1 for a source, and where there is no path. */
    predecessors: TableFor<O, 'int32'>;
  }
> &
  Given<
    OptionOf<O, 'minOnly'>,
    {
      /** With `minOnly`, the source that each node's path starts from; -1 where there is none. */
      sources: Int32Array;
    }
  >;

const OPTIONS = ['indices', 'directed', 'unweighted', 'limit', 'minOnly', 'predecessors'] as const;

type Options = Unchecked<(typeof OPTIONS)[number]>;

function* findPaths(options: Options, G: unknown, methodOption: unknown): Task<unknown> {
  const graph = yield* graphFrom(G);
  const nodes = graph.shape[0];
  const method = METHOD_CODES[readChoice(methodOption, 'method', METHODS)];
  const directed = readFlag(options.directed, 'directed', true);
  const unweighted = readFlag(options.unweighted, 'unweighted', false);
  const minOnly = readFlag(options.minOnly, 'minOnly', false);
  const traced = readFlag(options.predecessors, 'predecessors', false);
  const { indices, limit = Infinity } = options;
  const single = typeof indices === 'number' || typeof indices === 'bigint';
  const given = single
    ? Int32Array.of(readNode(indices, nodes, 'indices'))
    : indices === undefined
      ? undefined
      : yield* nodesFrom(indices, nodes, 'indices');
  const rows = minOnly ? 1 : (given?.length ?? nodes);
  const advice = 'Pass a few sources at a time as indices, or set minOnly';
  requireTable(rows, nodes, traced ? 12 : 8, advice);

  const args: PathArgs = [
    given ?? (yield* allNodes(nodes)),
    readNumber(limit, 'limit', 0),
    minOnly,
    traced,
  ];
  const edges = yield* followed(yield* (unweighted ? edgesOf : weightedEdgesOf)(graph), directed);
  const found = yield* unweighted
    ? call('graphFewestEdges', ...patternArgs(edges), ...args)
    : call('graphShortestPaths', ...csrArgs(edges), method, ...args);

  const shape = single || minOnly ? [nodes] : [rows, nodes];
  const table = (dtype: 'float64' | 'int32', buffer: ArrayBuffer): unknown =>
    denseResult({ dtype, data: adopt(dtype, buffer), shape });
  return {
    distances: table('float64', found.distances),
    ...(traced && { predecessors: table('int32', found.predecessors) }),
    ...(minOnly && { sources: adopt('int32', found.nearest) }),
  };
}

const byMethod = procedure(OPTIONS, findPaths);

const byChoice = procedure([...OPTIONS, 'method'], ({ method = 'auto', ...rest }, G: unknown) =>
  findPaths(rest, G, method),
);

/** The options `O`, with any unknown name refused at compile time. */
type Only<O, Known> = O & Record<Exclude<keyof O, keyof Known>, never>;

/**
 * Shortest paths, by the method that suits the graph: Floyd-Warshall for all pairs of a well-filled
 * one, else Johnson if a weight is negative, else Dijkstra. Throws NEGATIVE_CYCLE.
 */
export function shortestPath<const O extends ShortestPathOptions = object>(
  G: Graph,
  options?: Only<O, ShortestPathOptions>,
): Paths<O> {
  return runNow(byChoice, [G], options) as Paths<O>;
}

/** `shortestPath`, off the event loop. */
export function shortestPathAsync<const O extends ShortestPathOptions & AsyncOptions = object>(
  G: Graph,
  options?: Only<O, ShortestPathOptions & AsyncOptions>,
): Promise<Paths<O>> {
  return runLater(byChoice, [G], options) as Promise<Paths<O>>;
}

/** Shortest paths by Dijkstra's algorithm, with the sources in parallel. No weight may be negative. */
export function dijkstra<const O extends PathOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions>,
): Paths<O> {
  return runNow(byMethod, [G, 'dijkstra'], options) as Paths<O>;
}

/** `dijkstra`, off the event loop. */
export function dijkstraAsync<const O extends PathOptions & AsyncOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions & AsyncOptions>,
): Promise<Paths<O>> {
  return runLater(byMethod, [G, 'dijkstra'], options) as Promise<Paths<O>>;
}

/** Shortest paths with negative weights. Throws NEGATIVE_CYCLE if a source can reach one. */
export function bellmanFord<const O extends PathOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions>,
): Paths<O> {
  return runNow(byMethod, [G, 'bellmanFord'], options) as Paths<O>;
}

/** `bellmanFord`, off the event loop. */
export function bellmanFordAsync<const O extends PathOptions & AsyncOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions & AsyncOptions>,
): Promise<Paths<O>> {
  return runLater(byMethod, [G, 'bellmanFord'], options) as Promise<Paths<O>>;
}

/** Shortest paths with negative weights, for many sources. Throws NEGATIVE_CYCLE if the graph has one. */
export function johnson<const O extends PathOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions>,
): Paths<O> {
  return runNow(byMethod, [G, 'johnson'], options) as Paths<O>;
}

/** `johnson`, off the event loop. */
export function johnsonAsync<const O extends PathOptions & AsyncOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions & AsyncOptions>,
): Promise<Paths<O>> {
  return runLater(byMethod, [G, 'johnson'], options) as Promise<Paths<O>>;
}

/**
 * Shortest paths between all pairs of a well-filled graph, in cubic time. For fewer sources it runs
 * Johnson's method instead. Throws NEGATIVE_CYCLE if the graph has one.
 */
export function floydWarshall<const O extends PathOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions>,
): Paths<O> {
  return runNow(byMethod, [G, 'floydWarshall'], options) as Paths<O>;
}

/** `floydWarshall`, off the event loop. */
export function floydWarshallAsync<const O extends PathOptions & AsyncOptions = object>(
  G: Graph,
  options?: Only<O, PathOptions & AsyncOptions>,
): Promise<Paths<O>> {
  return runLater(byMethod, [G, 'floydWarshall'], options) as Promise<Paths<O>>;
}
