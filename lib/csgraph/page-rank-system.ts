// PageRank as a linear system, for a damping so near 1 that a walk takes too long to settle.
import type { Csr } from '../core/storage';
import { filledWith, inSlices } from '../core/slices';
import type { Task } from '../core/task';
import { zeros } from '../core/values';
import { wrap } from '../formats';
import { solveOnce } from '../linalg/direct';
import { UNCHECKED_FACTOR_OPTIONS } from '../linalg/factor-options';
import { byMethod } from '../linalg/factorize';
import { recyclingSolve } from '../linalg/iterative';
import { identity } from '../ops/create';
import { OPERATORS } from '../ops/elementwise/operators';
import { scaleLines } from '../ops/elementwise/with-dense';
import { sparseWithSparse } from '../ops/elementwise/with-sparse';
import { reduce, reducible } from '../ops/reduce/reduce';
import { transpose } from '../ops/transpose';

/** I - damping P^T, where P has the chance of each step. Dead ends have an empty row there. */
function* systemOf(edges: Csr, damping: number): Task<unknown> {
  const shares = (yield* reduce('sum', reducible(edges), { axis: 1 })).data as Float64Array;
  yield* inSlices(shares.length, (begin, end) => {
    for (let i = begin; i < end; i++) shares[i] = shares[i] > 0 ? damping / shares[i] : 0;
  });
  const steps = yield* transpose(yield* scaleLines(edges, shares, 0));
  return wrap(
    yield* sparseWithSparse(OPERATORS.subtract, yield* identity(shares.length, 'float64'), steps),
  );
}

/** A graph that products solve slowly has narrow cuts, and then its factors stay sparse. */
function* solve(system: unknown, b: Float64Array, damping: number): Task<Float64Array> {
  const rtol = Math.max(1e-12, (16 * Number.EPSILON) / (1 - damping));
  if (rtol < 1e-6) {
    const { x, converged } = yield* recyclingSolve({ rtol, maxIter: 1000 }, system, b);
    if (converged) return x as Float64Array;
  }
  return (yield* solveOnce(system, b, byMethod('factorAny', UNCHECKED_FACTOR_OPTIONS)))
    .x as Float64Array;
}

function* total(values: Float64Array): Task<number> {
  let sum = 0;
  yield* inSlices(values.length, (begin, end) => {
    for (let i = begin; i < end; i++) sum += values[i];
  });
  return sum;
}

/**
 * The walks that start at a restart, and those that start at a dead end, each solve the system. The
 * second make up whatever the first leave of 1. An empty list of shares is the default one.
 */
export function* ranksBySolving(
  edges: Csr,
  damping: number,
  restarts: Float64Array,
  deadEnds: Float64Array,
): Task<Float64Array> {
  const system = yield* systemOf(edges, damping);
  const start =
    restarts.length > 0 ? restarts : yield* filledWith(zeros('float64', edges.shape[0]), 1);
  const ranks = yield* solve(system, start, damping);
  const others = deadEnds.length > 0 ? yield* solve(system, deadEnds, damping) : ranks;
  const own = (1 - damping) / (yield* total(start));
  const rest = (1 - own * (yield* total(ranks))) / (yield* total(others));
  yield* inSlices(ranks.length, (begin, end) => {
    for (let i = begin; i < end; i++) ranks[i] = Math.max(0, own * ranks[i] + rest * others[i]);
  });
  return ranks;
}
