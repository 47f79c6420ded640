// What a command of the command line is made of.
import { readChoice } from '../core/options';
import type { AsyncFileOptions } from '../io';
import { printableText } from '../show/caption';

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

/** What a command is given. */
export interface Call {
  /** As many as the command names. */
  readonly operands: readonly string[];
  /** The flags that were given. A switch has the value ''. */
  readonly flags: Readonly<Partial<Record<string, string>>>;
  /** Options for reading or writing a file, which show progress and stop on an interrupt. */
  readonly watch: (activity: string) => AsyncFileOptions;
}

/** What a command found, for a person and for `--json`. */
export interface Report {
  readonly text: string;
  readonly json: object;
  /** The file that the command wrote, if any. */
  readonly written?: string;
}

/** The text of a report: a name and its value on each line. */
export function factLines(facts: readonly (readonly string[])[]): string {
  return facts.map(([name, value]) => name.padEnd(9) + printableText(value)).join('\n');
}

export interface Command {
  readonly summary: string;
  /** What the help calls them. */
  readonly operands: readonly string[];
  readonly flags: Flags;
  run(call: Call): Promise<Report>;
}

/** The command line itself is at fault. */
export class UsageError extends Error {
  readonly code = 'ERR_USAGE';
}

/** Runs the library's own check on what flags say, and blames a refusal on the command line. */
export function checkedFlags<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

export function choiceFlag<const Choice extends string>(
  { flags }: Call,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  return checkedFlags(() => readChoice(text, `--${name}`, choices));
}

export function integerFlag({ flags }: Call, name: string): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new UsageError(`Expected --${name} to be a whole number, received '${text}'`);
}

export function booleanFlag({ flags }: Call, name: string): boolean | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  if (text === 'true' || text === 'false') return text === 'true';
  throw new UsageError(`Expected --${name} to be true or false, received '${text}'`);
}
