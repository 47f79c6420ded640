// Calls each kind of operation in a loop that never lets the event loop turn, and watches memory.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { OPERATIONS } = require('../safety/catalogue');
const { Kit } = require('../safety/kit');

/** The budget for external results, the blocks kept for reuse, and the collector's slack. */
const MOST_GROWTH_MB = 700;
const MILLISECONDS_EACH = Number(process.argv[2] ?? 1500);

/** Linux counts a page of a file once for each mapping of it, though it is held once and can be dropped. */
const mappedFileBytes = () =>
  process.platform === 'linux'
    ? 1024 * parseInt(fs.readFileSync('/proc/self/status', 'utf8').split('RssFile:')[1])
    : 0;

const megabytes = () => (process.memoryUsage.rss() - mappedFileBytes()) / 2 ** 20;

async function main(folder) {
  let worst = { growth: 0 };
  for (const { name, operands, call } of OPERATIONS.filter(({ leads }) => leads)) {
    const args = operands(new Kit({ order: 100_000, folder }));
    // These keep what they are given.
    if (args[0]?.build !== undefined && name !== 'build') continue;
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 5));
    const before = megabytes();
    let growth = 0;
    for (
      const end = performance.now() + MILLISECONDS_EACH;
      performance.now() < end && growth < 2 * MOST_GROWTH_MB;
    ) {
      call(...args);
      growth = Math.max(growth, Math.round(megabytes() - before));
    }
    if (growth > worst.growth) worst = { name, growth };
    if (growth > MOST_GROWTH_MB) {
      console.log(`${name} grew by ${growth} MB`);
      process.exitCode = 1;
    }
  }
  console.log(`The largest growth was ${worst.growth} MB, by ${worst.name}`);
}

process.emitWarning = () => {};
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-loops-'));
main(folder).finally(() => fs.rmSync(folder, { recursive: true }));
