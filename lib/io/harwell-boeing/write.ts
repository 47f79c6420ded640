import { isBig, isComplex, isInexact } from '../../core/dtypes';
import { expected } from '../../core/errors';
import { indexValues } from '../../core/indices';
import { call } from '../../core/native';
import { runLater, runNow } from '../../core/procedure';
import type { Task } from '../../core/task';
import { castValues, subrange, valueCount, valuesArgs, type Values } from '../../core/values';
import { requireSparse, type SparseOperand } from '../../formats';
import { canonical } from '../../ops/canonical';
import { toCsc } from '../../ops/convert';
import { trimmed } from '../../ops/copy';
import { validate } from '../../ops/validate';
import { BLOCK_ENTRIES, printable, printedDType, Printer } from '../print';
import type { AsyncFileOptions } from '../source';
import { writing, type Target } from '../target';

/** Options of `hbWrite`. */
export interface HarwellBoeingOptions {
  /** Up to 72 characters of printable ASCII. */
  title?: string;
  /** Up to 8 characters of printable ASCII. */
  key?: string;
}

const LINE_WIDTH = 80;

/** A run of numbers in one format. Each field starts with a blank, for readers that split at those. */
class Section {
  readonly perLine: number;

  constructor(
    private readonly numbers: Values,
    private readonly width: number,
    private readonly offset = 0,
  ) {
    this.perLine = Math.floor(LINE_WIDTH / width);
  }

  get lines(): number {
    return Math.ceil(valueCount(this.numbers) / this.perLine);
  }

  get format(): string {
    const { perLine, width } = this;
    return isInexact(this.numbers.dtype) ? `(${perLine}E${width}.16)` : `(${perLine}I${width})`;
  }

  *print(printer: Printer): Task<void> {
    const { numbers, perLine, width, offset } = this;
    const count = valueCount(numbers);
    const step = BLOCK_ENTRIES - (BLOCK_ENTRIES % perLine);
    const dtype = printedDType(numbers.dtype);
    for (let begin = 0; begin < count; begin += step) {
      const block = { ...numbers, data: subrange(numbers, begin, Math.min(count, begin + step)) };
      const values = valuesArgs({ dtype, data: yield* castValues(block, dtype) });
      yield* printer.print((room) => call('printFields', ...values, perLine, width, offset, room));
    }
  }
}

function readLabel(value: unknown, name: string, width: number): string {
  if (typeof value === 'string' && value.length <= width && /^[ -~]*$/.test(value)) {
    return value.padEnd(width);
  }
  throw expected('ARGUMENT', `${name} to be up to ${width} characters of printable ASCII`, value);
}

const counts = (...numbers: number[]): string =>
  numbers.map((number) => String(number).padStart(14)).join('');

const harwellBoeing = writing(['title', 'key'], (array: unknown) => {
  const source = requireSparse(array, 'the matrix');
  return function* (output, { title = 'Sparse matrix', key = 'nonzero' }) {
    const heading = readLabel(title, 'title', 72) + readLabel(key, 'key', 8);
    const columns = trimmed(yield* toCsc(source));
    yield* validate(columns);
    const a = yield* printable(yield* canonical(columns));
    const entries = a.indices.length;
    const integerWidth = isBig(source.dtype) ? 21 : 12;
    const sections = [
      new Section(indexValues(a.indptr), String(entries + 1).length + 1, 1),
      new Section(indexValues(a.indices), String(a.shape[0]).length + 1, 1),
      isInexact(a.dtype)
        ? new Section({ dtype: 'float64', data: a.data }, 25)
        : new Section(a, integerWidth),
    ];
    const lines = sections.map((section) => section.lines);
    // U even if rectangular: SciPy refuses R, and other readers treat the two alike.
    const type = `${isComplex(a.dtype) ? 'C' : isInexact(a.dtype) ? 'R' : 'I'}UA`;
    const header = [
      heading,
      counts(lines[0] + lines[1] + lines[2], ...lines, 0),
      type.padEnd(14) + counts(...a.shape, entries, 0),
      sections.map((section, k) => section.format.padEnd(k < 2 ? 16 : 20)).join(''),
    ];
    if (a.shape[0] >= 1e13) throw expected('SHAPE', 'fewer than 10^13 rows', a.shape);
    yield* output.write(`${header.join('\n')}\n`);
    const printer = new Printer(output);
    for (const section of sections) yield* section.print(printer);
  };
});

/** Writes a Harwell-Boeing file: assembled, with both triangles, and every value exact. */
export function hbWrite(target: Target, A: SparseOperand, options?: HarwellBoeingOptions): void {
  runNow(harwellBoeing, [target, A], options);
}

/** `hbWrite`, off the event loop. */
export async function hbWriteAsync(
  target: Target,
  A: SparseOperand,
  options?: HarwellBoeingOptions & AsyncFileOptions,
): Promise<void> {
  await runLater(harwellBoeing, [target, A], options);
}
