// Serves every Async form over HTTP on loopback, and watches its own memory and event loop.
'use strict';

const fs = require('node:fs');
const http = require('node:http');
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { OPERATIONS } = require('../safety/catalogue');
const { fingerprint } = require('../safety/fingerprint');
const { Kit, withOptions } = require('../safety/kit');

process.emitWarning = () => {};

const kits = ['csr', 'coo'].map(
  (format) => new Kit({ order: 30_000, folder: process.argv[2], format }),
);
const routes = OPERATIONS.filter(({ callAsync }) => callAsync).map((operation, k) => ({
  ...operation,
  args: operation.operands(kits[k % 2]),
}));

const abortDelays = [];
let requests = 0;

async function answer({ callAsync, args }, invalid, signal) {
  const writes = typeof args[0] === 'string' && /out(\.gz)?$/.test(args[0]);
  const own = writes ? args.with(0, args[0].replace(/out(?=(\.gz)?$)/, `out${requests++}`)) : args;
  // Either a wrong operand or a wrong option.
  const given = invalid && own.length > 1 ? own.with(1, { data: [1], shape: [2] }) : own;
  try {
    const result = await callAsync(
      ...withOptions(given, { signal, ...(invalid && own.length === 1 && { wrong: 1 }) }),
    );
    return fingerprint(writes ? await fs.promises.readFile(own[0]) : result);
  } catch (error) {
    return signal.aborted ? 'aborted' : String(error.code);
  } finally {
    if (writes) await fs.promises.rm(own[0], { force: true });
  }
}

const server = http.createServer(async (request, response) => {
  const query = new URL(request.url, 'http://localhost').searchParams;
  const controller = new AbortController();
  let abortedAt;
  response.on('close', () => {
    abortedAt = performance.now();
    controller.abort();
  });
  const text = await answer(
    routes[query.get('operation')],
    query.has('invalid'),
    controller.signal,
  );
  if (text === 'aborted') abortDelays.push(performance.now() - abortedAt);
  response.end(text);
});

const answers = routes.map(({ call, args }) => fingerprint(call(...args), args));
const delay = monitorEventLoopDelay({ resolution: 1 });
const megabytes = [];

server.listen(0, '127.0.0.1', () => {
  delay.enable();
  setInterval(() => megabytes.push(Math.round(process.memoryUsage.rss() / 2 ** 20)), 200);
  process.send({ port: server.address().port, answers });
});

process.on('message', () => {
  process.send({
    megabytes,
    abortDelays,
    delay: { p99: delay.percentile(99) / 1e6, max: delay.max / 1e6 },
  });
});
