import type { DTypeOf } from '../core/dense-types';
import { isBig, type BigDType, type DType, type ScalarOf } from '../core/dtypes';
import { expected } from '../core/errors';
import { FLOW_METHOD_CODES } from '../core/kernels';
import { call } from '../core/native';
import { readChoice } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { inSlices } from '../core/slices';
import { csrArgs, type Csr } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { convertValues, subrange } from '../core/values';
import { wrap, type CsrArray } from '../formats';
import { compressedResult } from '../ops/compressed-kernel';
import { trimmed } from '../ops/copy';
import { lineBounds } from '../ops/iterate';
import { edgesOf, graphFrom, weightedEdgesOf, type Graph, type Operand } from './graph';
import { readNode } from './nodes';

const METHODS = ['dinic', 'edmonds_karp'] as const;

/** The options of `maximumFlow`. */
export interface FlowOptions {
  /** Default `'dinic'`, which is almost always the faster. */
  method?: (typeof METHODS)[number];
}

/** The dtype of a flow through capacities of dtype `D`. */
export type FlowDType<D extends DType> = D extends BigDType ? 'int64' : 'float64';

/** What `maximumFlow` returns. */
export interface Flow<D extends 'float64' | 'int64' = 'float64' | 'int64'> {
  /** All that leaves the source. */
  value: ScalarOf<D>;
  /** The net flow from i to j, for each edge and its opposite: entry (j, i) is minus entry (i, j). */
  flow: CsrArray<D>;
}

/** In a dtype that holds every capacity exactly. */
function* capacitiesOf(graph: Operand): Task<Csr> {
  if (!isBig(graph.dtype)) return yield* weightedEdgesOf(graph);
  const edges = trimmed(yield* edgesOf(graph));
  const refuse = (capacity: unknown): Error =>
    expected('DTYPE', 'capacities below 2^63, as flows are signed', capacity, 'Use float64');
  return { ...edges, dtype: 'int64', data: yield* convertValues(edges, 'int64', refuse) };
}

/** A bigint for int64, since the sum of a row may need more than 64 bits. */
function* rowSum(a: Csr, row: number): Task<number | bigint> {
  const values = subrange(a, ...lineBounds(a, row));
  let [whole, real] = [0n, 0];
  yield* inSlices(values.length, (begin, end) => {
    for (const value of values.subarray(begin, end)) {
      if (typeof value === 'bigint') whole += value;
      else real += value;
    }
  });
  return a.dtype === 'int64' ? whole : real;
}

const greatestFlow = procedure(
  ['method'],
  function* ({ method = 'dinic' }, G: unknown, source: unknown, sink: unknown): Task<Flow> {
    const code = FLOW_METHOD_CODES[readChoice(method, 'method', METHODS)];
    const graph = yield* graphFrom(G);
    const from = readNode(source, graph.shape[0], 'source');
    const to = readNode(sink, graph.shape[0], 'sink');
    const edges = yield* capacitiesOf(graph);
    const flow = yield* compressedResult(edges, 'canonical', [edges], ([a]) =>
      call('graphMaximumFlow', ...csrArgs(a), from, to, code),
    );
    return { value: yield* rowSum(flow, from), flow: wrap(flow) };
  },
);

/**
 * The greatest flow from `source` to `sink`, where the weights are capacities. 64-bit integers are
 * exact and give a bigint; all others give float64. Throws INFEASIBLE if the flow is infinite.
 */
export function maximumFlow<X extends Graph>(
  G: X,
  source: number,
  sink: number,
  options?: FlowOptions,
): Flow<FlowDType<DTypeOf<X>>>;
export function maximumFlow(G: unknown, source: unknown, sink: unknown, options?: unknown): Flow {
  return runNow(greatestFlow, [G, source, sink], options);
}

/** `maximumFlow`, off the event loop. */
export function maximumFlowAsync<X extends Graph>(
  G: X,
  source: number,
  sink: number,
  options?: FlowOptions & AsyncOptions,
): Promise<Flow<FlowDType<DTypeOf<X>>>>;
export function maximumFlowAsync(
  G: unknown,
  source: unknown,
  sink: unknown,
  options?: unknown,
): Promise<Flow> {
  return runLater(greatestFlow, [G, source, sink], options);
}
