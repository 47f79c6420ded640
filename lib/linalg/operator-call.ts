// A kernel call that takes operators, and so may call back into JavaScript.
import { DTYPE_INFO } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { OPERATOR_KIND_CODES, type NativeCallback, type OperatorArgs } from '../core/kernels';
import type { SharedHandle } from '../core/shared-handle';
import { csrArgs } from '../core/storage';
import { now, type Task } from '../core/task';
import { copyValues } from '../core/values';
import { copy } from '../ops/copy';
import type { Action, Multiply } from './action';
import { handleOf, type Factored } from './factorize';
import { inField, NO_VALUES, rowsIn, type Block, type Field } from './operands';

const KINDS = OPERATOR_KIND_CODES;

function allFinite(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return false;
  return true;
}

function* checkedProduct(
  multiply: Multiply,
  x: Float64Array,
  adjoint: boolean,
  name: string,
): Task<Float64Array> {
  const finite = allFinite(x);
  const y = yield* multiply(x, adjoint);
  if (!finite || allFinite(y)) return y;
  throw sparseError('ARGUMENT', `Expected the products with ${name} to be finite`);
}

/** The inverse of a factorised matrix or, `ofRoot`, of its Cholesky factor. */
export function inverseArgs(factored: Factored | undefined, ofRoot = false): OperatorArgs {
  if (factored === undefined) return [KINDS.none];
  return ofRoot ? [KINDS.inverseRoot, handleOf(factored)] : [KINDS.native, handleOf(factored)];
}

/**
 * Prepares the arguments of one call, and runs it. A user's function can detach or shrink any buffer
 * that it can reach, so if there is one, the kernel gets copies that nothing else refers to.
 */
export class OperatorCall {
  private readonly callsBack: boolean;
  private readonly retained: SharedHandle[] = [];
  private failure: { readonly thrown: unknown } | undefined;

  /** `actions` are all the operators of the call. `reports` says that it has another callback. */
  constructor(actions: readonly (Action | undefined)[], reports = false) {
    this.callsBack = reports || actions.some((action) => action?.kind === 'function');
  }

  *operator(action: Action | undefined, name: string): Task<OperatorArgs> {
    switch (action?.kind) {
      case undefined:
        return [KINDS.none];
      case 'matrix': {
        const { layout } = action;
        if (layout?.retain()) {
          this.retained.push(layout);
          return [KINDS.native, layout.handle];
        }
        const rows = yield* rowsIn(action.matrix);
        return [KINDS.matrix, ...csrArgs(this.callsBack ? yield* copy(rows) : rows)];
      }
      case 'inverse':
        return inverseArgs(action.factored);
      case 'function': {
        const multiply = this.taskCallback((x, adjoint) =>
          checkedProduct(action.multiply, x, adjoint, name),
        );
        return [KINDS.function, ...action.shape, DTYPE_INFO[action.dtype].code, multiply];
      }
    }
  }

  /** The values in `field`; none for undefined. */
  *values(block: Block | undefined, field: Field): Task<Float64Array> {
    if (block === undefined) return NO_VALUES;
    const values = yield* inField(block, field);
    return this.callsBack ? ((yield* copyValues(values)) as Float64Array) : values.data;
  }

  /** What `answer` throws stops the kernel, and is then thrown by `run`. */
  callback(answer: (question: Float64Array, flag: boolean) => Float64Array): NativeCallback {
    return (question, flag) => {
      try {
        return answer(new Float64Array(question), flag);
      } catch (thrown) {
        this.failure = { thrown };
        return undefined;
      }
    };
  }

  /** The kernel waits for the answer, so the task is run at once under either driver. */
  taskCallback(
    answer: (question: Float64Array, flag: boolean) => Task<Float64Array>,
  ): NativeCallback {
    return this.callback((question, flag) => now(answer(question, flag)));
  }

  /** Ends the call: the arguments that it prepared must not be used afterwards. */
  *run<T>(kernel: Task<T>): Task<T> {
    try {
      return yield* kernel;
    } catch (error) {
      throw this.failure ? this.failure.thrown : error;
    } finally {
      for (const layout of this.retained.splice(0)) layout.release();
    }
  }
}
