// Timing one operation on both sides, in turns.
import { setNumThreads } from 'nonzero';
import { agree, digest } from './digest';
import type { Peer } from './peer';
import type { Matrix, Workload } from './workloads';

export interface Contest {
  /** Through the public API, with the allocation of the result. */
  readonly ours: () => unknown;
  /** A Python expression. */
  readonly theirs: string;
  /** On the digests, relative to the sum of magnitudes. Default 1e-10. */
  readonly tolerance?: number;
}

export interface Benchmark {
  readonly name: string;
  readonly workloads: readonly Workload[];
  /** Runs outside the timing. The peer has the matrix as `A` already. */
  readonly prepare: (A: Matrix, peer: Peer, workload: Workload) => Contest | Promise<Contest>;
}

/** Median seconds per call. */
export interface Timing {
  readonly theirs: number;
  readonly oneThread: number;
  readonly twoThreads: number;
}

const TURN_SECONDS = 0.04;
const CONTEST_SECONDS = 2.5;

function secondsPerCall(work: () => unknown, calls: number): number {
  const start = performance.now();
  for (let call = 0; call < calls; call++) work();
  return (performance.now() - start) / 1000 / calls;
}

function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

/** Doubles the calls until they fill a turn, which also warms the side up. */
async function callsPerTurn(time: (calls: number) => number | Promise<number>): Promise<number> {
  await time(1);
  let calls = 1;
  while (calls * (await time(calls)) < TURN_SECONDS) calls *= 2;
  return calls;
}

export async function measure(contest: Contest, peer: Peer): Promise<Timing> {
  const { ours, theirs, tolerance = 1e-10 } = contest;
  const [got, wanted] = [digest(ours()), await peer.digest(theirs)];
  if (!agree(got, wanted, tolerance)) {
    throw new Error(
      `${theirs} gives ${JSON.stringify(wanted)}, and we give ${JSON.stringify(got)}`,
    );
  }
  const onThreads = (threads: number) => async (calls: number) => {
    // A turn of the event loop, as a server has between requests.
    await new Promise(setImmediate);
    setNumThreads(threads);
    return secondsPerCall(ours, calls);
  };
  const sides = [(calls: number) => peer.secondsPerCall(theirs, calls), onThreads(1), onThreads(2)];
  const calls: number[] = [];
  for (const time of sides) calls.push(await callsPerTurn(time));

  const samples = sides.map((): number[] => []);
  const deadline = performance.now() + 1000 * CONTEST_SECONDS;
  for (let round = 0; round < 5 || (round < 15 && performance.now() < deadline); round++) {
    for (const [side, time] of sides.entries()) samples[side].push(await time(calls[side]));
  }
  return {
    theirs: median(samples[0]),
    oneThread: median(samples[1]),
    twoThreads: median(samples[2]),
  };
}
