// Nodes as arguments, and tables with a cell for each pair of them as results.
import { constants } from 'node:buffer';
import { expected, isSparseError, sparseError } from '../core/errors';
import { inSlices } from '../core/slices';
import type { Task } from '../core/task';
import { dtypeOfArray, requireMemory, zeros } from '../core/values';

/** A node of a graph that has `count`. A negative one counts from the end. */
export function readNode(value: unknown, count: number, name: string): number {
  const node = typeof value === 'bigint' ? Number(value) : value;
  if (typeof node === 'number' && Number.isInteger(node) && node >= -count && node < count) {
    return node < 0 ? node + count : node + 0;
  }
  const range = count === 0 ? ', of which the graph has none' : ` from 0 to ${count - 1}`;
  throw expected('INDEX', `${name} to be a node${range}`, value);
}

function* nodeList(length: number, nodeAt: (k: number) => number): Task<Int32Array> {
  const nodes = zeros('int32', length);
  yield* inSlices(length, (begin, end) => {
    for (let k = begin; k < end; k++) nodes[k] = nodeAt(k);
  });
  return nodes;
}

/** A private copy of a list of nodes. */
export function nodesFrom(value: unknown, count: number, name: string): Task<Int32Array> {
  if (!Array.isArray(value) && dtypeOfArray(value) === undefined) {
    throw expected('ARGUMENT', `${name} to be a typed array or a list`, value);
  }
  const given = value as ArrayLike<unknown>;
  const each = `each of ${name}`;
  return nodeList(given.length, (k) => readNode(given[k], count, each));
}

export function allNodes(count: number): Task<Int32Array> {
  return nodeList(count, (node) => node);
}

/** Throws TOO_LARGE, with the advice, unless a result of that many rows and columns could be held. */
export function requireTable(rows: number, cols: number, cellBytes: number, advice: string): void {
  const what = `A result of ${rows} x ${cols}`;
  try {
    requireMemory(rows * cols * cellBytes, what);
  } catch (error) {
    throw isSparseError(error, 'TOO_LARGE')
      ? sparseError('TOO_LARGE', `${error.message}. ${advice}`)
      : error;
  }
  if (rows * cols > constants.MAX_LENGTH) {
    throw sparseError('TOO_LARGE', `${what} is more than one typed array can hold. ${advice}`);
  }
}
