import type { DType } from '../../core/dtypes';
import { readFlag, readOptions } from '../../core/options';
import { STORAGE, type Format } from '../../core/storage';
import { now } from '../../core/task';
import { fromJson, toJson, type SparseJson } from '../../ops/json';
import { joinParts, mapParts, shared, type SparseParts } from '../../ops/parts';
import { wrap } from '../registry';
import type { ArrayOf, SparseArray } from '../types';
import { Indexing } from './indexing';

/** LIL and DOK do not live in typed arrays. */
type SharedFormat<F extends Format> = F extends 'lil' ? 'csr' : F extends 'dok' ? 'coo' : F;

/** Moving an array to another thread or process. */
export abstract class Transfer<F extends Format, D extends DType> extends Indexing<F, D> {
  /**
   * A plain object over this array's own typed arrays, for `postMessage` and `fromParts`. Clone it or
   * share it, but keep its buffers out of transfer lists. LIL and DOK give copies, as CSR and COO.
   */
  toParts(): SparseParts<F, D> {
    const same = <T>(array: T): T => array;
    return now(mapParts(this[STORAGE], ({ data }) => data, same)) as SparseParts<F, D>;
  }

  /** A copy in SharedArrayBuffers, whose parts reach a worker without another. LIL gives CSR, and DOK COO. */
  toShared(): ArrayOf<SharedFormat<F>, D> {
    return wrap(now(shared(this[STORAGE])));
  }

  /** What `JSON.stringify` writes. `fromJSON` gives back the format, the dtype and every value. */
  toJSON(): SparseJson<F, D> {
    return now(toJson(this[STORAGE])) as SparseJson<F, D>;
  }
}

/** The array over what `toParts` gave, without a copy. `check: false` skips the pass over the indices. */
export function fromParts<F extends Format, D extends DType>(
  parts: { format: F; dtype: D } & SparseParts,
  options?: { check?: boolean },
): ArrayOf<F, D> {
  const check = readFlag(readOptions(options, ['check']).check, 'check', true);
  return wrap(now(joinParts(parts, check)));
}

/** The array that `toJSON` described, from that object or from its text. All of it is checked. */
export function fromJSON<F extends Format, D extends DType>(
  value: { format: F; dtype: D } & SparseJson,
): ArrayOf<F, D>;
/** The same for text, or an object whose type is not known. */
export function fromJSON(value: unknown): SparseArray;
export function fromJSON(value: unknown): unknown {
  return wrap(now(fromJson(value)));
}
