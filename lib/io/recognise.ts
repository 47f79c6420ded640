// Telling which reader a file is for.
import { isSparseError } from '../core/errors';
import type { Task } from '../core/task';
import { peek } from './bytes';
import { binaryError } from './errors';
import { contentsOf } from './gzip';
import { BANNER_START } from './matrix-market/header';
import { reading, type Source } from './source';
import { TextInput } from './text';

export const KINDS = ['mtx', 'npz', 'hb', 'svmlight', 'triplets'] as const;
export type Kind = (typeof KINDS)[number];

const EXTENSIONS: Readonly<Record<Kind, RegExp>> = {
  mtx: /^(mtx|mm)$/,
  npz: /^npz$/,
  hb: /^(hb|rb|[ricp][urszh][ae])$/,
  svmlight: /^(svm|svmlight|libsvm)$/,
  triplets: /^(csv|tsv|edges)$/,
};

export function kindOfName(name: string): Kind | undefined {
  const extension = /\.(\w+?)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? '';
  return KINDS.find((kind) => EXTENSIONS[kind].test(extension));
}

const isZip = reading([], function* (input): Task<boolean> {
  const [contents] = yield* contentsOf(input, (cause) => binaryError(input.name, cause));
  const [head] = yield* peek(contents, 4);
  return head.toString('latin1') === 'PK\x03\x04';
});

const firstLines = reading([], function* (input): Task<string[]> {
  const block = yield* (yield* TextInput.open(input)).block();
  return block.toString('latin1', 0, 1 << 16).split(/[\r\n]+/, 200);
});

const LABELS = /^[-+\d.,e]+$/i;
const PAIR = /^(qid|\d+):[-+]?([-+\d.e]+|nan|inf)$/i;

/** Only pairs may follow the labels, since a table too may have ids or times such as `1:2500`. */
function isSample(line: string): boolean {
  const words = line.split('#')[0].trim().split(/\s+/, 50);
  const pairs = words.slice(Number(LABELS.test(words[0])));
  return pairs.length > 0 && pairs.every((word) => PAIR.test(word));
}

/** Undefined unless the start of the file is that of one kind. A table has no mark of its own. */
export function* kindOfContents(source: Source): Task<Kind | undefined> {
  let lines: string[];
  try {
    if (yield* isZip.task({}, source)) return 'npz';
    lines = (yield* firstLines.task({}, source)).filter((line) => line.trim() !== '');
  } catch (error) {
    // The reader that the name suggests will say what is wrong.
    if (isSparseError(error, 'PARSE')) return undefined;
    throw error;
  }
  if (BANNER_START.test(lines.at(0) ?? '')) return 'mtx';
  if (lines.slice(1, 3).some((line) => /^[ricpq][urszh][ae] {8,}\d+ +\d+ +\d/i.test(line)))
    return 'hb';
  return lines.some(isSample) ? 'svmlight' : undefined;
}
