import {
  adoptBsr,
  adoptCompressed,
  type Bsr,
  type Compressed,
  type CompressedKind,
  type CsrResult,
  type Indexed,
  type Order,
} from '../core/storage';
import type { Task } from '../core/task';
import { inOneWidth, narrowed } from './index-width';

/** Runs a kernel that gives CSR arrays, and makes them a record with the narrowest indices. */
export function* compressedResult<
  const Operands extends readonly Indexed[],
  F extends 'csr' | 'csc',
>(
  kind: CompressedKind<F>,
  order: Order | undefined,
  operands: Operands,
  run: (operands: Operands) => Task<CsrResult>,
): Task<Compressed<F>> {
  return yield* narrowed(
    adoptCompressed(yield* inOneWidth(operands, run, kind.shape), kind, order),
  );
}

/** The same for a kernel that gives BSR arrays. */
export function* blockResult<const Operands extends readonly Indexed[]>(
  kind: Pick<Bsr, 'shape' | 'blocksize' | 'dtype'>,
  order: Order | undefined,
  operands: Operands,
  run: (operands: Operands) => Task<CsrResult>,
): Task<Bsr> {
  return yield* narrowed(adoptBsr(yield* inOneWidth(operands, run, kind.shape), kind, order));
}
