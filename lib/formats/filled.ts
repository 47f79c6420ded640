import { inspect } from 'node:util';
import type { DenseInput, Nested } from '../core/dense-types';
import { readDTypeOption, type DType, type ScalarOf } from '../core/dtypes';
import { describe, sparseError } from '../core/errors';
import { requireListable, toNested } from '../core/lists';
import { readOptions, requireFunction } from '../core/options';
import { readCell } from '../core/positions';
import type { Inexact, PromoteScalar, RealPart } from '../core/promotion';
import {
  formatScalar,
  isZero,
  readScalar,
  toScalar,
  writeScalar,
  type Scalar,
} from '../core/scalars';
import type { Shape } from '../core/shape';
import { storedCount } from '../core/storage';
import { andThen, finished, now, type Task } from '../core/task';
import { valueCount, zeros, type Values } from '../core/values';
import { cast, combine, firstOf, single } from '../core/vectors';
import { withOwnValues } from '../ops/copy';
import { OPERATORS, type OperatorName } from '../ops/elementwise/operators';
import { applyUnary, UNARY_NAMES, type UnaryName } from '../ops/elementwise/unary';
import { readExponent } from '../ops/elementwise/with-scalar';
import { FILLED, filledBinary, filledToDense, mapFilled, type Filled } from '../ops/filled/filled';
import { reducibleFilled } from '../ops/filled/reduce';
import { findCell, isSearchable } from '../ops/indexing/cells';
import type { ReductionName } from '../ops/reduce/reduce';
import { orderOf } from '../ops/validate';
import { denseResult, wrapDense, type DenseArray } from './dense-array';
import type { ElementwiseDType, Operand, OperatorKind } from './members/elementwise';
import { REDUCTIONS, type Reductions } from './members/reductions';
import { wrap } from './registry';
import type { ArrayOf } from './types';

class FilledArrayClass<out D extends DType = DType> {
  /** @internal */
  readonly [FILLED]: Filled;

  /** @internal */
  constructor(array?: Filled) {
    if (array?.entries === undefined)
      throw sparseError('ARGUMENT', 'Use withFill() on a CooArray to make a FilledArray');
    this[FILLED] = array;
  }

  /** The length of each axis. */
  get shape(): Shape {
    return Object.freeze(this[FILLED].entries.shape);
  }

  /** The number of axes. */
  get ndim(): number {
    return this.shape.length;
  }

  /** The type of the values and of the fill. */
  get dtype(): D {
    return this[FILLED].fill.dtype as D;
  }

  /** The cells that differ from the fill. */
  get nnz(): number {
    return storedCount(this[FILLED].entries);
  }

  /** The value of every other cell. */
  get fillValue(): ScalarOf<D> {
    return firstOf(this[FILLED].fill) as ScalarOf<D>;
  }

  /** The value of a cell, given an index for each axis. */
  get(...indices: number[]): ScalarOf<D> {
    const { entries } = this[FILLED];
    const cell = readCell(indices, entries.shape);
    if (!isSearchable(entries)) now(orderOf(entries));
    const k = findCell(entries, cell).at(0);
    return k === undefined
      ? this.fillValue
      : (readScalar(entries.dtype, entries.data, k) as ScalarOf<D>);
  }

  /** Every cell. */
  toDense(): DenseArray<D> {
    return wrapDense(now(filledToDense(this[FILLED])));
  }

  /** Every cell, as nested lists. */
  toArray(): Nested<ScalarOf<D>> {
    requireListable(this.shape, this.dtype);
    return toNested(now(filledToDense(this[FILLED]))) as Nested<ScalarOf<D>>;
  }

  /** A plain sparse array. The fill must be zero. */
  toCoo(): ArrayOf<'coo', D> {
    if (isZero(this.fillValue)) return wrap(now(withOwnValues(this[FILLED].entries)));
    throw sparseError(
      'ARGUMENT',
      `Expected a fill of zero, found ${describe(this.fillValue)}. Subtract the fill first, or use toDense()`,
    );
  }

  /** Where the value is zero. */
  not(): FilledArray<'bool'> {
    return wrapFilled(
      now(mapFilled(this[FILLED], (values) => combine('equal', values, single(0, values.dtype)))),
    );
  }

  /** Every cell to a power. */
  power<S extends Scalar>(exponent: S): FilledArray<PromoteScalar<D, S>> {
    const power = readExponent(this, exponent);
    return wrapFilled(
      now(
        mapFilled(this[FILLED], (values) =>
          andThen(cast(values, power.dtype), (base) => combine('power', base, power)),
        ),
      ),
    );
  }

  /** `map` of each stored value, and of the fill. The result has this dtype unless `dtype` is given. */
  mapValues<E extends DType = D>(
    map: (value: ScalarOf<D>) => Scalar,
    options?: { dtype?: E },
  ): FilledArray<NoInfer<E>> {
    requireFunction(map, 'the first argument');
    const dtype = readDTypeOption(options) ?? this.dtype;
    const mapAll = (values: Values): Task<Values> => {
      const data = zeros(dtype, valueCount(values));
      for (let k = 0; k < valueCount(values); k++) {
        writeScalar(
          data,
          k,
          toScalar(map(readScalar(values.dtype, values.data, k) as ScalarOf<D>), dtype),
        );
      }
      return finished({ dtype, data });
    };
    return wrapFilled(now(mapFilled(this[FILLED], mapAll)));
  }

  /** The shape, the dtype, the number of entries and the fill. */
  toString(): string {
    return `<FilledArray ${this.shape.join(' x ')}, ${this.dtype}, ${this.nnz} stored, fill ${formatScalar(this.fillValue)}>`;
  }

  /** What `console.log` shows: `toString()`. */
  [inspect.custom](): string {
    return this.toString();
  }
}

export function wrapFilled<D extends DType>(array: Filled): FilledArray<D> {
  return new FilledArrayClass(array) as FilledArray<D>;
}

function defineMethod(
  name: string,
  run: (array: Filled, argument: unknown) => Task<unknown>,
): void {
  Object.defineProperty(FilledArrayClass.prototype, name, {
    value(this: FilledArrayClass, argument: unknown) {
      return now(run(this[FILLED], argument));
    },
    writable: true,
    configurable: true,
  });
}

for (const [name, operator] of Object.entries(OPERATORS)) {
  defineMethod(name, function* (array, operand) {
    const result = yield* filledBinary(operator, array, operand);
    return 'fill' in result ? wrapFilled(result) : denseResult(result);
  });
}
for (const name of UNARY_NAMES) {
  defineMethod(name, function* (array, options) {
    return wrapFilled(yield* mapFilled(array, (values) => applyUnary(name, values, options)));
  });
}
for (const [name, { names, task }] of Object.entries(REDUCTIONS)) {
  defineMethod(name, (array, options) => task(readOptions(options, names), reducibleFilled(array)));
}

type KindOf<Name extends OperatorName> = Extract<
  {
    arithmetic: 'arithmetic';
    division: 'division';
    comparison: 'test';
    logic: 'test';
  }[(typeof OPERATORS)[Name]['kind']],
  OperatorKind
>;

/** The element-wise methods of the sparse classes, over every cell. */
type BinaryMethods<D extends DType> = {
  [Name in OperatorName]: <X extends Operand | FilledArrayClass>(
    other: X,
  ) => X extends DenseInput
    ? DenseArray<ElementwiseDType<D, X, KindOf<Name>>>
    : FilledArray<ElementwiseDType<D, X, KindOf<Name>>>;
};

/** The unary methods of the sparse classes, applied to the fill too. */
type UnaryMethods<D extends DType> = {
  [Name in UnaryName]: (
    ...options: Name extends 'round' ? [options?: { decimals?: number }] : []
  ) => FilledArray<UnaryDType<Name, D>>;
};

type UnaryDType<Name extends UnaryName, D extends DType> = Name extends 'abs' | 'real' | 'imag'
  ? RealPart<D>
  : Name extends 'negate' | 'sign' | 'conj' | 'ceil' | 'floor' | 'trunc' | 'round'
    ? D
    : Inexact<D>;

/**
 * A COO array whose absent cells hold `fillValue`. It has the element-wise, unary and reducing methods
 * of the sparse classes. Each one carries the fill along, so `add(1)` and `eq(0)` stay sparse.
 */
export interface FilledArray<D extends DType = DType>
  extends
    FilledArrayClass<D>,
    BinaryMethods<D>,
    UnaryMethods<D>,
    Pick<Reductions<'coo', D>, ReductionName> {}

/** `withFill` on a `CooArray` makes one. */
export const FilledArray = Object.defineProperty(FilledArrayClass, 'name', {
  value: 'FilledArray',
}) as unknown as abstract new () => FilledArray;
