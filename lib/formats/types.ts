// How the classes relate at compile time. Only types are imported, so no module depends on another.
import type { DenseInput, DTypeOr, VectorInput } from '../core/dense-types';
import type { DataOf, DType, RealDType } from '../core/dtypes';
import type { IndexInput } from '../core/indices';
import type { Shape, Shape2 } from '../core/shape';
import type { Format } from '../core/storage';
import type { BsrArray } from './bsr';
import type { CooArray } from './coo';
import type { CscArray } from './csc';
import type { CsrArray } from './csr';
import type { DenseArray } from './dense-array';
import type { DiaArray } from './dia';
import type { DokArray } from './dok';
import type { LilArray } from './lil';

interface Classes<D extends DType> {
  csr: CsrArray<D>;
  csc: CscArray<D>;
  coo: CooArray<D>;
  bsr: BsrArray<D>;
  dia: DiaArray<D>;
  lil: LilArray<D>;
  dok: DokArray<D>;
}

/** The class of a format. */
export type ArrayOf<F extends Format, D extends DType = DType> = Classes<D>[F];

/** A sparse array of any format. Its `format` tells the compiler which. */
export type SparseArray<D extends DType = DType> = ArrayOf<Format, D>;

/** The least that tells the compiler an operand's format and dtype. */
export interface SparseOperand<F extends Format = Format, D extends DType = DType> {
  readonly format: F;
  readonly dtype: D;
  readonly nnz: number;
}

export type ShapeOf<F extends Format> = F extends 'coo' ? Shape : Shape2;

export type Transposed<F extends Format> = F extends 'csr' ? 'csc' : F extends 'csc' ? 'csr' : F;

/** Two operands of one format give that format, and mixed formats give CSR. */
export type CommonFormat<F extends Format, G extends Format> = F extends Format
  ? G extends F
    ? F
    : 'csr'
  : never;

/** The format of a 2-D selection. */
export type Selected<F extends Format> = F extends 'dia' | 'bsr' ? 'csr' : F;

/** A 1-D dense result: a bare typed array, or a `DenseArray` if bool or complex. */
export type DenseVector<D extends DType> = D extends RealDType
  ? DataOf<D>
  : DenseArray<D, readonly [number]>;

/** Row, column and value of each entry. */
export interface Triplets<
  X extends VectorInput = VectorInput,
  D extends DType | undefined = DType,
> {
  /** The row of each entry. */
  row: IndexInput;
  /** The column of each entry. */
  col: IndexInput;
  /** The value of each entry. */
  data: X;
  /** By default the smallest that holds the entries. */
  shape?: Shape;
  /** By default that of `data`. */
  dtype?: D;
}

/** The static methods that every class has. */
export interface ArrayStatics<F extends Format> {
  readonly prototype: ArrayOf<F>;

  /** Converts a dense or sparse array. A value that `dtype` cannot hold is an error. */
  from<X extends DenseInput | SparseOperand, D extends DType | undefined = undefined>(
    this: void,
    array: X,
    options?: { dtype?: D },
  ): ArrayOf<F, DTypeOr<D, X>>;

  /** An array with no entries. */
  zeros<D extends DType = 'float64'>(
    this: void,
    shape: Shape,
    options?: { dtype?: D },
  ): ArrayOf<F, NoInfer<D>>;

  /** An array from entries in any order. Duplicates add; COO keeps them apart. */
  fromTriplets<X extends VectorInput, D extends DType | undefined = undefined>(
    this: void,
    triplets: Triplets<X, D>,
  ): ArrayOf<F, DTypeOr<D, X>>;
}
