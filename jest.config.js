'use strict';

const { patience } = require('./test/support/emulator');

// The tests load the built package by its name, as its users do.
module.exports = {
  roots: ['test'],
  transform: {},
  maxWorkers: '100%',
  testTimeout: patience(120_000),
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.js'],
};
