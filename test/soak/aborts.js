// npm run soak:aborts [-- pattern]    runs each kind of Async job on about 5 million entries, aborts it
// at several moments, and prints how long it takes to stop and how late it makes the event loop.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout } = require('node:timers/promises');
const { longJobs } = require('./long-jobs');

/** A job that has not ended by then is aborted, and only this much of it is examined. */
const LONGEST_MS = 4000;
const ABORTS = 8;

const MOST_WAIT_MS = 100;
const MOST_DELAY_MS = 20;

/** The time for which this thread has run, where Linux tells it, which other processes cannot inflate. */
const SCHEDULE = '/proc/thread-self/schedstat';
const threadTime = fs.existsSync(SCHEDULE)
  ? () => parseInt(fs.readFileSync(SCHEDULE, 'latin1')) / 1e6
  : () => performance.now();

/** Gives a function that stops watching, and tells the longest gap between two turns of the loop. */
function watchLoop() {
  let [clock, busy] = [performance.now(), threadTime()];
  const longest = { delay: 0, busy: 0 };
  const tick = () => {
    longest.delay = Math.max(longest.delay, -clock + (clock = performance.now()));
    longest.busy = Math.max(longest.busy, -busy + (busy = threadTime()));
  };
  const timer = setInterval(tick, 1);
  return () => (clearInterval(timer), tick(), longest);
}

/** Runs a job, and aborts it at `moment` if it is still running. */
async function runUntil(moment, start) {
  const [controller, timer] = [new AbortController(), new AbortController()];
  const stopWatching = watchLoop();
  const begin = performance.now();
  const job = start({ signal: controller.signal }).catch((error) => {
    if (!controller.signal.aborted) throw error;
  });
  await Promise.race([job, setTimeout(moment, undefined, { signal: timer.signal })]);
  const [abortedAt, usage] = [performance.now(), process.cpuUsage()];
  timer.abort();
  controller.abort();
  await job;
  const { user, system } = process.cpuUsage(usage);
  const wait = performance.now() - abortedAt;
  return { ran: abortedAt - begin, wait, work: (user + system) / 1000, ...stopWatching() };
}

async function main(folder) {
  console.log(
    'job: run, longest wait after an abort (its CPU time), longest delay (its CPU time), in ms',
  );
  for (const [name, prepare] of Object.entries(longJobs(folder))) {
    if (!name.match(process.argv[2])) continue;
    const start = prepare();
    const runs = [await runUntil(LONGEST_MS, start)];
    for (let k = 0; k < ABORTS; k++) {
      // Closer together at the start, where the passes that prepare the operands are.
      runs.push(await runUntil(runs[0].ran * ((k + 0.5) / ABORTS) ** 2, start));
    }
    const [wait, work, delay, busy] = ['wait', 'work', 'delay', 'busy'].map((measure) =>
      Math.round(Math.max(...runs.map((run) => run[measure]))),
    );
    // The garbage collector's pauses decide the delay where the operands are JavaScript lists.
    const late = wait > MOST_WAIT_MS || (delay > MOST_DELAY_MS && !name.endsWith('on the heap'));
    console.log(
      `${name}: ${Math.round(runs[0].ran)}, ${wait} (${work}), ${delay} (${busy})${late ? ' LATE' : ''}`,
    );
    if (late) process.exitCode = 1;
  }
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-aborts-'));
main(folder).finally(() => fs.rmSync(folder, { recursive: true }));
