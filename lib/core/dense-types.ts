// What the compiler knows about dense operands.
import type { Complex, DataOf, DType, RealDType } from './dtypes';
import type { Scalar } from './scalars';

/** A typed array of real numbers. */
export type TypedArray = DataOf | Uint8ClampedArray;

/** A 1-D operand. */
export type VectorInput = TypedArray | readonly Scalar[];

/** Nested lists, one level for each axis. */
export type NestedInput = readonly (VectorInput | NestedInput)[];

/** The fields that mark an object as sparse. */
interface NotSparse {
  readonly format?: never;
  readonly indices?: never;
  readonly row?: never;
  readonly coords?: never;
  readonly offsets?: never;
}

/** A `DenseArray`, or an ndarray with optional strides. */
export interface ShapedInput extends NotSparse {
  /** The cells: row-major, unless `stride` says otherwise. */
  readonly data: VectorInput;
  /** The length of each axis. */
  readonly shape: readonly number[];
  /** For each axis, the distance in `data` between neighbours along it. */
  readonly stride?: readonly number[];
  /** Where in `data` the first cell is. Default 0. */
  readonly offset?: number;
  /** How to read `data`; by default its own element type. */
  readonly dtype?: string;
}

/** A tensor of ONNX Runtime or Transformers.js. */
export interface TensorInput extends NotSparse {
  /** The cells, row-major. Strings are refused. */
  readonly data: VectorInput | readonly string[];
  /** The length of each axis. */
  readonly dims: readonly number[];
  /** How to read `data`; by default its own element type. */
  readonly type?: string;
}

/** Anything that is read as a dense array. */
export type DenseInput = VectorInput | NestedInput | ShapedInput | TensorInput;

type DTypeOfTypedArray<A> = A extends Uint8ClampedArray
  ? 'uint8'
  : { [D in RealDType]: A extends DataOf<D> ? D : never }[RealDType];

type Leaves<List, Depth extends unknown[] = []> = Depth['length'] extends 8
  ? Scalar
  : List extends Scalar
    ? List
    : List extends ArrayLike<infer Item>
      ? Leaves<Item, [...Depth, unknown]>
      : never;

type DTypeOfLeaves<Leaf> = [Leaf] extends [number]
  ? 'float64'
  : [Leaf] extends [boolean]
    ? 'bool'
    : [Leaf] extends [bigint | boolean]
      ? 'int64'
      : Complex extends Leaf
        ? 'complex128'
        : [Extract<Leaf, Complex>] extends [never]
          ? 'float64'
          : 'complex128';

/** The dtype that an array operand, sparse or dense, is read as. */
export type DTypeOf<X> = Extract<
  X extends { readonly dtype: infer D extends DType }
    ? D
    : X extends { readonly type: 'bool' }
      ? 'bool'
      : X extends { readonly data: infer Data }
        ? DTypeOfFlat<Data>
        : DTypeOfFlat<X>,
  DType
>;

type DTypeOfFlat<X> = X extends TypedArray ? DTypeOfTypedArray<X> : DTypeOfLeaves<Leaves<X>>;

/** The dtype that was asked for, or else that of the operand. */
export type DTypeOr<D extends DType | undefined, X> = D extends DType ? D : DTypeOf<X>;

/** An operand that the compiler knows to be 1-D. */
export type KnownVector =
  VectorInput | { readonly shape: readonly [number] } | { readonly dims: readonly [number] };

/** What `toArray` gives for any number of axes. */
export type Nested<T> = T[] | Nested<T>[];
