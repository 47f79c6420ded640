// The seeded matrices that the benchmark runs on: float64 values and int32 indices.
import fs from 'node:fs';
import path from 'node:path';
import { CsrArray } from 'nonzero';
import { mmread } from 'nonzero/io';

export type Matrix = CsrArray<'float64'>;

export interface Workload {
  readonly name: string;
  /** Whether it counts towards the geometric mean. */
  readonly headline: boolean;
  /** Another seed gives another matrix of the same kind, where the kind is random. */
  readonly make: (seed?: number) => Matrix;
}

/** Uniform in [0, 1), from a Weyl sequence through a 32-bit mixer. */
export function generator(seed: number): () => number {
  let state = Math.imul(seed, 0x632be5ab);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

export function randomValues(count: number, seed: number): Float64Array {
  const next = generator(seed);
  return new Float64Array(count).map(() => next() - 0.5);
}

export function randomIndices(count: number, bound: number, seed: number): Int32Array {
  const next = generator(seed);
  return new Int32Array(count).map(() => next() * bound);
}

export function permutation(count: number, seed: number): Int32Array {
  const next = generator(seed);
  const order = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    const other = Math.floor(next() * (k + 1));
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}

export function stencil(side: number): Matrix {
  const [row, col, data]: number[][] = [[], [], []];
  for (let i = 0; i < side * side; i++) {
    const x = i % side;
    for (const j of [i - side, x > 0 ? i - 1 : -1, i, x < side - 1 ? i + 1 : -1, i + side]) {
      if (j < 0 || j >= side * side) continue;
      row.push(i);
      col.push(j);
      data.push(i === j ? 4 : -1);
    }
  }
  return CsrArray.fromTriplets({ row, col, data });
}

export function uniform(size: number, perRow: number, seed = 1): Matrix {
  const count = size * perRow;
  const row = new Int32Array(count).map((_, k) => k / perRow);
  const col = randomIndices(count, size, seed);
  return CsrArray.fromTriplets({
    row,
    col,
    data: randomValues(count, seed + 100),
    shape: [size, size],
  });
}

/** A few rows and columns hold most of the entries, as in a social graph. */
export function skewed(size: number, count: number, seed = 1): Matrix {
  const next = generator(seed);
  const order = permutation(size, 200);
  const draw = (): Int32Array =>
    new Int32Array(count).map(() => order[Math.floor(size * next() ** 3)]);
  const data = randomValues(count, seed + 100);
  return CsrArray.fromTriplets({ row: draw(), col: draw(), data, shape: [size, size] });
}

export function workload(name: string, make: Workload['make'], headline = true): Workload {
  const made = new Map<number, Matrix>();
  return {
    name,
    headline,
    make(seed = 1) {
      const matrix = made.get(seed) ?? make(seed);
      made.set(seed, matrix);
      return matrix;
    },
  };
}

export const STENCIL = workload('stencil', () => stencil(1000));
export const UNIFORM = workload('uniform', (seed) => uniform(200_000, 25, seed));
export const SKEWED = workload('skewed', (seed) => skewed(500_000, 5_000_000, seed));
export const LARGE = [STENCIL, UNIFORM, SKEWED];

/** Where the cost of a call, and of waking a thread, would show. */
export const SMALL = [100, 1000, 10_000, 100_000].map((entries) =>
  workload(
    `${entries.toLocaleString('en')} entries`,
    (seed) => uniform(entries / 5, 5, seed),
    false,
  ),
);

/** A file of the corpus that NONZERO_CORPUS names, if it is there. */
export function corpusFile(name: string): string | undefined {
  const file = process.env.NONZERO_CORPUS && path.join(process.env.NONZERO_CORPUS, name);
  return file && fs.existsSync(file) ? file : undefined;
}

/** Matrices of the SuiteSparse collection. */
export const REAL = ['af23560', 'memplus', 'bcsstk13', 'luxembourg_osm'].flatMap((name) => {
  const file = corpusFile(`matrices/${name}.mtx.gz`);
  return file === undefined
    ? []
    : [workload(name, () => mmread(file, { dtype: 'float64' }).toCsr(), false)];
});
