import type { DType } from '../core/dtypes';
import type { Format } from '../core/storage';
import { Transfer } from './members/transfer';

/** Everything that all formats offer. The layers it is built from are in ./members. */
export abstract class SparseBase<F extends Format, D extends DType> extends Transfer<F, D> {}
