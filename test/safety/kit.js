// Seeded operands for the operations of the catalogue.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const nz = require('nonzero');

const FORMATS = ['csr', 'csc', 'coo', 'bsr', 'dia', 'lil', 'dok'];

/** Integers below a bound. */
function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % bound;
  };
}

const templates = new Map();

/** A band with positive weights and a heavy diagonal, which suits solvers and graphs alike. */
function template(order, symmetric) {
  const key = `${order} ${symmetric}`;
  if (!templates.has(key)) {
    const [near, far] = symmetric ? [1, 2] : [3, 1];
    const ramp = Float64Array.from({ length: order }, (_, k) => 9 + Math.floor(99 / (k + 1)));
    const diagonals = [[2], [1], ramp, [near], [far]];
    templates.set(key, nz.diags(diagonals, { offsets: [-4, -1, 0, 1, 4], shape: [order, order] }));
  }
  return templates.get(key);
}

class Kit {
  /** Every typed array under the operands made so far, and those of them that hold indices. */
  arrays = [];
  indexArrays = [];
  sparseArrays = [];

  /**
   * `order` is a multiple of 4, and `folder` takes files. `format`, `dtype` and `wide` are for operands
   * that an operation leaves free. `house(array, isIndex)` can move an array to other memory.
   * `lists` makes dense operands plain lists, and `hook` wraps the function of an operator.
   */
  constructor(settings) {
    const defaults = { format: 'csr', dtype: 'float64', wide: false, lists: false };
    Object.assign(this, defaults, { house: (array) => array.slice(), hook: (f) => f }, settings);
  }

  own(array, isIndex = false) {
    const housed = this.house(array, isIndex);
    this.arrays.push(housed);
    if (isIndex) this.indexArrays.push(housed);
    return housed;
  }

  adopt(source) {
    const parts = (this.wide ? (source.asIndexType?.('int64') ?? source) : source).toParts();
    parts.data = this.own(parts.data);
    for (const name of ['indices', 'indptr', 'offsets']) {
      if (name in parts) parts[name] = this.own(parts[name], true);
    }
    parts.coords &&= parts.coords.map((axis) => this.own(axis, true));
    if (parts.coords === undefined) delete parts.coords;
    this.sparseArrays.push(nz.fromParts(parts));
    return this.sparseArrays.at(-1);
  }

  /** In the kit's format if that is among `formats`, and else in the first of them. */
  matrix({ formats = FORMATS, symmetric = false, order = this.order } = {}) {
    const format = formats.includes(this.format) ? this.format : formats[0];
    const A = template(order, symmetric).asType(this.dtype);
    return this.adopt(format === 'bsr' ? A.toBsr({ blocksize: [2, 2] }) : A.asFormat(format));
  }

  in(...formats) {
    return this.matrix({ formats });
  }

  definite() {
    return this.matrix({ symmetric: true });
  }

  /** For operations whose cost is at least the square of the order. */
  small() {
    return this.matrix({ order: Math.min(this.order, 400) });
  }

  cube() {
    return this.adopt(this.in('csr').reshape([this.order / 2, 2, this.order]));
  }

  vector(length = this.order) {
    const values = Float64Array.from({ length }, (_, k) => 1 + ((k * k) % 7));
    return this.lists ? Array.from(values) : this.own(values);
  }

  dense(rows = this.order, cols = 3) {
    return { data: this.vector(rows * cols), shape: [rows, cols] };
  }

  picks(length = this.order) {
    return this.own(
      Int32Array.from({ length }, (_, k) => (5 * k + 1) % this.order),
      true,
    );
  }

  /** A list of `order` items. */
  list(itemAt) {
    return Array.from({ length: this.order }, (_, k) => itemAt(k));
  }

  path(name) {
    return path.join(this.folder, name);
  }

  /** The path of a file that `write(path, A)` has made. */
  file(name, write) {
    const file = this.path(`${this.order}-${name}`);
    if (!fs.existsSync(file)) write(file, template(this.order, false).toCsr());
    return file;
  }

  /** The bytes of such a file. */
  bytes(name, write) {
    return this.own(new Uint8Array(fs.readFileSync(this.file(name, write))));
  }
}

/** The arguments of an operation, with more options. */
function withOptions(args, options) {
  const last = args.at(-1);
  const hasOptions = args.length > 1 && last?.constructor === Object && !('data' in last);
  return hasOptions ? args.with(-1, { ...last, ...options }) : [...args, options];
}

module.exports = { FORMATS, Kit, generator, withOptions };
