// npm run bench:chart    draws docs/chart.svg from the table in docs/performance.md
import fs from 'node:fs';
import path from 'node:path';

const docs = path.join(path.dirname(require.resolve('nonzero/package.json')), 'docs');

/** The rows of the table that are drawn, with their labels. */
const LABELS: Readonly<Record<string, string>> = {
  'CSR matvec': 'matrix × vector',
  'optimize()d matvec': 'the same after optimize()',
  'CSR x 64 dense float32 columns': 'matrix × dense matrix',
  'CSR x CSR, unsorted': 'matrix × matrix, unsorted',
  'CSR to CSC': 'CSR to CSC',
  'shuffled COO to CSR': 'COO to CSR',
  'DIA matvec': 'DIA × vector',
  'DIA to CSR': 'DIA to CSR',
  add: 'add',
  multiply: 'multiply',
  'row selection': 'row selection',
  'column sums': 'column sums',
  'row maxima': 'row maxima',
};

const [LEFT, TOP, PLOT_WIDTH, ROW_HEIGHT, BAR_HEIGHT] = [185, 56, 470, 30, 11];
const SERIES = [
  { name: 'one thread', colour: '#9db8d9' },
  { name: 'two threads', colour: '#1f5fa8' },
];

/** On one thread and on two: the geometric mean, or else the operation's first row. */
function ratiosOf(operation: string, rows: readonly string[][]): number[] {
  const own = rows.filter(([name]) => name === operation);
  const row = own.find(([, workload]) => workload.includes('mean')) ?? own.at(0);
  if (row === undefined) throw new Error(`The table has no row for ${operation}`);
  return row.slice(4, 6).map(Number);
}

const text = (x: number, y: number, content: string, anchor = 'start'): string =>
  `<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}">${content}</text>`;

const bar = (x: number, y: number, width: number, colour: string): string =>
  `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR_HEIGHT}" fill="${colour}"/>`;

function draw(rows: readonly string[][]): string {
  const bars = Object.entries(LABELS).map(([name, label]) => ({
    label,
    ratios: ratiosOf(name, rows),
  }));
  const scale = PLOT_WIDTH / Math.max(...bars.flatMap(({ ratios }) => ratios));
  const [width, bottom] = [LEFT + PLOT_WIDTH + 45, TOP + ROW_HEIGHT * bars.length];
  const marks = bars.flatMap(({ label, ratios }, k) => [
    text(LEFT - 8, TOP + k * ROW_HEIGHT + 16, label, 'end'),
    ...ratios.flatMap((ratio, series) => {
      const y = TOP + k * ROW_HEIGHT + series * (BAR_HEIGHT + 1);
      return [
        bar(LEFT, y, ratio * scale, SERIES[series].colour),
        text(LEFT + ratio * scale + 4, y + 10, ratio.toFixed(1)),
      ];
    }),
  ]);
  const legend = SERIES.flatMap(({ name, colour }, k) => [
    bar(LEFT + 120 * k, 32, 16, colour),
    text(LEFT + 120 * k + 21, 42, name),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${bottom + 22}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white"/>',
    `<text x="${LEFT}" y="20" font-size="14" font-weight="bold">Times as fast as SciPy 1.17.1</text>`,
    ...legend,
    ...marks,
    `<path d="M${(LEFT + scale).toFixed(1)} ${TOP - 5}V${bottom}" stroke="#444" stroke-dasharray="3 3"/>`,
    text(LEFT + scale, bottom + 14, 'SciPy', 'middle'),
    '</svg>\n',
  ].join('\n');
}

const lines = fs.readFileSync(path.join(docs, 'performance.md'), 'utf8').split('\n');
const rows = lines.map((line) =>
  line
    .split('|')
    .slice(1)
    .map((cell) => cell.trim()),
);
fs.writeFileSync(path.join(docs, 'chart.svg'), draw(rows));
