'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { findBreaches, includesOf, readHeaders } = require('../../scripts/header-layers');

/** Each line is a path of release 0.1, and then the names that it declared. */
const released = fs
  .readFileSync(path.join(__dirname, 'released-headers.txt'), 'utf8')
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split(' '));

test('each released header path still leads to the names that it declared', () => {
  const headers = readHeaders();
  const missing = released.flatMap(([header, ...names]) => {
    if (!headers.has(header)) return [header];
    const reached = new Set([header]);
    for (const each of reached) includesOf(headers.get(each)).forEach((next) => reached.add(next));
    const code = [...reached].map((each) => headers.get(each)).join('\n');
    // Only a declaration in a namespace starts at the margin.
    const declares = (name) =>
      new RegExp(`^[\\w[][^\\n(]*\\b${name}\\b|^${name}\\(`, 'm').test(code);
    return names.filter((name) => !declares(name)).map((name) => `${header}: ${name}`);
  });
  expect(missing).toEqual([]);
});

test.each([
  ['csr/a.hpp', 'nonzero/core/b.hpp', undefined],
  ['csr/a.hpp', 'nonzero/coo/c.hpp', /is in a folder above it/],
  ['csr/a.hpp', '../coo/c.hpp', /is no path below nonzero/],
  ['dia/a.hpp', 'nonzero/coo/old.hpp', /is now core\/b.hpp/],
  ['new/a.hpp', 'nonzero/core/b.hpp', /is in no folder/],
])('the linter judges %s, which includes %s', (header, included, breach) => {
  const headers = new Map([
    ['core/b.hpp', ''],
    ['coo/c.hpp', ''],
    ['coo/old.hpp', '// Forwards a released path.\n#include "nonzero/core/b.hpp"'],
    [header, `#include "${included}"`],
  ]);
  expect(findBreaches(headers)).toEqual(breach ? [expect.stringMatching(breach)] : []);
});
