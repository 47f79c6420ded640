// Fails each allocation of each operation in turn, and lists what then goes wrong.
'use strict';

/** V8 ends the process before it refuses a smaller array, as it does for any other object. */
const LEAST_REFUSED_BYTES = 1000;

/** Like the sanitized addon's `failAllocation`, for JavaScript's buffers. Call it before loading. */
function failingBuffers() {
  let countdown = 0;
  const counted = (made) => {
    if (made.byteLength < LEAST_REFUSED_BYTES || --countdown !== 0) return made;
    throw new RangeError('Array buffer allocation failed');
  };
  const typedArray = Object.getPrototypeOf(Int8Array);
  for (const name of Object.getOwnPropertyNames(globalThis).filter((n) =>
    /.Array$|ArrayBuffer$/.test(n),
  )) {
    const construct = (Class, args) =>
      typeof args[0] === 'object' && !('length' in args[0])
        ? new Class(...args)
        : counted(new Class(...args));
    globalThis[name] = new Proxy(globalThis[name], { construct });
  }
  for (const [owner, names] of [
    [typedArray.prototype, ['slice', 'map', 'filter', 'toSorted', 'toReversed', 'with']],
    [Buffer, ['alloc', 'allocUnsafe', 'allocUnsafeSlow', 'concat']],
  ]) {
    for (const name of names) {
      owner[name] = new Proxy(owner[name], { apply: (...call) => counted(Reflect.apply(...call)) });
    }
  }
  return (number) => {
    const failed = countdown <= 0;
    countdown = number;
    return { failed };
  };
}

/** The first 100 allocations, and ever fewer of those that an iteration repeats. */
const following = (number) => number + 1 + (number < 100 ? 0 : number >> 4);

module.exports = async ({ native, order, formats, folder, announce }) => {
  const failAllocation = native
    ? require(process.env.NONZERO_BINARY).blocking.failAllocation
    : failingBuffers();
  const { OPERATIONS } = require('./catalogue');
  const { fingerprint } = require('./fingerprint');
  const { Kit } = require('./kit');

  const report = { refused: 0, faults: {} };
  async function failInTurn(name, call, operands) {
    let args = operands();
    const right = fingerprint(await call(...args), args);
    for (let number = 1, failed = true; failed; number = following(number)) {
      announce(`${name}, allocation ${number}`);
      args = operands();
      const sparse = args.filter((argument) => argument?.toParts);
      const before = fingerprint(sparse);
      let outcome;
      try {
        failAllocation(number);
        outcome = { result: await call(...args) };
      } catch (error) {
        outcome = { error };
      }
      ({ failed } = failAllocation(0));
      if ('result' in outcome) {
        if (fingerprint(outcome.result, args) !== right)
          report.faults[name] ??= `wrong at ${number}`;
      } else if (outcome.error.code !== 'ERR_SPARSE_TOO_LARGE' || !failed) {
        report.faults[name] ??= outcome.error.stack;
      } else {
        report.refused++;
        if (fingerprint(sparse) !== before) report.faults[name] ??= `operands changed at ${number}`;
      }
    }
  }

  for (const [number, { name, operands, call, callAsync, leads }] of OPERATIONS.entries()) {
    for (const format of leads ? formats : formats.slice(0, 1)) {
      const fresh = () => operands(new Kit({ order, folder, format }));
      await failInTurn(`${name} (${number}) of ${format}`, call, fresh);
      if (callAsync && leads && format === formats[0])
        await failInTurn(`${name}Async (${number})`, callAsync, fresh);
    }
  }
  return report;
};
