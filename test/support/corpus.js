'use strict';

const path = require('node:path');

const folder = process.env.NONZERO_CORPUS;

/** `describe`, for tests on the public matrices in the folder that NONZERO_CORPUS names. */
const describeCorpus = folder ? describe : describe.skip;

const corpusFile = (name) => path.join(folder, name);

/** The shape and checksum of each file, by name. */
const corpusFacts = folder ? require(corpusFile('expected.json')) : {};

module.exports = { describeCorpus, corpusFile, corpusFacts };
