import { readInteger, readOptions } from '../core/options';
import type { Shape2 } from '../core/shape';
import { now } from '../core/task';
import { requireSparse, type SparseOperand } from '../formats';
import { caption, readTitle } from './caption';
import { densityOf, drawnShape, stepFor } from './density';

/** Options of `spy`. */
export interface SpyOptions {
  /** The most characters across, without the frame. Default 64. */
  width?: number;
  /** The most lines, without the frame. Default 32. */
  height?: number;
  /** A line above the picture. */
  title?: string;
}

const SHADES = ' ·░▒▓█';

/** The fewest bins that a long, thin array is squeezed into along its short axis. */
const LEAST_BINS = 8;

/**
 * The pattern of the stored entries as text for a terminal. A large array is cut into bins, which are
 * shaded by how full they are.
 */
export function spy(A: SparseOperand, options?: SpyOptions): string {
  const a = requireSparse(A, 'the array');
  const given = readOptions(options, ['width', 'height', 'title']);
  const title = readTitle(given.title);
  const width = readInteger(given.width ?? 64, 'width', 2, 1000);
  const height = readInteger(given.height ?? 32, 'height', 1, 1000);
  const [rows, cols] = drawnShape(a);

  // A character is about twice as tall as it is wide.
  const exact = rows <= height && 2 * cols <= width;
  const across = Math.max(stepFor(cols, width), stepFor(rows, 2 * height));
  const step: Shape2 = exact
    ? [1, 1]
    : [
        Math.min(2 * across, stepFor(rows, Math.min(height, LEAST_BINS))),
        Math.min(across, stepFor(cols, Math.min(width, 2 * LEAST_BINS))),
      ];
  const { bins, levelAt } = now(densityOf(a, step, SHADES.length - 1));
  const repeat = exact ? 2 : 1;
  const lines = Array.from({ length: bins[0] }, (_, i) =>
    Array.from({ length: bins[1] }, (_, j) => SHADES[levelAt(i, j)].repeat(repeat)).join(''),
  );
  const rule = '─'.repeat(repeat * bins[1]);
  return [title, `┌${rule}┐`, ...lines.map((line) => `│${line}│`), `└${rule}┘`, caption(a, step)]
    .filter(Boolean)
    .join('\n');
}
