'use strict';

const fc = require('fast-check');

fc.configureGlobal({
  seed: Number(process.env.NONZERO_SEED ?? 1),
  numRuns: Number(process.env.NONZERO_RUNS ?? 150),
});

// Tests do slow things on purpose. Those that expect a warning look for it in a child process.
process.emitWarning = () => {};

expect.extend({
  /** The function throws ERR_SPARSE_<kind>, with a message that matches the pattern. */
  toFailWith(action, kind, pattern = /./) {
    try {
      action();
    } catch (error) {
      const pass = error.code === `ERR_SPARSE_${kind}` && pattern.test(error.message);
      return {
        pass,
        message: () => `Expected ${kind} ${pattern}, received ${error.code}: ${error.stack}`,
      };
    }
    return { pass: false, message: () => `Expected ${kind}, but nothing was thrown` };
  },
});
