// npm run soak [-- SECONDS]    too slow for every change, and to be run on a quiet machine
'use strict';

const { fork } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { generator } = require('../safety/kit');

const CLIENTS = 8;
const MOST_DELAY_MS = 20;
const MOST_GROWTH = 1.1;

const percentile = (samples, share) =>
  samples.toSorted((a, b) => a - b)[Math.floor(share * (samples.length - 1))];

async function load(port, answers, seconds) {
  const next = generator(1);
  const deadline = Date.now() + 1000 * seconds;
  const counts = { right: 0, aborted: 0, refused: 0, wrong: 0 };
  async function ask() {
    const [operation, fate] = [next(answers.length), next(10)];
    const url = `http://127.0.0.1:${port}/?operation=${operation}${fate === 1 ? '&invalid' : ''}`;
    const signal = fate === 0 ? AbortSignal.timeout(1 + next(8)) : undefined;
    try {
      const text = await (await fetch(url, { signal })).text();
      if (fate === 1) return text.startsWith('ERR_SPARSE_') ? 'refused' : 'wrong';
      return text === answers[operation] ? 'right' : 'wrong';
    } catch (error) {
      if (signal?.aborted) return 'aborted';
      throw error;
    }
  }
  const client = async () => {
    while (Date.now() < deadline) {
      const outcome = await ask();
      counts[outcome]++;
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return counts;
}

async function soak(seconds, folder) {
  const server = fork(path.join(__dirname, 'server.js'), [folder]);
  try {
    const [{ port, answers }] = await once(server, 'message');
    // Real clients would be on other machines, and take no time from the server.
    os.setPriority(10);
    const counts = await load(port, answers, seconds);
    server.send('report');
    const [{ megabytes, delay, abortDelays }] = await once(server, 'message');
    // The first fifth is the warm-up.
    const fifths = [1, 2, 3, 4].map((k) => {
      const [begin, end] = [k, k + 1].map((fifth) => (fifth * megabytes.length) / 5);
      return percentile(megabytes.slice(begin, end), 0.5);
    });
    const abort = { p99: percentile(abortDelays, 0.99), max: percentile(abortDelays, 1) };
    console.log({ counts, megabytes: fifths, loopDelayMs: delay, abortDelayMs: abort });
    return [
      counts.wrong > 0 && 'An answer was wrong',
      delay.p99 >= MOST_DELAY_MS && 'The event loop was delayed',
      fifths.at(-1) > MOST_GROWTH * fifths[0] && 'Memory grew',
    ].filter(Boolean);
  } finally {
    server.kill();
  }
}

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-soak-'));
  const faults = await soak(Number(process.argv[2] ?? 300), folder).finally(() =>
    fs.rmSync(folder, { recursive: true }),
  );
  console.log(faults.join('\n') || 'The soak passed');
  process.exitCode = Math.sign(faults.length);
}

main();
