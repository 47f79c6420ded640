import { readOptionalDType, type DType } from '../core/dtypes';
import { call } from '../core/native';
import { readChoice, readFlag, readOptions } from '../core/options';
import { adoptCompressed, csrArgs } from '../core/storage';
import { now, type Task } from '../core/task';
import { adopt } from '../core/values';
import { wrap, type CsrArray } from '../formats';
import { matrixAction } from '../linalg/action';
import { wrapAction, type LinearOperator } from '../linalg/linear-operator';
import { canonical } from '../ops/canonical';
import { converted } from '../ops/cast';
import { inOneWidth, narrowed } from '../ops/index-width';
import { bothWays, graphFrom, weightedEdgesOf, type Graph } from './graph';

/** The options of `laplacian`. */
export interface LaplacianOptions<D extends DType = DType> {
  /** Divides row and column i by the square root of the degree of i. Default `false`. */
  normed?: boolean;
  /** Takes degrees from the sums of the rows instead of the columns. Default `false`. */
  useOutDegree?: boolean;
  /** Works on the sum of the graph and its transpose. Default `false`. */
  symmetrized?: boolean;
  /** Returns the degrees as well. Default `false`. */
  returnDiag?: boolean;
  /** Of the result. A value that it cannot hold is an error. Default `'float64'`. */
  dtype?: D;
  /** For the other form, see `LaplacianOperatorOptions`. */
  form?: 'array';
}

/** The options with which `laplacian` gives a `LinearOperator`, which computes in float64. */
export interface LaplacianOperatorOptions extends Omit<LaplacianOptions, 'form'> {
  /** Asks for the operator. */
  form: 'operator';
}

/** What `laplacian` returns with `returnDiag`. */
export interface LaplacianWithDiagonal<D extends DType = DType> {
  /** The matrix itself. */
  laplacian: CsrArray<D>;
  /** The degrees; if normed their square roots, with 1 in place of 0. */
  diagonal: Float64Array;
}

function* laplacianOf(G: unknown, options: unknown): Task<unknown> {
  const flags = ['normed', 'useOutDegree', 'symmetrized', 'returnDiag'] as const;
  const given = readOptions(options, [...flags, 'dtype', 'form']);
  const form = readChoice(given.form ?? 'array', 'form', ['array', 'operator']);
  const [normed, useOutDegree, symmetrized, returnDiag] = flags.map((name) =>
    readFlag(given[name], name, false),
  );
  const dtype = readOptionalDType(given.dtype) ?? 'float64';
  const stored = yield* weightedEdgesOf(yield* graphFrom(G));
  const edges = symmetrized ? yield* canonical(yield* bothWays(stored)) : stored;
  // The two degrees of a symmetric graph are equal, and rows can be summed in parallel.
  const byRows = useOutDegree || symmetrized;
  const found = yield* inOneWidth([edges], ([a]) =>
    call('graphLaplacian', ...csrArgs(a), byRows, normed),
  );
  const exact = yield* narrowed(adoptCompressed(found, edges, 'canonical'));
  const rows = yield* converted(exact, dtype);
  const matrix =
    form === 'array' ? wrap<CsrArray>(rows) : wrapAction<LinearOperator>(matrixAction(rows));
  return returnDiag ? { laplacian: matrix, diagonal: adopt('float64', found.diagonal) } : matrix;
}

/** The degrees on the diagonal, minus the graph. Self-loops are ignored. */
export function laplacian<D extends DType = 'float64'>(
  G: Graph,
  options?: LaplacianOptions<D> & { returnDiag?: false },
): CsrArray<NoInfer<D>>;
/** The Laplacian, and the degrees. */
export function laplacian<D extends DType = 'float64'>(
  G: Graph,
  options: LaplacianOptions<D> & { returnDiag: true },
): LaplacianWithDiagonal<NoInfer<D>>;
/** The Laplacian as an operator, and the degrees. */
export function laplacian(
  G: Graph,
  options: LaplacianOperatorOptions & { returnDiag: true },
): { laplacian: LinearOperator<'float64'>; diagonal: Float64Array };
/** The Laplacian as an operator. */
export function laplacian(
  G: Graph,
  options: LaplacianOperatorOptions & { returnDiag?: false },
): LinearOperator<'float64'>;
/** The Laplacian, with the degrees if `returnDiag` is set. */
export function laplacian<D extends DType = 'float64'>(
  G: Graph,
  options?: LaplacianOptions<D>,
): CsrArray<NoInfer<D>> | LaplacianWithDiagonal<NoInfer<D>>;
export function laplacian(G: unknown, options?: unknown): unknown {
  return now(laplacianOf(G, options));
}
