// Timing one operation on both sides, in turns.
import { setTimeout } from 'node:timers/promises';
import { setNumThreads } from 'nonzero';
import { agree, digest } from './digest';
import type { Peer, Rival } from './peer';
import type { Matrix, Workload } from './workloads';

export interface Contest {
  /** Through the public API, with the allocation of the result. */
  readonly ours: () => unknown;
  /** A Python expression, or a JavaScript peer. */
  readonly theirs: string | (() => unknown);
  /** Stands in for `theirs` when the results are compared. */
  readonly expected?: string | (() => unknown);
  /** On the digests, relative to the sum of magnitudes. Default 1e-10. */
  readonly tolerance?: number;
}

export interface Benchmark {
  readonly name: string;
  /** The name of the same job in bench/rivals. */
  readonly kernel?: string;
  /** A rival without which it cannot run. */
  readonly needs?: Rival;
  /** Whether it is one of the twelve in the overall mean. */
  readonly headline?: boolean;
  readonly workloads: readonly Workload[];
  /** Runs outside the timing. The peer has the matrix as `A` already. */
  readonly prepare: (A: Matrix, peer: Peer, workload: Workload) => Contest | Promise<Contest>;
}

/** Clears the peer and gives it the workload's matrix, which `prepare` counts on. */
export async function setUpContest(
  prepare: Benchmark['prepare'],
  workload: Workload,
  peer: Peer,
): Promise<Contest> {
  await peer.reset();
  await peer.sendCsr('A', workload.make());
  return prepare(workload.make(), peer, workload);
}

/** Median seconds per call. */
export interface Timing {
  readonly theirs: number;
  readonly oneThread: number;
  readonly twoThreads: number;
  /** Each rival's time over ours on two threads. */
  readonly rivals: Partial<Record<Rival, number>>;
}

const TURN_SECONDS = 0.03;

function secondsPerCall(work: () => unknown, calls: number): number {
  const start = performance.now();
  for (let call = 0; call < calls; call++) work();
  return (performance.now() - start) / 1000 / calls;
}

function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

export type Side = (calls: number) => Promise<number>;

/** Raises the calls until they fill a turn, which also warms the side up. */
async function callsPerTurn(time: Side): Promise<number> {
  if ((await time(1)) > 20 * TURN_SECONDS) return 1;
  let calls = 1;
  for (let each; calls * (each = await time(calls)) < TURN_SECONDS;) {
    calls = Math.min(16 * calls, Math.ceil((1.2 * TURN_SECONDS) / each));
  }
  return calls;
}

export async function inTurns(
  leastRounds: number,
  sides: readonly Side[],
  seconds = 1.2,
): Promise<number[]> {
  const calls: number[] = [];
  for (const time of sides) calls.push(await callsPerTurn(time));
  const samples = sides.map((): number[] => []);
  const deadline = performance.now() + 1000 * seconds;
  for (
    let round = 0;
    round < leastRounds || (round < 15 && performance.now() < deadline);
    round++
  ) {
    for (const [side, time] of sides.entries()) samples[side].push(await time(calls[side]));
  }
  return samples.map(median);
}

export function inJavaScript(work: () => unknown, threads: number): Side {
  return async (calls) => {
    // A turn of the event loop, as a server has between requests.
    await new Promise(setImmediate);
    setNumThreads(threads);
    return secondsPerCall(work, calls);
  };
}

/** `entrants` are the rivals that have been set up, with their expressions. */
export async function measure(
  contest: Contest,
  peer: Peer,
  entrants: ReadonlyMap<Rival, readonly [call: string, result: string]>,
): Promise<Timing> {
  const { ours, theirs, expected = theirs, tolerance = 1e-10 } = contest;
  const got = digest(ours());
  for (const other of [expected, ...Array.from(entrants.values(), ([, result]) => result)]) {
    const wanted = typeof other === 'string' ? await peer.digest(other) : digest(other());
    if (agree(got, wanted, tolerance)) continue;
    throw new Error(
      `${String(other)} gives ${JSON.stringify(wanted)}, and we give ${JSON.stringify(got)}`,
    );
  }
  const inPython =
    (expression: string): Side =>
    async (calls) => {
      const seconds = await peer.secondsPerCall(expression, calls);
      // Until OpenMP's threads have stopped spinning. Every Python side gets it, threaded or not.
      await setTimeout(10);
      return seconds;
    };
  const [peerTime, oneThread, twoThreads] = await inTurns(5, [
    typeof theirs === 'string' ? inPython(theirs) : inJavaScript(theirs, 1),
    inJavaScript(ours, 1),
    inJavaScript(ours, 2),
  ]);
  // One at a time: between the turns of many, each would lose the memory that it keeps for reuse.
  const rivals: Timing['rivals'] = {};
  for (const [rival, [call]] of entrants) {
    const [rivalTime, ourTime] = await inTurns(3, [inPython(call), inJavaScript(ours, 2)], 0.4);
    rivals[rival] = rivalTime / ourTime;
  }
  return { theirs: peerTime, oneThread, twoThreads, rivals };
}
