import { formatScalar, type Scalar } from '../core/scalars';
import { className, storedCount, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { packed } from './convert';
import { entriesOf } from './iterate';

const ENTRIES_SHOWN = 20;

/** One line, such as `<CsrArray 3 x 4, float64, 5 stored>`. */
export function summary(a: Storage): string {
  return `<${className(a.format)} ${a.shape.join(' x ')}, ${a.dtype}, ${storedCount(a)} stored>`;
}

/** The summary and the first entries, one on a line. */
export function* listing(a: Storage): Task<string> {
  const rows: [position: string, value: string][] = [];
  for (const entry of entriesOf(yield* packed(a))) {
    if (rows.length === ENTRIES_SHOWN) break;
    const value = entry.pop() as Scalar;
    rows.push([`(${(entry as number[]).join(', ')})`, formatScalar(value)]);
  }
  const width = Math.max(0, ...rows.map(([position]) => position.length));
  const lines = rows.map(([position, value]) => `  ${position.padEnd(width)}  ${value}`);
  const hidden = storedCount(a) - rows.length;
  if (hidden > 0) lines.push(`  ... and ${hidden} more`);
  return [summary(a), ...lines].join('\n');
}
