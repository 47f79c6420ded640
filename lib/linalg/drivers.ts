// The two public forms of a task that takes options.
import { readOptions, type Unchecked } from '../core/options';
import { later, now, type Task } from '../core/task';

/** The names of a function's options, and its task. */
export interface Procedure<Name extends string, T> {
  readonly names: readonly Name[];
  readonly task: (options: Unchecked<Name>) => Task<T>;
}

export function procedure<const Name extends string, T>(
  names: readonly Name[],
  task: (options: Unchecked<Name>) => Task<T>,
): Procedure<Name, T> {
  return { names, task };
}

export function runNow<Name extends string, T>(work: Procedure<Name, T>, options: unknown): T {
  return now(work.task(readOptions(options, work.names)));
}

export async function runLater<Name extends string, T>(
  work: Procedure<Name, T>,
  optionsArgument: unknown,
): Promise<T> {
  const options = readOptions(optionsArgument, [...work.names, 'signal']);
  return later(work.task(options), options.signal);
}
