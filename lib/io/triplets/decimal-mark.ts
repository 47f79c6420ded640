// Without the option `decimal`, the parser takes a lone point or comma as the decimal mark and reports
// what it saw. This checks that the file allows no other reading.
import type { ResultOf } from '../../core/native';
import { parseError } from '../errors';

type MarkHint = 'point' | 'comma' | 'unsurePoint' | 'unsureComma';

const HINTS: readonly MarkHint[] = ['point', 'comma', 'unsurePoint', 'unsureComma'];

interface Sighting {
  readonly line: number;
  readonly text: string;
}

export class MarkSightings {
  private readonly first: Partial<Record<MarkHint, Sighting>> = {};

  note(parsed: ResultOf<'parseTriplets'>): void {
    for (const hint of HINTS) {
      const line = parsed[`${hint}Line`];
      if (line !== 0) this.first[hint] ??= { line, text: parsed[`${hint}Text`] };
    }
  }

  /** Semicolons separate the cells where commas are decimal marks. */
  requireOneReading(name: string, delimiter: string): void {
    const { point, comma, unsurePoint, unsureComma } = this.first;
    const advice = "Pass decimal: '.' or decimal: ','";
    if (point && comma) {
      const [earlier, later] = [point, comma].sort((a, b) => a.line - b.line);
      const cause = `${later.text} has another decimal mark than ${earlier.text} on line ${earlier.line}`;
      throw parseError(name, later.line, `${cause}. ${advice}`);
    }
    const commasLikely = comma !== undefined || (point === undefined && delimiter === ';');
    const doubtful = commasLikely ? unsurePoint : unsureComma;
    if (doubtful === undefined) return;
    const cause = `the mark in ${doubtful.text} may be decimal or may separate thousands`;
    throw parseError(name, doubtful.line, `${cause}. ${advice}`);
  }
}
