// Builds and runs the C++ tests, without Node-API. Arguments go to doctest.
'use strict';

const { buildAndRunTests } = require('./cmake.js');
const { runScript } = require('./run.js');

runScript(() => buildAndRunTests('tests', [], process.argv.slice(2)));
