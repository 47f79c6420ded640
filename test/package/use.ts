// Uses every entry point. It is compiled under several settings, and each result is run.
import assert from 'node:assert/strict';
import { buildInfo, CooArray, CsrArray } from 'nonzero';
import { dijkstra } from 'nonzero/csgraph';
import { mmread } from 'nonzero/io';
import { spsolve } from 'nonzero/linalg';
import { normalize } from 'nonzero/ml';

export async function use(): Promise<void> {
  const text = '%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 3\n1 2 4\n2 2 2\n';
  const A = mmread(Buffer.from(text), { dtype: 'float64' });
  assert.ok(A instanceof CooArray);
  const x: Float64Array = spsolve(A, [7, 2]);
  assert.deepEqual([...x], [1, 1]);
  assert.deepEqual([...dijkstra(A, { indices: 0 }).distances], [0, 4]);
  assert.deepEqual([...normalize(A, { norm: 'max' }).data], [0.75, 1, 1]);
  assert.equal((await A.matmulAsync(CsrArray.from([[1], [2]]))).sum(), 15);
  assert.match(buildInfo().version, /^\d+\./);
}
