// Element-wise operations between two sparse arrays.
import { gatherIndices, type IndexArray } from '../../core/indices';
import type { MergeKernel } from '../../core/kernels';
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
import { now, type Task } from '../../core/task';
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
import { applyOperator, workingDType, type Operator } from './operators';

/** An operator's merge kernel on canonical matrices of one shape and dtype. Zeros are dropped. */
export function mergeRowsTask(
  operator: Operator & { merge: MergeKernel },
  a: Csr,
  b: Csr,
): Task<Csr> {
  const kind = { ...a, dtype: operator.kind === 'comparison' ? 'bool' : a.dtype };
  return compressedResult(kind, 'canonical', operator.swapped ? [b, a] : [a, b], ([x, y]) =>
    call(operator.merge, ...csrArgs(x), ...csrArgs(y)),
  );
}

function mergeRows(operator: Operator, a: Csr, b: Csr): Csr {
  const { merge } = operator;
  if (merge === undefined || samePattern(a, b)) {
    const { union, other } = alignRows(a, b);
    return withoutAnyZeros({ ...union, ...applyOperator(operator, union, other) });
  }
  return now(mergeRowsTask({ ...operator, merge }, a, b));
}

/** Counting is far cheaper than filtering, and most results have no zero. */
function withoutAnyZeros(a: Csr): Csr {
  return countAll(a) === storedCount(a) ? a : now(withoutZeros(a));
}

function mergeDiagonals(operator: Operator, a: Dia, b: Dia): Dia {
  const { union, other } = alignDiagonals(a, b);
  const result = { ...union, ...applyOperator(operator, union, other) };
  const starts = progression(result.offsets.length + 1, 'int64', 0, result.width);
  const used = nonzeros(countInRuns(result, starts));
  if (used.length === result.offsets.length) return result;
  const offsets = Array.from(used as ArrayLike<number | bigint>, (d) =>
    Number(result.offsets[Number(d)]),
  );
  return withDiagonals(result, offsets, result.width);
}

/**
 * A product of arrays whose shapes differ, from the pairs of entries that agree on the axes that both
 * have. That is a sparse product of entries by entries, so neither operand is stretched.
 */
function joinProduct(left: Packed, right: Packed, shape: Shape): Coo {
  const [a, b] = [left, right].map((x) => withLeadingAxes(now(unpaddedEntries(x)), shape.length));
  const shared = axesOf(shape).filter((axis) => a.shape[axis] === b.shape[axis]);
  const keys = now(
    foldAxes(
      [
        [a, shared],
        [b, shared],
      ],
      'if hypersparse',
    ),
  );
  const numbers = (x: Coo): IndexArray => progression(storedCount(x));
  const entriesByKeys = now(
    cooOf([storedCount(a), keys.length], a, [numbers(a), keys.indices[0]], undefined),
  );
  const keysByEntries = now(
    cooOf([keys.length, storedCount(b)], b, [keys.indices[1], numbers(b)], undefined),
  );
  const pairs = now(toCoo(now(sparseProduct(entriesByKeys, keysByEntries, false))));
  const coords = shape.map((_, axis) =>
    now(
      a.shape[axis] === 1
        ? gatherIndices(b.coords[axis], pairs.coords[1])
        : gatherIndices(a.coords[axis], pairs.coords[0]),
    ),
  );
  return now(canonical(now(cooOf(shape, pairs, coords, undefined))));
}

/** The operands are canonical, and have one shape and the working dtype. `fill` is op(0, 0). */
function combineAlike(operator: Operator, a: Packed, b: Packed, fill: Scalar): Packed {
  if (!isZero(fill)) {
    const { matrices, restore } = asRows([a, b], true);
    const { union, other } = alignRows(matrices[0], matrices[1]);
    return restore(fillAbsent({ ...union, ...applyOperator(operator, union, other) }, fill));
  }
  if (a.format === 'dia' && b.format === 'dia') return mergeDiagonals(operator, a, b);
  if (a.format === 'bsr' && b.format === 'bsr') {
    const { union, other } = alignRows(a, now(toBsr(b, a.blocksize)));
    return now(withoutZeros({ ...union, ...applyOperator(operator, union, other) }));
  }
  const { matrices, restore } = asRows([a, b]);
  return restore(mergeRows(operator, matrices[0], matrices[1]));
}

/** Any operation but division, whose result is dense. Zeros are dropped. */
export function sparseWithSparse(operator: Operator, left: Storage, right: Storage): Storage {
  const shape = broadcastShapes(left.shape, right.shape);
  const dtype = workingDType(operator, promote(left.dtype, right.dtype));
  const fill = applyOperator(operator, single(0, dtype), single(0, dtype));
  if (!isZero(firstOf(fill))) prepareToFill(shape, fill);
  const mixed = left.format !== right.format && shape.length === 2;
  const [a, b] = [left, right].map((x) =>
    now(castCanonical(mixed && x.format === 'csc' ? now(toCsr(x)) : x, dtype)),
  );
  const result =
    operator.kernel === 'multiply' && !sameShape(a.shape, b.shape)
      ? joinProduct(a, b, shape)
      : combineAlike(operator, broadcast(a, shape), broadcast(b, shape), firstOf(fill));
  return now(mixed ? toCsr(result) : likeOperand(result, left));
}
