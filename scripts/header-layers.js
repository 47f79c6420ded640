// Holds the order of the folders under cpp/include/nonzero: a header includes only its own folder and those below.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { root, filesIn, runScript } = require('./run.js');

/** From the bottom up. */
const FOLDERS = [
  'core',
  'storage',
  'values',
  'entries',
  'csr',
  'coo',
  'dia',
  'bsr',
  'dense',
  'optimized',
  'graph',
  'linalg',
  'ml',
  'io',
];

/** The first line of a header that only keeps a released path working. */
const FORWARDS = '// Forwards a released path.';

/**
 * The text of each header, by its path below `nonzero/`.
 * @returns {Map<string, string>}
 */
function readHeaders() {
  const top = path.join(root, 'cpp', 'include', 'nonzero');
  return new Map(
    filesIn(['cpp/include/nonzero'], /\.hpp$/).map((file) => [
      path.relative(top, file).replaceAll(path.sep, '/'),
      fs.readFileSync(file, 'utf8'),
    ]),
  );
}

/**
 * The project's own headers that a text includes, by their paths below `nonzero/`.
 * @param {string} text
 */
function includesOf(text) {
  const lines = text.matchAll(/^\s*#\s*include\s*(?:["<]nonzero\/|")([^">]+)/gm);
  return Array.from(lines, ([, header]) => header);
}

/**
 * One sentence for each breach of the order.
 * @param {Map<string, string>} headers
 */
function findBreaches(headers) {
  const levelOf = (/** @type {string} */ header) => FOLDERS.indexOf(header.split('/')[0]);
  return [...headers].flatMap(([header, text]) => {
    if (levelOf(header) < 0) return [`${header} is in no folder of scripts/header-layers.js`];
    return includesOf(text).flatMap((included) => {
      const breach = `${header} includes ${included}, which`;
      const target = headers.get(included);
      if (target === undefined) return [`${breach} is no path below nonzero/`];
      if (levelOf(included) > levelOf(header)) return [`${breach} is in a folder above it`];
      return target.startsWith(FORWARDS) ? [`${breach} is now ${includesOf(target)}`] : [];
    });
  });
}

if (require.main === module) {
  runScript(() => {
    const breaches = findBreaches(readHeaders());
    if (breaches.length > 0) throw new Error(breaches.join('\n'));
  });
}

module.exports = { findBreaches, includesOf, readHeaders };
