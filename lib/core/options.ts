import { expected, sparseError } from './errors';

/** An options object before its values have been checked. */
export type Unchecked<Name extends string> = Readonly<Partial<Record<Name, unknown>>>;

const NO_OPTIONS = Object.freeze({});

/** Checks that `options` is absent or an object with only the known names. */
export function readOptions<const Name extends string>(
  options: unknown,
  known: readonly Name[],
): Unchecked<Name> {
  if (options === undefined) return NO_OPTIONS;
  if (
    typeof options !== 'object' ||
    options === null ||
    Array.isArray(options) ||
    ArrayBuffer.isView(options)
  ) {
    throw expected('ARGUMENT', `an object with any of ${known.join(', ')}`, options);
  }
  for (const name of Object.keys(options)) {
    if (!(known as readonly string[]).includes(name)) {
      const offer = known.length > 0 ? `The options are ${known.join(', ')}` : 'This call has none';
      throw sparseError('ARGUMENT', `Unknown option '${name}'. ${suggestion(name, known)}${offer}`);
    }
  }
  return options as Unchecked<Name>;
}

export function readFlag(value: unknown, name: string, fallback: boolean): boolean {
  if (value === undefined) return fallback;
  if (typeof value !== 'boolean') throw expected('ARGUMENT', `${name} to be true or false`, value);
  return value;
}

export function readChoice<const Choice extends string>(
  value: unknown,
  name: string,
  choices: readonly Choice[],
  kind: 'ARGUMENT' | 'DTYPE' = 'ARGUMENT',
): Choice {
  if ((choices as readonly unknown[]).includes(value)) return value as Choice;
  const advice = typeof value === 'string' ? suggestion(value, choices).trim() : '';
  throw expected(kind, `${name} to be one of ${choices.join(', ')}`, value, advice || undefined);
}

/** A safe integer within inclusive bounds. */
export function readInteger(
  value: unknown,
  name: string,
  least = -Infinity,
  most = Infinity,
): number {
  if (Number.isSafeInteger(value) && (value as number) >= least && (value as number) <= most) {
    return (value as number) + 0;
  }
  let bounds = least === -Infinity ? '' : ` of at least ${least}`;
  if (most !== Infinity) bounds = ` from ${least} to ${most}`;
  throw expected('ARGUMENT', `${name} to be an integer${bounds}`, value);
}

/** A number within inclusive bounds; never NaN. */
export function readNumber(
  value: unknown,
  name: string,
  least = -Infinity,
  most = Infinity,
): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  throw expected('ARGUMENT', `${name} to be a number from ${least} to ${most}`, value);
}

export function requireFunction(value: unknown, name: string): void {
  if (typeof value !== 'function') throw expected('ARGUMENT', `${name} to be a function`, value);
}

function suggestion(name: string, known: readonly string[]): string {
  const typed = name.slice(0, 64).toLowerCase();
  const distances = known.map((candidate) => editDistance(typed, candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least < typed.length ? `Did you mean '${known[distances.indexOf(least)]}'? ` : '';
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(a[i] !== b[j])));
    }
    above = row;
  }
  return above[b.length];
}
