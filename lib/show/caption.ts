import { expected } from '../core/errors';
import type { Shape2 } from '../core/shape';
import { storedCount, type Storage } from '../core/storage';

/** Control characters, bidirectional overrides, and what XML forbids. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Text on one line, with nothing in it that a terminal would act on. */
export function printableText(text: string): string {
  return text.replace(UNPRINTABLE, ' ');
}

export function readTitle(title: unknown): string {
  if (title === undefined) return '';
  if (typeof title !== 'string') throw expected('ARGUMENT', 'title to be a string', title);
  return printableText(title);
}

/** Such as `900 x 900, 4380 stored, bins of 8 x 8`. */
export function caption(a: Storage, step: Shape2): string {
  const bins = step[0] * step[1] === 1 ? '' : `, bins of ${step.join(' x ')}`;
  return `${a.shape.join(' x ')}, ${storedCount(a)} stored${bins}`;
}
