// Calls every operation in one of four wrong ways, and lists each error that has no code.
'use strict';

const { types } = require('node:util');
const nz = require('nonzero');
const { OPERATIONS } = require('./catalogue');
const { FORMATS, Kit, generator } = require('./kit');
const { Scribbler } = require('./scribbler');

const DTYPES = ['float64', 'float64', 'float32', 'int16', 'int64', 'complex128'];
const WRONG_INDICES = [-(2 ** 31), -1, 0, 1, 3, 7, 12, 60, 2 ** 31 - 1];

function detach(array) {
  try {
    structuredClone(array.buffer, { transfer: [array.buffer] });
  } catch {
    // It is detached already, or a job holds it.
  }
  return array;
}

const wrongValues = (kit) => [
  ...[undefined, null, true, NaN, -1, 0, 1.5, 2 ** 53, -Infinity, 1e300, 7n, -(2n ** 70n)],
  ...['', 'csr', Symbol('wrong'), () => {}, new Date(0), new Map(), Object.create(null), {}, []],
  ...[[[]], [null], [[1], [2, 3]], ['1'], [-1, 2 ** 53], Array(3), { length: 2 ** 32 }],
  ...[
    new ArrayBuffer(8),
    new DataView(new ArrayBuffer(8)),
    new Uint8Array(3),
    new BigInt64Array(5),
  ],
  ...[detach(new Float64Array(kit.order)), { re: NaN, im: 1 }, { data: [1], shape: [2 ** 40] }],
  { data: new Float64Array(4), shape: [kit.order], stride: [-3], offset: 2 },
  ...[nz.CsrArray.zeros([0, 0]), nz.CooArray.zeros([2, 2, 2]), nz.eye(3, { dtype: 'bool' })],
];

const isContainer = (value) => Array.isArray(value) || value?.constructor === Object;

function overwrite(kit, next) {
  const lists = kit.sparseArrays.flatMap((A) => (A.format === 'lil' ? A.rows : []));
  const targets = [...kit.indexArrays, ...lists];
  for (let edits = 1 + next(3); edits > 0 && targets.length > 0; edits--) {
    const indices = targets[next(targets.length)];
    const wrong = WRONG_INDICES[next(WRONG_INDICES.length)];
    const wide = types.isBigInt64Array(indices);
    indices[next(indices.length || 1)] = wide ? BigInt(wrong) << BigInt(32 * next(2)) : wrong;
  }
}

/** Replaces one argument, or a value at some depth within one. */
function replaceOne(container, keys, wrong, next) {
  const key = keys[next(keys.length)];
  const inner = container[key];
  if (isContainer(inner) && Object.keys(inner).length > 0 && next(3) > 0) {
    replaceOne(inner, Object.keys(inner), wrong, next);
  } else {
    container[key] = wrong;
  }
}

/** `value`, with `trigger` called before each read of it or of a part, and before each call. */
function watched(value, trigger) {
  if (typeof value === 'function') return (...args) => (trigger(), value(...args));
  if (!isContainer(value)) return value;
  const get = (target, key) => {
    trigger();
    return Object.hasOwn(target, key) && !Object.isFrozen(target)
      ? watched(target[key], trigger)
      : target[key];
  };
  return new Proxy(value, { get });
}

function sabotage(kit, next) {
  const some = (list) => list.filter(() => next(2) === 0);
  const acts = [
    () => some(kit.arrays).forEach(detach),
    () =>
      some(kit.arrays).forEach(({ buffer }) => buffer.byteLength > 0 && buffer.resize(8 * next(2))),
    () => overwrite(kit, next),
    () => some(kit.sparseArrays).forEach((A) => A.resize(A.shape.map(() => 2 + 40 * next(2)))),
  ];
  acts[next(acts.length)]();
}

function inResizableBuffer(array) {
  const buffer = new ArrayBuffer(array.byteLength, { maxByteLength: array.byteLength + 8 });
  const housed = new array.constructor(buffer);
  housed.set(array);
  return housed;
}

/** Each gives the settings of its kit, and makes the call. */
const WAYS = {
  indices: () => ({
    run(call, args, { kit, next }) {
      overwrite(kit, next);
      return call(...args);
    },
  }),
  types: () => ({
    run(call, args, { kit, next, isMethod }) {
      const wrong = wrongValues(kit);
      const keys = [...args.keys(), args.length].slice(isMethod ? 1 : 0);
      replaceOne(args, keys, wrong[next(wrong.length)], next);
      return call(...args);
    },
  }),
  getters() {
    let act = () => {};
    const trigger = () => act();
    return {
      settings: { house: inResizableBuffer, hook: (multiply) => watched(multiply, trigger) },
      run(call, args, { kit, next }) {
        let reads = next(2 ** next(6));
        act = () => reads-- === 0 && sabotage(kit, next);
        return call(...args.map((argument) => watched(argument, trigger)));
      },
    };
  },
  threads: (scribbler) => ({
    settings: { house: scribbler.house, order: 256 },
    run: (call, args) => scribbler.during(() => call(...args)),
  }),
};

const isCoded = (error) => /^ERR_SPARSE_/.test(error?.code) || error?.syscall !== undefined;

module.exports = async ({ way, seed, rounds, folder, announce }) => {
  const scribbler = way === 'threads' ? new Scribbler() : undefined;
  await scribbler?.ready;
  const report = { returned: 0, refused: 0, uncoded: {} };
  for (let round = 0; round < rounds; round++) {
    for (const [number, operation] of OPERATIONS.entries()) {
      const next = generator(1e6 * seed + 1e3 * round + number);
      const [format, dtype] = [FORMATS[next(FORMATS.length)], DTYPES[next(DTYPES.length)]];
      const { settings, run } = WAYS[way](scribbler);
      const choices = { format, dtype, wide: next(3) === 0, lists: next(3) === 0 };
      const kit = new Kit({ order: 12, folder, ...choices, ...settings });
      const call = (next(3) === 0 && operation.callAsync) || operation.call;
      const place = `${operation.name} (${number}), round ${round}, ${JSON.stringify(choices)}`;
      announce(place);
      try {
        await run(call, operation.operands(kit), { kit, next, isMethod: operation.isMethod });
        report.returned++;
      } catch (error) {
        if (isCoded(error)) report.refused++;
        else report.uncoded[String(error?.stack).split('\n', 4).join('\n')] ??= place;
      }
    }
  }
  await scribbler?.worker.terminate();
  return report;
};
