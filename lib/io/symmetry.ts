// Matrices that a file stores as one triangle.
import { SYMMETRY_CODES } from '../core/kernels';
import { call } from '../core/native';
import { adoptCoo, cooArgs, csrArgs, type Coo, type Csc } from '../core/storage';
import type { Task } from '../core/task';
import { canonical } from '../ops/canonical';
import { compressedResult } from '../ops/compressed-kernel';
import { inOneWidth } from '../ops/index-width';
import { permuted } from '../ops/transpose';

export const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

/** How the entries that a file leaves out follow from those that it has. */
export type Symmetry = (typeof SYMMETRIES)[number];

/** The entries, followed by the mirror image of each that is off the diagonal. */
export function* mirrored(a: Coo, symmetry: Symmetry): Task<Coo> {
  if (symmetry === 'general') return a;
  return adoptCoo(yield* call('mirror', ...cooArgs(a), SYMMETRY_CODES[symmetry]), a, undefined);
}

/** The same for CSC. */
export function* mirroredColumns(a: Csc, symmetry: Symmetry): Task<Csc> {
  if (symmetry === 'general') return a;
  return yield* compressedResult(a, undefined, [a], ([b]) =>
    call('csrMirror', ...csrArgs(b), SYMMETRY_CODES[symmetry]),
  );
}

export interface Symmetries {
  /** The matrix with its duplicates summed. */
  readonly merged: Coo;
  /** Each symmetry but 'general' under which its lower triangle gives back every stored entry. */
  readonly found: readonly Symmetry[];
  /** The entries of that triangle. */
  readonly lowerCount: number;
}

/** A quick test that most unsymmetric matrices fail, and some symmetric ones with duplicates. */
export function* mayBeSymmetric(a: Coo): Task<boolean> {
  const [rows, cols, row, col] = cooArgs(a);
  return rows === cols && (yield* call('screenSymmetry', rows, cols, row, col)).possible === 1;
}

/** For a square array in a printed dtype. `signedZeros` tells -0 from 0. */
export function* symmetriesOf(a: Coo, signedZeros: boolean): Task<Symmetries> {
  const merged = yield* canonical(a);
  const transpose = yield* canonical(permuted(merged, [1, 0]));
  const { found, diagonal } = yield* inOneWidth([merged, transpose], ([b, t]) =>
    call('findSymmetries', ...cooArgs(b), ...cooArgs(t), signedZeros),
  );
  return {
    merged,
    found: SYMMETRIES.filter((name) => name !== 'general' && (found >>> SYMMETRY_CODES[name]) & 1),
    lowerCount: (merged.coords[0].length + diagonal) / 2,
  };
}
