// Linear finite elements on the unit square, held at zero on its boundary: solves -Δu = f, and finds
// the lowest modes of the membrane. After npm run compile:tools:
//
//   node build/tools/examples/finite-elements.js
import { CooBuilder, type CsrArray } from 'nonzero';
import { cg, eigsh, ichol, spsolve } from 'nonzero/linalg';

type Point = readonly [x: number, y: number];

interface Mesh {
  readonly points: readonly Point[];
  /** Three points each, anticlockwise. */
  readonly triangles: readonly number[][];
  /** The points that are not on the boundary. */
  readonly free: readonly number[];
}

function squareMesh(cells: number): Mesh {
  const side = cells + 1;
  const points: Point[] = [];
  const triangles: number[][] = [];
  const free: number[] = [];
  for (let p = 0; p < side * side; p++) {
    const [i, j] = [p % side, Math.floor(p / side)];
    points.push([i / cells, j / cells]);
    if (i === cells || j === cells) continue;
    triangles.push([p, p + 1, p + side + 1], [p, p + side + 1, p + side]);
    if (i > 0 && j > 0) free.push(p);
  }
  return { points, triangles, free };
}

function assemble({ points, triangles }: Mesh): Record<'stiffness' | 'mass', CsrArray<'float64'>> {
  const shape = [points.length, points.length];
  const [stiffness, mass] = [new CooBuilder({ shape }), new CooBuilder({ shape })];
  for (const corners of triangles) {
    // The gradient of a corner's hat function is the opposite edge, turned, over twice the area.
    const edges = corners.map((_, k) => {
      const [from, to] = [points[corners[(k + 1) % 3]], points[corners[(k + 2) % 3]]];
      return [to[0] - from[0], to[1] - from[1]];
    });
    const area = (edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]) / 2;
    const slopes = edges.map((a) => edges.map((b) => (a[0] * b[0] + a[1] * b[1]) / (4 * area)));
    const overlaps = corners.map((p) => corners.map((q) => area / (p === q ? 6 : 12)));
    stiffness.addBlock(corners, corners, slopes);
    mass.addBlock(corners, corners, overlaps);
  }
  return { stiffness: stiffness.build({ format: 'csr' }), mass: mass.build({ format: 'csr' }) };
}

const exact = ([x, y]: Point): number => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);

console.log('unknowns  largest error  cg iterations  eigenvalues / π² (exactly 2, 5, 5, 8)');
for (const cells of [16, 32, 64, 128]) {
  const mesh = squareMesh(cells);
  const { points, free } = mesh;
  const { stiffness, mass } = assemble(mesh);
  const [K, M] = [stiffness.select(free, free), mass.select(free, free)];
  const load = M.matvec(free.map((p) => 2 * Math.PI ** 2 * exact(points[p])));

  const u = spsolve(K, load);
  const error = u.reduce(
    (most, value, k) => Math.max(most, Math.abs(value - exact(points[free[k]]))),
    0,
  );
  const { iterations } = cg(K, load, { M: ichol(K), rtol: 1e-10 });
  const modes = eigsh(K, { k: 4, M, sigma: 0 }).values;
  console.log(
    String(free.length).padStart(8),
    error.toExponential(2).padStart(14),
    `${String(iterations).padStart(14)} `,
    Array.from(modes, (value) => (value / Math.PI ** 2).toFixed(4)).join('  '),
  );
}
