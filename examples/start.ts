// npm start            assembles a Poisson problem from triplets, multiplies and solves
// npm start -- FILE    does the same with a Matrix Market file, gzipped or not
import path from 'node:path';
import {
  buildInfo,
  CooArray,
  type DenseVector,
  type DType,
  type SparseArray,
  type SparseError,
} from 'nonzero';
import { mmread } from 'nonzero/io';
import { lsqr, spsolve } from 'nonzero/linalg';

/** The 5-point Laplacian of a square grid. Each edge adds its own 2 x 2 element matrix. */
function poissonTriplets(side: number): CooArray<'float64'> {
  const room = 4 * 2 * side * (side + 1);
  const [row, col, data] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  const add = (i: number, j: number, value: number): void => {
    if (i < 0 || j < 0) return;
    [row[count], col[count], data[count]] = [i, j, value];
    count++;
  };
  // -1 stands for a point on the boundary, where the solution is fixed at zero.
  const point = (x: number, y: number): number =>
    Math.min(x, y) < 0 || Math.max(x, y) >= side ? -1 : y * side + x;
  const addEdge = (p: number, q: number): void => {
    add(p, p, 1);
    add(q, q, 1);
    add(p, q, -1);
    add(q, p, -1);
  };
  for (let line = 0; line < side; line++) {
    for (let step = 0; step <= side; step++) {
      addEdge(point(step - 1, line), point(step, line));
      addEdge(point(line, step - 1), point(line, step));
    }
  }
  return new CooArray({
    row: row.subarray(0, count),
    col: col.subarray(0, count),
    data: data.subarray(0, count),
    shape: [side * side, side * side],
  });
}

function timed<T>(
  label: string,
  work: () => T,
  show: (result: T) => unknown = (result) => result,
): T {
  const start = performance.now();
  const result = work();
  const milliseconds = (performance.now() - start).toFixed(2);
  console.log(`${label.padEnd(20)}${milliseconds.padStart(9)} ms  `, show(result));
  return result;
}

function firstValues(values: ArrayLike<number | bigint>): string {
  const shown = Array.from({ length: Math.min(4, values.length) }, (_, k) =>
    Number(Number(values[k]).toPrecision(6)),
  );
  return `[${shown.join(', ')}${values.length > shown.length ? ', ...' : ''}]`;
}

function showVector(x: DenseVector<DType>): string {
  return 'data' in x ? `${firstValues(x.data)} (re, im)` : firstValues(x);
}

function main(file: string | undefined): void {
  const { version, threads, simd } = buildInfo();
  console.log(`nonzero ${version}, threads: ${threads}, vector path: ${simd}\n`);

  // npm runs scripts from the package's folder, and keeps the user's in INIT_CWD.
  const triplets: SparseArray =
    file === undefined
      ? timed('Poisson triplets', () => poissonTriplets(500))
      : timed('read the file', () => mmread(path.resolve(process.env.INIT_CWD ?? '', file)));
  const A = timed('A = toCsr()', () => triplets.toCsr());
  const ones = new Float64Array(A.shape[1]).fill(1);
  const b = timed('b = A times ones', () => A.matvec(ones), showVector);
  timed('A times A.H', () => A.matmul(A.H));
  try {
    timed('spsolve(A, b)', () => spsolve(A, b), showVector);
  } catch (error) {
    const { code } = error as SparseError;
    if (code !== 'ERR_SPARSE_SHAPE' && code !== 'ERR_SPARSE_SINGULAR') throw error;
    console.log('A has no inverse, so this is a least-squares solution:');
    timed('lsqr(A, b)', () => lsqr(A, b).x, showVector);
  }
}

try {
  main(process.argv.at(2));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
