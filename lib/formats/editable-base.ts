import type { DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { readPosition } from '../core/positions';
import { toScalar, type Scalar } from '../core/scalars';
import { className, STORAGE, type Dok, type Lil } from '../core/storage';
import { setInPlace } from '../ops/indexing/write';
import { SparseBase } from './base';

function noConstructor(format: 'lil' | 'dok'): never {
  const name = className(format);
  throw sparseError(
    'ARGUMENT',
    `${name} has no parts to construct it from. Use ${name}.zeros() or ${name}.from()`,
  );
}

/** What the two formats for building entry by entry share. */
export abstract class EditableBase<F extends 'lil' | 'dok', D extends DType> extends SparseBase<
  F,
  D
> {
  /** @internal */
  protected constructor(format: F) {
    super(noConstructor(format));
  }

  /** Sets a cell in place. Zero removes its entry. */
  override set(...cellAndValue: [...indices: number[], value: Scalar]): this {
    if (cellAndValue.length !== 3) return super.set(...cellAndValue);
    const a = this[STORAGE] as Lil | Dok;
    const i = readPosition(cellAndValue[0], a.shape[0], 0);
    setInPlace(
      a,
      i,
      readPosition(cellAndValue[1], a.shape[1], 1),
      toScalar(cellAndValue[2], a.dtype),
    );
    return this;
  }
}
