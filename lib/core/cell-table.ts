import { DTYPE_INFO, type DataOf, type DType } from './dtypes';
import { sparseError } from './errors';
import { readScalar, writeScalar, type Scalar } from './scalars';
import { zeros } from './values';

/** The slots are twice as many, and are numbered with 32-bit arithmetic. */
const MOST_ENTRIES = 2 ** 30;

function hash(row: number, col: number): number {
  // `^` takes the low 32 bits; the quotients bring in the rest.
  let bits =
    Math.imul(row ^ (row / 2 ** 32), 0x9e3779b1) + (col ^ Math.imul(col / 2 ** 32, 0x7feb352d));
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/**
 * A hash table from cells to values, in typed arrays: unlike a Map it holds more than 2^24 entries
 * and gives the garbage collector nothing to trace. The entries are packed, in order of insertion
 * until one is deleted and the last takes its place.
 */
export class CellTable {
  size = 0;
  rows: Float64Array;
  cols: Float64Array;
  data: DataOf;
  /** Linear probing. A slot holds an entry's number plus one, or 0 if it is free. */
  private slots: Int32Array;

  constructor(
    private readonly dtype: DType,
    capacity = 0,
  ) {
    if (capacity > MOST_ENTRIES) {
      throw sparseError('TOO_LARGE', 'A DOK array holds at most 2^30 entries. Use a CooBuilder');
    }
    const room = 2 ** Math.ceil(Math.log2(Math.max(8, capacity)));
    this.rows = zeros('float64', room);
    this.cols = zeros('float64', room);
    this.data = zeros(dtype, room);
    this.slots = zeros('int32', 2 * room);
  }

  get byteLength(): number {
    return [this.rows, this.cols, this.data, this.slots].reduce((sum, a) => sum + a.byteLength, 0);
  }

  get(row: number, col: number): Scalar | undefined {
    const entry = this.slots[this.slotOf(row, col)] - 1;
    return entry < 0 ? undefined : readScalar(this.dtype, this.data, entry);
  }

  /** `value` is in the table's dtype. */
  set(row: number, col: number, value: Scalar): void {
    let slot = this.slotOf(row, col);
    if (this.slots[slot] === 0) {
      if (this.size === this.rows.length) {
        this.reserve(this.size + 1);
        slot = this.slotOf(row, col);
      }
      this.rows[this.size] = row;
      this.cols[this.size] = col;
      this.slots[slot] = ++this.size;
    }
    writeScalar(this.data, this.slots[slot] - 1, value);
  }

  delete(row: number, col: number): boolean {
    const slot = this.slotOf(row, col);
    const entry = this.slots[slot] - 1;
    if (entry < 0) return false;
    this.free(slot);
    const last = --this.size;
    if (entry === last) return true;
    const { parts } = DTYPE_INFO[this.dtype];
    this.slots[this.slotOf(this.rows[last], this.cols[last])] = entry + 1;
    this.rows[entry] = this.rows[last];
    this.cols[entry] = this.cols[last];
    this.data.copyWithin(entry * parts, last * parts, (last + 1) * parts);
    return true;
  }

  /** Makes room for that many entries, or throws and leaves the table as it was. */
  reserve(capacity: number): void {
    if (capacity <= this.rows.length) return;
    const { rows, cols, data, slots } = this.copy(capacity);
    this.rows = rows;
    this.cols = cols;
    this.data = data;
    this.slots = slots;
  }

  copy(capacity = this.size): CellTable {
    const { size } = this;
    const table = new CellTable(this.dtype, capacity);
    table.rows.set(this.rows.subarray(0, size));
    table.cols.set(this.cols.subarray(0, size));
    table.data.set(this.data.subarray(0, size * DTYPE_INFO[this.dtype].parts) as never);
    for (let k = 0; k < size; k++) table.slots[table.slotOf(this.rows[k], this.cols[k])] = k + 1;
    table.size = size;
    return table;
  }

  /** The slot that holds the cell, or the free one where it would go. */
  private slotOf(row: number, col: number): number {
    const { slots, rows, cols } = this;
    const mask = slots.length - 1;
    for (let slot = hash(row, col) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot] - 1;
      if (entry < 0 || (rows[entry] === row && cols[entry] === col)) return slot;
    }
  }

  /** Empties a slot, and moves back the later ones whose probes would stop at the gap. */
  private free(slot: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let gap = slot;
    for (let next = (gap + 1) & mask; slots[next] !== 0; next = (next + 1) & mask) {
      const home = hash(this.rows[slots[next] - 1], this.cols[slots[next] - 1]);
      if (((next - home) & mask) < ((next - gap) & mask)) continue;
      slots[gap] = slots[next];
      gap = next;
    }
    slots[gap] = 0;
  }
}
