// Element-wise operations between two sparse arrays.
import { gatherIndices, type IndexArray } from '../../core/indices';
import { call } from '../../core/native';
import { promote } from '../../core/promotion';
import { axesOf, broadcastShapes, sameShape, type Shape } from '../../core/shape';
import {
  csrArgs,
  storedCount,
  type Coo,
  type Csr,
  type Dia,
  type Packed,
  type Storage,
} from '../../core/storage';
import { mapTasks, type Task } from '../../core/task';
import { withValues } from '../../core/values';
import { nonzeros, progression } from '../../core/vectors';
import { broadcast } from '../broadcast';
import { canonical, unpaddedEntries, withoutZeros } from '../canonical';
import { castCanonical } from '../cast';
import { compressedResult } from '../compressed-kernel';
import { toBsr, toCoo, toCsr } from '../convert';
import { cooOf, withLeadingAxes } from '../coordinates';
import { foldAxes } from '../fold';
import { countAll, countInRuns } from '../reduce/groups';
import { likeOperand } from '../reformat';
import { asRows } from '../rows';
import { sparseProduct } from '../sparse-product';
import { alignDiagonals, alignRows, samePattern, withDiagonals } from './align';
import { fillAbsent, prepareToFill } from './fill';
import { applyOperator, workingDType, type MergeKernel, type Operator } from './operators';

/** An operator's merge kernel on canonical matrices of one shape and dtype. Zeros are dropped. */
function mergeByKernel(operator: Operator, merge: MergeKernel, a: Csr, b: Csr): Task<Csr> {
  const kind = {
    format: a.format,
    shape: a.shape,
    dtype: operator.kind === 'comparison' ? 'bool' : a.dtype,
  };
  return compressedResult(kind, 'canonical', operator.swapped ? [b, a] : [a, b], ([x, y]) =>
    call(merge, ...csrArgs(x), ...csrArgs(y)),
  );
}

function* mergeRows(operator: Operator, a: Csr, b: Csr): Task<Csr> {
  const { merge } = operator;
  if (merge === undefined || (yield* samePattern(a, b))) {
    const { union, other } = yield* alignRows(a, b);
    return yield* withoutAnyZeros(withValues(union, yield* applyOperator(operator, union, other)));
  }
  return yield* mergeByKernel(operator, merge, a, b);
}

/** Counting is far cheaper than filtering, and most results have no zero. */
function* withoutAnyZeros(a: Csr): Task<Csr> {
  return (yield* countAll(a)) === storedCount(a) ? a : yield* withoutZeros(a);
}

function* mergeDiagonals(operator: Operator, a: Dia, b: Dia): Task<Dia> {
  const { union, other } = yield* alignDiagonals(a, b);
  const result = withValues(union, yield* applyOperator(operator, union, other));
  const starts = yield* progression(result.offsets.length + 1, 'int64', 0, result.width);
  const used = yield* nonzeros(yield* countInRuns(result, starts));
  if (used.length === result.offsets.length) return result;
  const offsets = Array.from(used as ArrayLike<number | bigint>, (d) =>
    Number(result.offsets[Number(d)]),
  );
  return yield* withDiagonals(result, offsets, result.width);
}

/**
 * A product of arrays whose shapes differ, from the pairs of entries that agree on the axes that both
 * have. That is a sparse product of entries by entries, so neither operand is stretched.
 */
function* joinProduct(left: Packed, right: Packed, shape: Shape): Task<Coo> {
  const entries = yield* mapTasks([left, right], unpaddedEntries);
  const [a, b] = entries.map((x) => withLeadingAxes(x, shape.length));
  const shared = axesOf(shape).filter((axis) => a.shape[axis] === b.shape[axis]);
  const keys = yield* foldAxes(
    [
      [a, shared],
      [b, shared],
    ],
    'if hypersparse',
  );
  const numbers = (x: Coo): Task<IndexArray> => progression(storedCount(x));
  const entriesByKeys = yield* cooOf(
    [storedCount(a), keys.length],
    a,
    [yield* numbers(a), keys.indices[0]],
    undefined,
  );
  const keysByEntries = yield* cooOf(
    [keys.length, storedCount(b)],
    b,
    [keys.indices[1], yield* numbers(b)],
    undefined,
  );
  const pairs = yield* toCoo(yield* sparseProduct(entriesByKeys, keysByEntries, false));
  const coords = yield* mapTasks(shape, (_, axis) =>
    a.shape[axis] === 1
      ? gatherIndices(b.coords[axis], pairs.coords[1])
      : gatherIndices(a.coords[axis], pairs.coords[0]),
  );
  return yield* canonical(yield* cooOf(shape, pairs, coords, undefined));
}

/** The operands are canonical, and have one shape and the working dtype. */
function* combineAlike(operator: Operator, a: Packed, b: Packed): Task<Packed> {
  if (operator.fills) {
    const { matrices, restore } = yield* asRows([a, b], true);
    const { union, other } = yield* alignRows(matrices[0], matrices[1]);
    return yield* restore(
      yield* fillAbsent(withValues(union, yield* applyOperator(operator, union, other)), true),
    );
  }
  if (a.format === 'dia' && b.format === 'dia') return yield* mergeDiagonals(operator, a, b);
  if (a.format === 'bsr' && b.format === 'bsr') {
    const { union, other } = yield* alignRows(a, yield* toBsr(b, a.blocksize));
    return yield* withoutZeros(withValues(union, yield* applyOperator(operator, union, other)));
  }
  const { matrices, restore } = yield* asRows([a, b]);
  return yield* restore(yield* mergeRows(operator, matrices[0], matrices[1]));
}

/** Any operation but division, whose result is dense. Zeros are dropped. */
export function* sparseWithSparse(
  operator: Operator,
  left: Storage,
  right: Storage,
): Task<Storage> {
  const shape = broadcastShapes(left.shape, right.shape);
  const dtype = workingDType(operator, promote(left.dtype, right.dtype));
  if (operator.fills) prepareToFill(shape, 'bool');
  const mixed = left.format !== right.format && shape.length === 2;
  const a = yield* castCanonical(mixed && left.format === 'csc' ? yield* toCsr(left) : left, dtype);
  const b = yield* castCanonical(
    mixed && right.format === 'csc' ? yield* toCsr(right) : right,
    dtype,
  );
  const result =
    operator.kernel === 'multiply' && !sameShape(a.shape, b.shape)
      ? yield* joinProduct(a, b, shape)
      : yield* combineAlike(operator, yield* broadcast(a, shape), yield* broadcast(b, shape));
  return yield* mixed ? toCsr(result) : likeOperand(result, left);
}
