import type { DenseInput, DTypeOr } from '../core/dense-types';
import type { DataOf, DType } from '../core/dtypes';
import type { IndexArray, IndexInput } from '../core/indices';
import type { Shape } from '../core/shape';
import { STORAGE, type Dia } from '../core/storage';
import { now } from '../core/task';
import { diaFromParts } from '../ops/create';
import { SparseBase } from './base';
import { defineFormat } from './registry';
import type { ArrayStatics } from './types';

/** The arrays of a DIA array. Typed arrays of the right types are used in place. */
export interface DiaParts<X extends DenseInput = DenseInput, D extends DType | undefined = DType> {
  /** One row for each offset, aligned by column: `data[d][j]` is the cell `(j - offsets[d], j)`. */
  data: X;
  /** 0 is the main diagonal, and positive ones lie above it. */
  offsets: IndexInput | number;
  /** Rows and columns. */
  shape: Shape;
  /** How to read `data`; by default its own element type. */
  dtype?: D;
  /** `false` leaves the check for repeated offsets to the first use. */
  check?: boolean;
}

class DiaArrayClass<out D extends DType = DType> extends SparseBase<'dia', D> {
  constructor(parts: unknown) {
    super(now(diaFromParts(parts)));
  }

  /** A row of `width` values for each offset, flat. Cells outside the shape are never read. */
  get data(): DataOf<D> {
    return (this[STORAGE] as Dia).data as DataOf<D>;
  }

  /** Of each diagonal: its column minus its row. */
  get offsets(): IndexArray {
    return (this[STORAGE] as Dia).offsets;
  }

  /** The length of each row of `data`. Columns beyond it are zero. */
  get width(): number {
    return (this[STORAGE] as Dia).width;
  }
}

interface DiaArrayConstructor extends ArrayStatics<'dia'> {
  /** Holds the typed arrays of `parts` in place, after checking them. */
  new <X extends DenseInput, D extends DType | undefined = undefined>(
    parts: DiaParts<X, D>,
  ): DiaArray<DTypeOr<D, X>>;
}

/** Whole diagonals, with no index for each entry: the fastest format for banded matrices. */
export type DiaArray<D extends DType = DType> = DiaArrayClass<D>;
/** Makes a `DiaArray` over `data` and `offsets`, without a copy. */
export const DiaArray = defineFormat<DiaArrayConstructor>('dia', DiaArrayClass);
