'use strict';

const { SANITIZED, runScenario } = require('./scenario');

// Only the sanitized addon can fail on demand. LeakSanitizer then checks that nothing was lost.
(SANITIZED ? test : test.skip)('each allocation in C++ may fail', () => {
  const settings = { native: true, order: 48, formats: ['csr', 'coo'] };
  const { refused, faults } = runScenario('./failing-allocations', settings);
  expect(faults).toEqual({});
  expect(refused).toBeGreaterThan(3000);
});
