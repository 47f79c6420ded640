import type { ArrayInput } from '../construct/result';
import { readInteger, readNumber, readOptions } from '../core/options';
import { cast } from '../core/vectors';
import { DenseArray, wrap, wrapDense, type CsrArray } from '../formats';
import { svds } from '../linalg/svd';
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
import { floatRows, readMatrix, type Float, type FloatOf } from './operands';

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
  readonly projection: DenseArray<'float64'>;
  readonly singularValues: Float64Array;
  readonly explainedVarianceRatio: Float64Array;
}

const TYPE = 'TruncatedSvd';

function transposed({ data, shape }: DenseArray<'float64'>): DenseArray<'float64'> {
  return DenseArray.from({ data, shape: [shape[1], shape[0]], stride: [1, shape[1]] });
}

/** Makes the largest entry of each row positive, as scikit-learn does. */
function fixSigns({ data, shape }: DenseArray<'float64'>): void {
  for (let start = 0; start < data.length; start += shape[1]) {
    const row = data.subarray(start, start + shape[1]);
    const largest = row.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
    const sign = largest < 0 ? -1 : 1;
    // Adding zero turns -0, which JSON would lose, into 0.
    row.forEach((value, k) => (row[k] = sign * value + 0));
  }
}

function columnVariances({ data, shape: [rows, cols] }: DenseArray<'float64'>): Float64Array {
  const [means, variances] = [new Float64Array(cols), new Float64Array(cols)];
  for (let k = 0; k < data.length; k++) means[k % cols] += data[k] / rows;
  for (let k = 0; k < data.length; k++)
    variances[k % cols] += (data[k] - means[k % cols]) ** 2 / rows;
  return variances;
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
    model.state = {
      projection: transposed(
        new DenseArray({
          data: readWeights(state.components, 'components', shape[0] * shape[1]),
          shape,
        }),
      ),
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
    return transposed(fitted(this.state, TYPE).projection);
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

  /** `fit` and then `transform`. */
  fitTransform<X extends ArrayInput>(array: X): DenseArray<FloatOf<X>> {
    const rows = floatRows(readMatrix(array, 'the array'));
    requireRows(rows);
    const { nComponents, tol, seed } = this.settings;
    const a = wrap<CsrArray<'float64'>>(floatRows(rows, 'float64'));
    const { s, vt } = svds(a, {
      k: readInteger(nComponents, 'nComponents', 1, Math.min(...a.shape)),
      tol,
      seed,
    });
    fixSigns(vt);
    const projection = transposed(vt);
    const reduced = a.matmul(projection);
    const total = a.variance({ axis: 0 }).reduce((sum, variance) => sum + variance, 0);
    this.state = {
      projection,
      singularValues: s,
      explainedVarianceRatio: requireFinite(
        columnVariances(reduced).map((variance) => variance / (total || 1)),
      ),
    };
    return wrapDense({ ...cast(reduced, rows.dtype), shape: reduced.shape });
  }

  /** The coordinates of each row along the components. */
  transform<X extends ArrayInput>(array: X): DenseArray<FloatOf<X>> {
    const { projection } = fitted(this.state, TYPE);
    const matrix = readMatrix(array, 'the array');
    requireWidth(matrix, projection.shape[0]);
    const rows = floatRows(matrix);
    const reduced = wrap<CsrArray<Float>>(rows).matmul(projection);
    return wrapDense({ ...cast(reduced, rows.dtype), shape: reduced.shape });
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
