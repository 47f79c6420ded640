// Running out of memory is ERR_SPARSE_TOO_LARGE, and the process goes on.
'use strict';

const { runScenario } = require('./scenario');

test('each allocation of a buffer in JavaScript may fail', () => {
  const settings = { native: false, order: 256, formats: ['csr', 'dok'] };
  const { refused, faults } = runScenario('./failing-allocations', settings);
  expect(faults).toEqual({});
  expect(refused).toBeGreaterThan(1000);
});

(process.platform === 'linux' ? test : test.skip)('under a limit on the address space', () => {
  const { outcomes, recovered } = runScenario('./address-space', {});
  expect(Object.keys(outcomes)).toEqual(['ERR_SPARSE_TOO_LARGE']);
  expect(recovered).toBe(true);
});
