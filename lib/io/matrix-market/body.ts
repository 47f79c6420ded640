// The entries of a Matrix Market file, gathered as its text arrives.
import { isBig, isComplex, type DataOf, type DType } from '../../core/dtypes';
import { isSparseError, sparseError } from '../../core/errors';
import { indexTypeFor, type IndexArray, type IndexType } from '../../core/indices';
import { call } from '../../core/native';
import { adoptCoo, coo, cooArgs, type Coo } from '../../core/storage';
import type { Task } from '../../core/task';
import {
  adopt,
  convertValues,
  subrange,
  uninitialized,
  valueCount,
  valuesArgs,
  type Values,
} from '../../core/values';
import { withoutZeros } from '../../ops/canonical';
import { parseError } from '../source';
import { SYMMETRIES, type Header } from './header';

/** The dtypes to parse values as, each tried when the one before cannot hold a value. */
function candidateDTypes({ field }: Header, wanted: DType | undefined): DType[] {
  if (field === 'complex' || (wanted !== undefined && isComplex(wanted))) return ['complex128'];
  if (wanted !== undefined) return [isBig(wanted) ? wanted : 'float64'];
  return field.endsWith('integer') ? ['float64', 'int64', 'uint64'] : ['float64'];
}

function grown<A extends DataOf>(dtype: DType, old: A, capacity: number): A {
  const data = uninitialized(dtype, capacity);
  data.set(old as never);
  return data as A;
}

export class BodyReader {
  private readonly indexFields: number;
  private readonly valueFields: number;
  private readonly indexType: IndexType;
  private readonly candidates: DType[];
  private readonly keepDigits: boolean;
  private row: IndexArray;
  private col: IndexArray;
  private values: Values;
  private count = 0;
  private warned = false;

  /** `lines` have been read so far, of a file of `fileBytes` if that is known. */
  constructor(
    private readonly header: Header,
    private readonly name: string,
    private readonly wanted: DType | undefined,
    private lines: number,
    private readonly fileBytes = 0,
  ) {
    this.indexFields = header.format === 'array' ? 0 : { matrix: 2, vector: 1 }[header.object];
    this.valueFields = header.field === 'pattern' ? 0 : 1 + Number(header.field === 'complex');
    this.indexType = indexTypeFor(...header.shape, 2 * header.entries);
    const [dtype, ...others] = candidateDTypes(header, wanted);
    this.candidates = others;
    this.keepDigits = others.length > 0;
    this.row = this.col = uninitialized(this.indexType, 0);
    this.values = { dtype, data: uninitialized(dtype, 0) };
  }

  /** Takes whole lines. */
  *read(text: Uint8Array): Task<void> {
    this.makeRoom(text.length);
    let parsed = yield* this.parse(text);
    for (; parsed.unfitLine !== 0; parsed = yield* this.parse(text))
      yield* this.widen(parsed.unfitLine);
    if (parsed.surplusLine !== 0 && !this.warned) {
      this.warned = true;
      process.emitWarning(
        `${this.name}, line ${parsed.surplusLine}: the banner says pattern, so the values are ignored`,
        { type: 'SparseWarning', code: 'SPARSE_PATTERN_VALUES' },
      );
    }
    this.count += parsed.entries;
    this.lines += parsed.lines;
  }

  /** The whole matrix, after the last line. */
  *finish(): Task<Coo> {
    const { shape, entries, format } = this.header;
    if (this.count < entries) {
      throw parseError(
        this.name,
        this.lines,
        `the file ends after ${this.count} of its ${entries} entries`,
      );
    }
    const symmetry = SYMMETRIES.indexOf(this.header.symmetry);
    let a = coo(shape, this.values, [this.row, this.col], undefined);
    if (format === 'array') {
      const { row, col } = yield* call(
        'arrayPositions',
        ...shape,
        symmetry,
        this.indexType === 'int64',
      );
      a = yield* withoutZeros({
        ...a,
        coords: [adopt(this.indexType, row), adopt(this.indexType, col)],
      });
    }
    if (this.header.symmetry === 'skew-symmetric' && a.dtype === 'uint64') {
      throw sparseError('DTYPE', `${this.name} is skew-symmetric, which uint64 cannot hold`);
    }
    if (symmetry !== 0) a = adoptCoo(yield* call('mirror', ...cooArgs(a), symmetry), a, undefined);
    const dtype = this.wanted ?? a.dtype;
    return { ...a, dtype, data: yield* convertValues(a, dtype) };
  }

  /** Room follows the text that is really there, so a false size line allocates nothing. */
  private makeRoom(textBytes: number): void {
    const shortestLine = 2 * (this.indexFields + this.valueFields);
    const atMost = (bytes: number): number => Math.ceil((bytes + 1) / shortestLine);
    const needed = Math.min(this.header.entries, this.count + atMost(textBytes));
    if (needed <= valueCount(this.values)) return;
    const capacity = Math.min(this.header.entries, Math.max(2 * needed, atMost(this.fileBytes)));
    const { dtype, data } = this.values;
    this.values = { dtype, data: grown(dtype, data, capacity) };
    if (this.indexFields === 0) return;
    this.row = grown(this.indexType, this.row, capacity);
    this.col = grown(this.indexType, this.col, capacity);
  }

  private *parse(
    text: Uint8Array,
  ): Task<Record<'entries' | 'lines' | 'unfitLine' | 'surplusLine', number>> {
    const { values, count } = this;
    try {
      return yield* call(
        'parseMatrixMarket',
        text,
        this.lines + 1,
        ...this.header.shape,
        this.indexFields,
        this.valueFields,
        this.keepDigits,
        this.row.subarray(count),
        this.col.subarray(count),
        ...valuesArgs({ dtype: values.dtype, data: subrange(values, count, valueCount(values)) }),
      );
    } catch (error) {
      throw isSparseError(error, 'PARSE')
        ? parseError(this.name, error.line ?? 1, error.message)
        : error;
    }
  }

  /** Moves the values so far to the next candidate dtype. */
  private *widen(line: number): Task<void> {
    const refuse = (): Error =>
      this.wanted === undefined
        ? parseError(
            this.name,
            line,
            "no dtype holds all the values exactly. Pass dtype: 'float64' to round them",
          )
        : sparseError(
            'DTYPE',
            `${this.name}, line ${line}: ${this.wanted} cannot hold this value`,
            { line },
          );
    const dtype = this.candidates.shift();
    if (dtype === undefined) throw refuse();
    const stored = { dtype: this.values.dtype, data: subrange(this.values, 0, this.count) };
    const data = grown(dtype, yield* convertValues(stored, dtype, refuse), valueCount(this.values));
    this.values = { dtype, data };
  }
}
