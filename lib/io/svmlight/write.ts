import { expected } from '../../core/errors';
import { call } from '../../core/native';
import { readFlag } from '../../core/options';
import { runLater, runNow } from '../../core/procedure';
import { csrArgs, type Csr } from '../../core/storage';
import { requireSparse, type SparseOperand } from '../../formats';
import { canonical } from '../../ops/canonical';
import { toCsr } from '../../ops/convert';
import { BLOCK_ENTRIES, printable, Printer, requireRealValues, textsArgs } from '../print';
import type { AsyncFileOptions } from '../source';
import { writing, type Target } from '../target';

type Label = number | bigint | boolean;

/** A label for each row, or a list of labels for each row. */
export type SvmlightLabels = ArrayLike<Label> | ArrayLike<ArrayLike<Label>>;

/** Options of `writeSvmlight`. */
export interface SvmlightWriteOptions {
  /** Whether indices count from 0. By default they count from 1, as LIBSVM needs. */
  zeroBased?: boolean;
  /** A whole number for each row, written as its `qid`. NaN leaves it out. */
  queryIds?: ArrayLike<number> | ArrayLike<bigint>;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function readPerRow(value: unknown, name: string, rows: number): ArrayLike<unknown> {
  if (!isList(value)) throw expected('ARGUMENT', `${name} to be a list or a typed array`, value);
  if (value.length !== rows)
    throw expected('SHAPE', `${rows} ${name}, one for each row`, value.length);
  return value;
}

function labelText(label: unknown): string {
  if (typeof label === 'boolean') return label ? '1' : '0';
  if (typeof label === 'number' || typeof label === 'bigint') return String(label);
  throw expected('ARGUMENT', 'each label to be a number', label);
}

function queryText(query: unknown): string {
  if (Number.isNaN(query)) return '';
  if (Number.isSafeInteger(typeof query === 'bigint' ? Number(query) : query)) {
    return ` qid:${String(query)}`;
  }
  throw expected('ARGUMENT', 'each query id to be a whole number below 2^53', query);
}

/** Where the block of rows that starts at `begin` ends. */
function blockEnd({ indptr, shape }: Csr, begin: number): number {
  const limit = Number(indptr[begin]) + begin + BLOCK_ENTRIES;
  let end = begin + 1;
  while (end < shape[0] && Number(indptr[end + 1]) + end < limit) end++;
  return end;
}

const svmlight = writing(['zeroBased', 'queryIds'], (array: unknown, givenLabels: unknown) => {
  const source = requireSparse(array, 'the matrix');
  requireRealValues(source, 'An svmlight file');
  return function* (output, { zeroBased, queryIds }) {
    const firstIndex = readFlag(zeroBased, 'zeroBased', false) ? 0 : 1;
    const a = yield* printable(yield* canonical(yield* toCsr(source)));
    const labels = readPerRow(givenLabels, 'labels', a.shape[0]);
    const queries =
      queryIds === undefined ? undefined : readPerRow(queryIds, 'queryIds', a.shape[0]);
    const headOf = (i: number): string => {
      const label = labels[i];
      const head =
        (isList(label) ? Array.from(label, labelText).join() : labelText(label)) +
        (queries === undefined ? '' : queryText(queries[i]));
      // Readers skip a blank line, so a row with nothing at all gets a zero.
      return head === '' && a.indptr[i] === a.indptr[i + 1] ? ` ${firstIndex}:0` : head;
    };
    const printer = new Printer(output);
    for (let begin = 0, end = 0; begin < a.shape[0]; begin = end) {
      end = blockEnd(a, begin);
      const heads = yield* textsArgs(end - begin, (k) => headOf(begin + k));
      yield* printer.print((room) =>
        call('printSamples', ...csrArgs(a), begin, end, ...heads, firstIndex, room),
      );
    }
  };
});

/** Writes an svmlight (LIBSVM) file: one line for each row, with its indices ascending. */
export function writeSvmlight(
  target: Target,
  A: SparseOperand,
  labels: SvmlightLabels,
  options?: SvmlightWriteOptions,
): void {
  runNow(svmlight, [target, A, labels], options);
}

/** `writeSvmlight`, off the event loop. */
export async function writeSvmlightAsync(
  target: Target,
  A: SparseOperand,
  labels: SvmlightLabels,
  options?: SvmlightWriteOptions & AsyncFileOptions,
): Promise<void> {
  await runLater(svmlight, [target, A, labels], options);
}
