import { addon } from '../core/addon';

/**
 * Node unmaps only after the event loop turns, and a process that has used up its mappings (65,530
 * on Linux) dies at its next allocation. The addon's budget for external buffers cannot stand in for
 * this: it counts bytes, and mappings run out by number, however small, while a large one costs no memory.
 */
const MOST_MAPPINGS_PER_TURN = 1024;

let mappingsThisTurn = 0;

/** A part of an open file, copy-on-write; undefined where it has to be read instead. */
export function mapFile(
  descriptor: number,
  offset: number,
  bytes: number,
): ArrayBuffer | undefined {
  if (mappingsThisTurn === 0) setImmediate(() => (mappingsThisTurn = 0)).unref();
  if (++mappingsThisTurn > MOST_MAPPINGS_PER_TURN) return undefined;
  return addon.mapFile(descriptor, offset, bytes);
}
