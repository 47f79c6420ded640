// The ESLint rule that keeps blocking calls at the public surface.
'use strict';

const { spawnSync } = require('node:child_process');
const { root } = require('./support/process');

const IMPORTS = `
import { callNow } from '../core/native';
import { runNow } from '../core/procedure';
import { finished, now, now as run, type Task } from '../core/task';
import type { CsrArray } from '../formats';
import { svds } from './svd';`;

/** One line each, with the complaint that it earns. `norm` and `onenormest` are public names. */
const LINES = [
  ['export function norm() { return now(finished(1)); }'],
  ['export function* reading(A: CsrArray): Task<number> { return yield* finished(A.nnz); }'],
  ['export function helper() { return now(finished(1)); }', 'belowSurface'],
  ['export function renamed() { return run(finished(1)); }', 'belowSurface'],
  ['export const passedOn = [finished(1)].map(now);', 'belowSurface'],
  ['export const paired = () => runNow(0 as never, []);', 'belowSurface'],
  ['export function onenormest() { return [1].map((k) => now(finished(k))); }', 'belowSurface'],
  ["export function spbandwidth() { return callNow('processInfo'); }", 'kernel'],
  ['export function* byFunction(A: CsrArray): Task<unknown> { return svds(A); }', 'publicCall'],
  ['export function* byMethod(A: CsrArray): Task<unknown> { return A.toCsc(); }', 'publicCall'],
];

test('only a public function may block, and only directly', () => {
  const args = [
    'node_modules/eslint/bin/eslint.js',
    '--format=json',
    '--stdin',
    '--stdin-filename=lib/linalg/norms.ts',
  ];
  const input = [...LINES.map(([line]) => line), IMPORTS].join('\n');
  // In a single run, typescript-eslint would read the file from the disk.
  const env = { ...process.env, TSESTREE_SINGLE_RUN: 'false' };
  const [{ messages }] = JSON.parse(
    spawnSync(process.execPath, args, { cwd: root, env, input }).stdout,
  );
  const complaints = messages.filter(({ ruleId }) => ruleId === 'nonzero/tasks');
  expect(complaints.map(({ line, messageId }) => [LINES[line - 1][0], messageId])).toEqual(
    LINES.filter(([, complaint]) => complaint),
  );
}, 120_000);
