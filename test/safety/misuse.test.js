// Whatever a caller does to the operands, each call returns or throws a coded error.
'use strict';

const { MODULES, OPERATIONS } = require('./catalogue');
const { Kit } = require('./kit');
const { SANITIZED, runScenario } = require('./scenario');
const { scratchFiles } = require('../support/files');

const file = scratchFiles();
const seed = Number(process.env.NONZERO_SEED ?? 1);

test.each([
  ['index arrays overwritten after construction', 'indices', 20],
  ['arguments of wrong types', 'types', 40],
  ['getters and callbacks that change or detach the operands', 'getters', 40],
  ['another thread writing to shared indices', 'threads', 4],
])('every operation survives %s', (_, way, usual) => {
  const rounds = Number(process.env.NONZERO_RUNS ?? (SANITIZED ? usual / 2 : usual));
  const { returned, refused, uncoded } = runScenario('./misuse', { way, seed, rounds });
  expect(uncoded).toEqual({});
  expect(Math.min(returned, refused)).toBeGreaterThan((returned + refused) / 100);
});

test('the catalogue has every export, and every member of the objects that they give', () => {
  const listed = new Set(OPERATIONS.flatMap(({ name }) => name.split('.')));
  const settings = ['setNumThreads', 'getNumThreads', 'buildInfo', 'memoryStats', 'includeDir'];
  const internal =
    'constructor FilledArray replace indexed inIndexType compressed shared apply learn learnt learnFrom rescaled count countKnown collect frequentColumns'.split(
      ' ',
    );
  const names = new Set(MODULES.flatMap(Object.keys));
  const kit = new Kit({ order: 8, folder: file() });
  for (const { operands } of OPERATIONS.filter(({ isMethod }) => isMethod)) {
    let prototype = operands(kit)[0];
    while ((prototype = Object.getPrototypeOf(prototype)) !== Object.prototype) {
      for (const name of Object.getOwnPropertyNames(prototype)) names.add(name);
    }
  }
  const missing = [...names].filter((name) => !listed.has(name.replace(/Async$/, '')));
  expect(missing.filter((name) => ![...settings, ...internal].includes(name))).toEqual([]);
});
