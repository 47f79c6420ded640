// Generates selectors of every kind, each beside the indices that it takes.
'use strict';

const fc = require('fast-check');
const { DenseArray, slice } = require('nonzero');
const { range } = require('./model');

function sliceIndices(length, start, stop, step) {
  const from = (end) => (end < 0 ? end + length : end);
  const forwards = step > 0;
  const inside = (i) =>
    (start === null || (forwards ? i >= from(start) : i <= from(start))) &&
    (stop === null || (forwards ? i < from(stop) : i > from(stop)));
  return (forwards ? range(length) : range(length).reverse())
    .filter(inside)
    .filter((_, k) => k % step === 0);
}

/** { selector, indices, dropped } for an axis of this length. */
function selectors(length) {
  const end = fc.option(fc.integer({ min: -8, max: 8 }), { freq: 2 });
  const index = fc.integer({ min: -length, max: Math.max(0, length - 1) });
  const wrapped = (i) => (i + length) % length;
  const kinds = [
    fc.constant({ selector: null, indices: range(length) }),
    fc
      .tuple(end, end, fc.constantFrom(1, 2, -1, -3))
      .map((ends) => ({ selector: slice(...ends), indices: sliceIndices(length, ...ends) })),
    fc.array(fc.boolean(), { minLength: length, maxLength: length }).map((mask) => ({
      selector: mask[0] ? mask : DenseArray.from(mask, { dtype: 'bool' }),
      indices: range(length).filter((i) => mask[i]),
    })),
  ];
  if (length === 0) return fc.oneof(...kinds);
  return fc.oneof(
    ...kinds,
    index.map((i) => ({ selector: i, indices: [wrapped(i)], dropped: true })),
    fc.array(index, { maxLength: 6 }).map((list) => ({
      selector: list.length % 2 ? list : BigInt64Array.from(list, BigInt),
      indices: list.map(wrapped),
    })),
  );
}

/** One for each axis, and not all of them integers. */
const selections = (shape) =>
  fc.tuple(...shape.map(selectors)).filter((picks) => picks.some(({ dropped }) => !dropped));

module.exports = { selections };
