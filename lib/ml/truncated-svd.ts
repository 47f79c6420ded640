import type { ArrayInput } from '../construct/result';
import { reversedAxes, rowMajor, type Dense } from '../core/dense';
import { readInteger, readNumber, readOptions } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { inSlices } from '../core/slices';
import type { Csr } from '../core/storage';
import { now, type AsyncOptions, type Task } from '../core/task';
import { cast } from '../core/vectors';
import { DenseArray, wrapDense } from '../formats';
import { matrixAction } from '../linalg/action';
import { singularTriplets, type SingularTriplets } from '../linalg/svd';
import { denseProduct } from '../ops/dense-product';
import {
  fitted,
  modelToJson,
  readModelJson,
  readWeights,
  requireFinite,
  requireRows,
  requireWidth,
  type ModelJson,
} from './model';
import { alongAxis, floatRows, matrixFrom, type FloatOf } from './operands';

/** Options of `TruncatedSvd`. */
export interface TruncatedSvdOptions {
  /** How many dimensions to keep. Default 2. */
  nComponents?: number;
  /** The relative accuracy of the singular values. Default 1e-8. */
  tol?: number;
  /** Of the random start. Default 0. */
  seed?: number;
}

interface State {
  /** A row for each column of the data, as the product needs it. */
  readonly projection: Dense;
  readonly singularValues: Float64Array;
  readonly explainedVarianceRatio: Float64Array;
}

const TYPE = 'TruncatedSvd';

/** Makes the largest entry of each row positive, as scikit-learn does. */
function* fixSigns({ data, shape }: DenseArray<'float64'>): Task<void> {
  for (let start = 0; start < data.length; start += shape[1]) {
    const row = data.subarray(start, start + shape[1]);
    let largest = row[0];
    yield* inSlices(row.length, (begin, end) => {
      for (let k = begin; k < end; k++) if (Math.abs(row[k]) > Math.abs(largest)) largest = row[k];
    });
    const sign = largest < 0 ? -1 : 1;
    yield* inSlices(row.length, (begin, end) => {
      // Adding zero turns -0, which JSON would lose, into 0.
      for (let k = begin; k < end; k++) row[k] = sign * row[k] + 0;
    });
  }
}

function* columnVariances(dense: Dense): Task<Float64Array> {
  const data = dense.data as Float64Array;
  const [rows, cols] = dense.shape;
  const [means, variances] = [new Float64Array(cols), new Float64Array(cols)];
  yield* inSlices(data.length, (begin, end) => {
    for (let k = begin; k < end; k++) means[k % cols] += data[k] / rows;
  });
  yield* inSlices(data.length, (begin, end) => {
    for (let k = begin; k < end; k++)
      variances[k % cols] += (data[k] - means[k % cols]) ** 2 / rows;
  });
  return variances;
}

function* totalVariance(a: Csr): Task<number> {
  const variances = yield* alongAxis('variance', a, 0);
  let total = 0;
  yield* inSlices(variances.length, (begin, end) => {
    for (let k = begin; k < end; k++) total += variances[k];
  });
  return total;
}

/** What is learnt from an array, and its own rows along the components. */
const fitting = procedure(
  [],
  function* (
    _,
    settings: Required<TruncatedSvdOptions>,
    array: unknown,
  ): Task<{ state: State; reduced: Dense }> {
    const rows = yield* floatRows(yield* matrixFrom(array, 'the array'));
    requireRows(rows);
    const { nComponents, tol, seed } = settings;
    const a = yield* floatRows(rows, 'float64');
    const k = readInteger(nComponents, 'nComponents', 1, Math.min(...a.shape));
    const { s, vt } = (yield* singularTriplets(matrixAction(a), {
      k,
      tol,
      seed,
    })) as SingularTriplets<'float64'>;
    yield* fixSigns(vt);
    const projection = yield* rowMajor(reversedAxes(vt));
    const reduced = yield* denseProduct(a, projection, 'plain', {});
    const total = yield* totalVariance(a);
    const shares = (yield* columnVariances(reduced)).map((variance) => variance / (total || 1));
    return {
      state: { projection, singularValues: s, explainedVarianceRatio: requireFinite(shares) },
      reduced: { ...(yield* cast(reduced, rows.dtype)), shape: reduced.shape },
    };
  },
);

function* projected(array: unknown, projection: Dense): Task<Dense> {
  const matrix = yield* matrixFrom(array, 'the array');
  requireWidth(matrix, projection.shape[0]);
  const rows = yield* floatRows(matrix);
  const reduced = yield* denseProduct(rows, projection, 'plain', {});
  return { ...(yield* cast(reduced, rows.dtype)), shape: reduced.shape };
}

/** Projects rows onto the leading right singular vectors, without centring: latent semantic analysis. */
export class TruncatedSvd {
  private readonly settings: Required<TruncatedSvdOptions>;
  private state: State | undefined;

  /** A model that is not fitted yet. */
  constructor(options?: TruncatedSvdOptions) {
    const {
      nComponents = 2,
      tol = 1e-8,
      seed = 0,
    } = readOptions(options, ['nComponents', 'tol', 'seed']);
    this.settings = {
      nComponents: readInteger(nComponents, 'nComponents', 1),
      tol: readNumber(tol, 'tol', 0, 1),
      seed: readInteger(seed, 'seed', 0),
    };
  }

  /** The model that `toJSON` described, from that object or from its text. */
  static fromJSON(json: unknown): TruncatedSvd {
    const { options, state } = readModelJson(json, TYPE);
    const model = new TruncatedSvd(options);
    if (state === null) return model;
    const shape = [model.settings.nComponents, readInteger(state.columns, 'columns', 1)];
    const data = readWeights(state.components, 'components', shape[0] * shape[1]);
    model.state = {
      projection: now(rowMajor(reversedAxes({ dtype: 'float64', data, shape }))),
      singularValues: readWeights(state.singularValues, 'singularValues', shape[0]),
      explainedVarianceRatio: readWeights(
        state.explainedVarianceRatio,
        'explainedVarianceRatio',
        shape[0],
      ),
    };
    return model;
  }

  /** The right singular vectors, one in each row. */
  get components(): DenseArray<'float64'> {
    return wrapDense(now(rowMajor(reversedAxes(fitted(this.state, TYPE).projection))));
  }

  /** Descending. */
  get singularValues(): Float64Array {
    return fitted(this.state, TYPE).singularValues;
  }

  /** The share of the fitted data's variance that each component has. */
  get explainedVarianceRatio(): Float64Array {
    return fitted(this.state, TYPE).explainedVarianceRatio;
  }

  /** Learns from the input, in place of anything learnt before. */
  fit(array: ArrayInput): this {
    this.fitTransform(array);
    return this;
  }

  /** `fit`, off the event loop. What was learnt before stays until it is done. */
  async fitAsync(array: ArrayInput, options?: AsyncOptions): Promise<this> {
    this.state = (await runLater(fitting, [this.settings, array], options)).state;
    return this;
  }

  /** `fit` and then `transform`. */
  fitTransform<X extends ArrayInput>(array: X): DenseArray<FloatOf<X>> {
    const { state, reduced } = runNow(fitting, [this.settings, array]);
    this.state = state;
    return wrapDense(reduced);
  }

  /** The coordinates of each row along the components. */
  transform<X extends ArrayInput>(array: X): DenseArray<FloatOf<X>> {
    return wrapDense(now(projected(array, fitted(this.state, TYPE).projection)));
  }

  /** The options and what has been learnt, for `fromJSON`. */
  toJSON(): ModelJson {
    const { state } = this;
    return modelToJson(
      TYPE,
      this.settings,
      state && {
        columns: state.projection.shape[0],
        components: Array.from(this.components.data),
        singularValues: Array.from(state.singularValues),
        explainedVarianceRatio: Array.from(state.explainedVarianceRatio),
      },
    );
  }
}
