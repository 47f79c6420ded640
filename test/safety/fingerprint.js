'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { isSparse } = require('nonzero');

function feed(hash, value) {
  if (ArrayBuffer.isView(value)) {
    hash.update(value.constructor.name).update(value);
  } else if (Array.isArray(value) && typeof value[0] === 'string') {
    hash.update(value.join('\n'));
  } else if (isSparse(value)) {
    feed(hash, value.toParts());
  } else if (typeof value?.solve === 'function' && value.byteLength > 0) {
    feed(hash, value.solve(new Float64Array(value.shape[0]).fill(1)));
  } else if (typeof value === 'object' && value !== null) {
    for (const entry of Object.entries(value)) entry.forEach((part) => feed(hash, part));
  } else {
    hash.update(`${String(value)} `);
  }
}

/** A hash of every bit of a result or, for a writer, of the file that its first argument names. */
function fingerprint(result, [target] = []) {
  const hash = createHash('sha1');
  feed(hash, result === undefined && typeof target === 'string' ? fs.readFileSync(target) : result);
  return hash.digest('hex');
}

module.exports = { fingerprint };
