// The entries of a text file, gathered as its blocks are parsed.
import { isBig, type DType } from '../core/dtypes';
import { describe, isSparseError, sparseError } from '../core/errors';
import type { IndexArray, IndexType } from '../core/indices';
import type { RoomArgs } from '../core/kernels';
import { isIndexOverflow, type ResultOf } from '../core/native';
import type { Task } from '../core/task';
import { convertValues, valuesArgs, zeros, type Values } from '../core/values';
import { Column } from './column';
import { inFile, parseError } from './errors';
import type { TextInput } from './text';

/** What every parser reports. See `Parsed` in cpp/include/nonzero/io/runs.hpp. */
type Parsed = Pick<ResultOf<'parseTriplets'>, 'entries' | 'lines' | 'unfitLine'>;

/** What a file says its values are. A table or an svmlight file does not say. */
export type Field = 'real' | 'integer' | 'complex' | 'unknown';

/** The dtypes to parse values as, each tried when the one before cannot hold a value. */
function candidateDTypes(field: Field, wanted: DType | undefined): DType[] {
  if (field === 'complex') return ['complex128'];
  if (wanted !== undefined) return [isBig(wanted) ? wanted : 'float64'];
  if (field === 'real') return ['float64'];
  const exact: DType[] = ['float64', 'int64', 'uint64'];
  return field === 'integer' ? exact : [...exact, 'float64'];
}

/** Values in the dtype that a reader was asked for, if any. */
export function* inWantedDType<A extends Values>(
  values: A,
  wanted: DType | undefined,
  name: string,
): Task<A> {
  const dtype = wanted ?? values.dtype;
  const refuse = (value: unknown): Error =>
    sparseError('DTYPE', `${name} has the value ${describe(value)}, which ${dtype} cannot hold`);
  return { ...values, dtype, data: yield* convertValues(values, dtype, refuse) };
}

export interface StoreLayout {
  readonly field: Field;
  readonly wanted: DType | undefined;
  /** How many index arrays the parser fills: row and col, col alone, or neither. */
  readonly axes: 0 | 1 | 2;
  /** Widened when the parser finds it too narrow. */
  readonly indexType?: IndexType;
  /** The most entries that there can be. */
  readonly most?: number;
}

/** Room follows the text that is really there, so a false count in a header allocates nothing. */
export class EntryStore {
  private readonly indices: Column<IndexType>[];
  private readonly values: Column;
  private readonly candidates: DType[];

  constructor(
    private readonly text: TextInput,
    private readonly layout: StoreLayout,
  ) {
    const { field, wanted, axes, indexType = 'int32' } = layout;
    const [dtype, ...others] = candidateDTypes(field, wanted);
    this.candidates = others;
    this.values = new Column(dtype);
    this.indices = Array.from({ length: axes }, () => new Column(indexType));
  }

  get count(): number {
    return this.values.count;
  }

  *reserve(capacity: number): Task<void> {
    const bounded = Math.min(Math.ceil(capacity), this.layout.most ?? Infinity);
    for (const column of [this.values, ...this.indices]) yield* column.reserve(bounded);
  }

  /** Runs a parser on a block, again with more room or wider types until it has stored its entries. */
  *fill<P extends Parsed>(block: Buffer, parse: (room: RoomArgs) => Task<P>): Task<P> {
    for (;;) {
      let parsed: P;
      try {
        parsed = yield* inFile(this.text.name, parse(this.room()));
      } catch (error) {
        if (!isIndexOverflow(error)) throw error;
        for (const column of this.indices) yield* column.convert('int64');
        continue;
      }
      const count = this.count + parsed.entries;
      if (parsed.unfitLine !== 0) {
        yield* this.widen(parsed.unfitLine);
      } else if (count > this.values.capacity) {
        yield* this.reserve(this.likelyTotal(count, block.length));
      } else {
        for (const column of [this.values, ...this.indices]) column.count = count;
        return parsed;
      }
    }
  }

  /** The values as they were parsed, and the index arrays. */
  *finish(): Task<[values: Values, indices: IndexArray[]]> {
    const indices: IndexArray[] = [];
    for (const column of this.indices) indices.push(yield* column.finish());
    return [{ dtype: this.values.dtype, data: yield* this.values.finish() }, indices];
  }

  private room(): RoomArgs {
    const none = zeros(this.indices.at(0)?.dtype ?? 'int32', 0);
    const [row, col] = [-2, -1].map((axis) => this.indices.at(axis)?.room ?? none);
    const { dtype, room } = this.values;
    return [this.candidates.length > 0, row, col, ...valuesArgs({ dtype, data: room })];
  }

  /** From the entries up to the end of a block. */
  private likelyTotal(count: number, blockBytes: number): number {
    const { size = 0, bytes } = this.text;
    const share = (bytes + blockBytes) / size;
    return share <= 1 ? (1.05 * count) / share : 2 * count;
  }

  /** Moves the values so far to the next candidate dtype that holds them. */
  private *widen(line: number): Task<void> {
    for (let dtype; (dtype = this.candidates.shift()) !== undefined;) {
      try {
        yield* this.values.convert(dtype);
        return;
      } catch (error) {
        if (!isSparseError(error, 'DTYPE')) throw error;
      }
    }
    const { name } = this.text;
    const { wanted } = this.layout;
    if (wanted === undefined) {
      const cause = "no dtype holds all the values exactly. Pass dtype: 'float64' to round them";
      throw parseError(name, line, cause);
    }
    throw sparseError('DTYPE', `${name}, line ${line}: ${wanted} cannot hold this value`, { line });
  }
}
