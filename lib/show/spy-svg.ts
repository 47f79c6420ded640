import { readInteger, readOptions } from '../core/options';
import type { Shape2 } from '../core/shape';
import { now } from '../core/task';
import { requireSparse, type SparseOperand } from '../formats';
import { caption, readTitle } from './caption';
import { densityOf, drawnShape, stepFor, type Density } from './density';

/** Options of `spySvg`. */
export interface SpySvgOptions {
  /** The longer side of the plot in pixels, at most. Default 512. */
  size?: number;
  /** The most bins along an axis. Default 128. */
  bins?: number;
  /** A line above the picture. */
  title?: string;
}

/** From the thinnest bin to the densest. */
const COLOURS = [
  '#b3d1ec',
  '#8db9e2',
  '#689fd5',
  '#4885c4',
  '#2f6bae',
  '#1c5293',
  '#0f3b73',
  '#08264f',
];

const MARGIN = 16;
const LINE = 24;

/** The short side of the plot is stretched to at least this share of the long one. */
const THINNEST = 1 / 8;

const escaped = (text: string): string => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

/** One path for each shade, of runs of bins along the rows. A bin is one unit square. */
function shadedPaths({ bins, levelAt }: Density): string[] {
  const runs = COLOURS.map((): string[] => []);
  for (let i = 0; i < bins[0]; i++) {
    for (let begin = 0, end = 0; begin < bins[1]; begin = end) {
      const level = levelAt(i, begin);
      while (++end < bins[1] && levelAt(i, end) === level);
      if (level > 0) runs[level - 1].push(`M${begin} ${i}h${end - begin}`);
    }
  }
  return runs.flatMap((path, k) =>
    path.length === 0 ? [] : [`<path stroke="${COLOURS[k]}" d="${path.join('')}"/>`],
  );
}

/**
 * The pattern of the stored entries as an SVG document. A large array is cut into bins, which are shaded
 * by how full they are, so the picture stays small.
 */
export function spySvg(A: SparseOperand, options?: SpySvgOptions): string {
  const a = requireSparse(A, 'the array');
  const given = readOptions(options, ['size', 'bins', 'title']);
  const title = readTitle(given.title);
  const size = readInteger(given.size ?? 512, 'size', 16, 16384);
  const most = Math.min(size, readInteger(given.bins ?? 128, 'bins', 1, 2048));
  const [rows, cols] = drawnShape(a);

  const squareStep = stepFor(Math.max(rows, cols), most);
  const stepOf = (length: number): number =>
    Math.min(squareStep, stepFor(length, Math.ceil(most * THINNEST)));
  const step: Shape2 = [stepOf(rows), stepOf(cols)];
  const density = now(densityOf(a, step, COLOURS.length));
  // A whole number of pixels to a bin keeps the edges sharp.
  const pixels = Math.floor(size / Math.max(1, ...density.bins));
  const [high, wide] = density.bins.map((bins) =>
    Math.max(pixels, Math.floor((size * THINNEST) / Math.max(1, bins))),
  );
  const [plotHeight, plotWidth] = [high * density.bins[0], wide * density.bins[1]];

  const note = caption(a, step);
  const top = MARGIN + (title === '' ? 0 : LINE);
  const width =
    2 * MARGIN + Math.max(plotWidth, 7 * note.length, Math.min(2 * size, 9 * title.length));
  const height = top + plotHeight + LINE + MARGIN / 2;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="sans-serif">`,
    `<title>${escaped(title || note)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    title &&
      `<text x="${MARGIN}" y="${top - 10}" font-size="15" fill="#111">${escaped(title)}</text>`,
    `<g transform="translate(${MARGIN} ${top + high / 2}) scale(${wide} ${high})" fill="none" shape-rendering="crispEdges">`,
    ...shadedPaths(density),
    '</g>',
    `<rect x="${MARGIN - 0.5}" y="${top - 0.5}" width="${plotWidth + 1}" height="${plotHeight + 1}" fill="none" stroke="#888"/>`,
    `<text x="${MARGIN}" y="${top + plotHeight + 18}" font-size="12" fill="#555">${note}</text>`,
    '</svg>\n',
  ]
    .filter(Boolean)
    .join('\n');
}
