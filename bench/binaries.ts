// npm run bench:binaries -- FIRST.node SECOND.node [PATTERN]
// Times the benchmark's large rows on two builds of the addon, in turns, each in a process of its own.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { loadSuites } from './load-suites';
import { inJavaScript, inTurns, setUpContest, type Side } from './measure';
import { Peer } from './peer';
import { geometricMeans } from './table';

const ROWS = loadSuites().flatMap(([suite, benchmarks]) =>
  benchmarks
    .filter(({ needs }) => needs === undefined)
    .flatMap(({ name, workloads, prepare }) =>
      workloads
        .filter(({ headline }) => headline)
        .map((workload) => ({ suite, title: `${name}: ${workload.name}`, workload, prepare })),
    ),
);

type Request = { row: number } | { calls: number };

/** The child's side. Rows are prepared with a peer, which is never timed here. */
function serve(): void {
  const peer = new Peer();
  let time: Side;
  const answer = async (request: Request): Promise<number> => {
    if ('calls' in request) return time(request.calls);
    const { workload, prepare } = ROWS[request.row];
    time = inJavaScript((await setUpContest(prepare, workload, peer)).ours, 2);
    return 0;
  };
  process.on('message', (request: Request) => void answer(request).then((n) => process.send?.(n)));
  process.on('disconnect', () => peer.close());
}

async function compare(binaries: readonly string[], pattern: RegExp): Promise<void> {
  if (binaries.length < 2) throw new Error('Expected the paths of two binaries');
  const children = binaries.map((binary) =>
    fork(__filename, { env: { ...process.env, NONZERO_BINARY: binary } }),
  );
  const ask = async (side: number, request: Request): Promise<number> => {
    children[side].send(request);
    return (await once(children[side], 'message'))[0] as number;
  };
  const sides = children.map(
    (_, side): Side =>
      (calls) =>
        ask(side, { calls }),
  );
  console.log("The second binary's median time over the first's, on two threads.\n");
  const bySuite = new Map<string, number[][]>();
  for (const [row, { suite, title }] of ROWS.entries()) {
    if (!pattern.test(`${suite} ${title}`)) continue;
    await Promise.all(children.map((_, side) => ask(side, { row })));
    const [first, second] = await inTurns(9, sides, 2);
    bySuite.set(suite, [...(bySuite.get(suite) ?? []), [second / first]]);
    console.log(`${(second / first).toFixed(2)}  ${suite} ${title}`);
  }
  bySuite.set('all', [...bySuite.values()].flat());
  for (const [suite, rows] of bySuite) {
    console.log(`${geometricMeans(rows)[0].toFixed(2)}  ${suite}: the mean of ${rows.length} rows`);
  }
  for (const child of children) child.disconnect();
}

if (process.send === undefined) {
  void compare(process.argv.slice(2, 4), new RegExp(process.argv.at(4) ?? '', 'i'));
} else {
  serve();
}
