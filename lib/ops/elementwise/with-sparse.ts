// Element-wise operations between two sparse arrays.
import { gatherIndices, type IndexArray } from '../../core/indices';
import { call } from '../../core/native';
import { promote } from '../../core/promotion';
import { isZero, type Scalar } from '../../core/scalars';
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
import { firstOf, nonzeros, progression, single } from '../../core/vectors';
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
function mergeByKernel(operator: Operator & { merge: MergeKernel }, a: Csr, b: Csr): Task<Csr> {
  const kind = { ...a, dtype: operator.kind === 'comparison' ? 'bool' : a.dtype };
  return compressedResult(kind, 'canonical', operator.swapped ? [b, a] : [a, b], ([x, y]) =>
    call(operator.merge, ...csrArgs(x), ...csrArgs(y)),
  );
}

function* mergeRows(operator: Operator, a: Csr, b: Csr): Task<Csr> {
  const { merge } = operator;
  if (merge === undefined || (yield* samePattern(a, b))) {
    const { union, other } = yield* alignRows(a, b);
    return yield* withoutAnyZeros({ ...union, ...(yield* applyOperator(operator, union, other)) });
  }
  return yield* mergeByKernel({ ...operator, merge }, a, b);
}

/** Counting is far cheaper than filtering, and most results have no zero. */
function* withoutAnyZeros(a: Csr): Task<Csr> {
  return (yield* countAll(a)) === storedCount(a) ? a : yield* withoutZeros(a);
}

function* mergeDiagonals(operator: Operator, a: Dia, b: Dia): Task<Dia> {
  const { union, other } = yield* alignDiagonals(a, b);
  const result = { ...union, ...(yield* applyOperator(operator, union, other)) };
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
  const [a, b] = yield* mapTasks([left, right], function* (x) {
    return withLeadingAxes(yield* unpaddedEntries(x), shape.length);
  });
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

/** The operands are canonical, and have one shape and the working dtype. `fill` is op(0, 0). */
function* combineAlike(operator: Operator, a: Packed, b: Packed, fill: Scalar): Task<Packed> {
  if (!isZero(fill)) {
    const { matrices, restore } = yield* asRows([a, b], true);
    const { union, other } = yield* alignRows(matrices[0], matrices[1]);
    return yield* restore(
      yield* fillAbsent({ ...union, ...(yield* applyOperator(operator, union, other)) }, fill),
    );
  }
  if (a.format === 'dia' && b.format === 'dia') return yield* mergeDiagonals(operator, a, b);
  if (a.format === 'bsr' && b.format === 'bsr') {
    const { union, other } = yield* alignRows(a, yield* toBsr(b, a.blocksize));
    return yield* withoutZeros({ ...union, ...(yield* applyOperator(operator, union, other)) });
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
  const fill = yield* applyOperator(operator, single(0, dtype), single(0, dtype));
  if (!isZero(firstOf(fill))) prepareToFill(shape, fill);
  const mixed = left.format !== right.format && shape.length === 2;
  const [a, b] = yield* mapTasks([left, right], function* (x) {
    return yield* castCanonical(mixed && x.format === 'csc' ? yield* toCsr(x) : x, dtype);
  });
  const result =
    operator.kernel === 'multiply' && !sameShape(a.shape, b.shape)
      ? yield* joinProduct(a, b, shape)
      : yield* combineAlike(
          operator,
          yield* broadcast(a, shape),
          yield* broadcast(b, shape),
          firstOf(fill),
        );
  return yield* mixed ? toCsr(result) : likeOperand(result, left);
}
