// The benchmark's Markdown table. Every ratio is another's time over ours.
import type { Timing } from './measure';
import { RIVAL_NAMES } from './peer';

/** The peer against one thread and against two, and then each rival against two. NaN for none. */
export type Ratios = number[];

export function ratiosOf({ theirs, oneThread, twoThreads, rivals }: Timing): Ratios {
  const others = RIVAL_NAMES.map((rival) => rivals[rival] ?? NaN);
  const present = others.filter((ratio) => ratio > 0);
  const fastest = present.length > 0 ? Math.min(...present) : NaN;
  return [theirs / oneThread, theirs / twoThreads, ...others, fastest];
}

/** Of each column, over the rows that have it. */
export function geometricMeans(rows: readonly Ratios[]): Ratios {
  return rows[0].map((_, column) => {
    const logs = rows.map((row) => Math.log(row[column])).filter(Number.isFinite);
    return Math.exp(logs.reduce((sum, log) => sum + log, 0) / logs.length);
  });
}

export function formatTime(seconds: number): string {
  if (seconds < 0.9995e-3) return `${(seconds * 1e6).toPrecision(3)} µs`;
  return seconds < 0.9995 ? `${(seconds * 1e3).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`;
}

function printCells(cells: readonly string[]): void {
  const widths = [34, 18, 8, 8];
  console.log(`| ${cells.map((cell, k) => cell.padEnd(widths.at(k) ?? 5)).join(' | ')} |`);
}

export function printHead(): void {
  const numbers = ['peer', 'nonzero', '1 thread', '2 threads', ...RIVAL_NAMES, 'fastest'];
  printCells(['operation', 'workload', ...numbers]);
  printCells(['---', '---', ...numbers.map(() => '--:')]);
}

export function printRow(
  operation: string,
  workload: string,
  ratios: Ratios,
  timing?: Timing,
): void {
  const times = timing ? [timing.theirs, timing.twoThreads].map(formatTime) : ['', ''];
  const numbers = ratios.map((ratio) => (ratio > 0 ? ratio.toFixed(ratio < 10 ? 2 : 1) : ''));
  printCells([operation, workload, ...times, ...numbers]);
}
