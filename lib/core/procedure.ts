// The one pairing of a function with its `Async` twin: both run one procedure.
import { readOptions, type Unchecked } from './options';
import { later, now, type Task } from './task';

/** What only the `Async` form of a procedure has, beside `signal`. */
export interface AsyncExtras<Operands, T> {
  readonly names: readonly string[];
  /** Holds something for the whole call, even one that fails on its options or is aborted already. */
  readonly around?: (operands: Operands, run: (operands: Operands) => Promise<T>) => Promise<T>;
}

/** The names of a function's options, and its task. The task checks the operands and the values. */
export interface Procedure<Operands extends unknown[], T> {
  readonly names: readonly string[];
  readonly task: (options: Unchecked<string>, ...operands: Operands) => Task<T>;
  readonly extras?: AsyncExtras<Operands, T>;
}

export function procedure<const Name extends string, Operands extends unknown[], T>(
  names: readonly Name[],
  task: (options: Unchecked<Name>, ...operands: Operands) => Task<T>,
  extras?: NoInfer<AsyncExtras<Operands, T>>,
): Procedure<Operands, T> {
  return { names, task, extras };
}

/** The synchronous form. One that takes no options leaves them out. */
export function runNow<Operands extends unknown[], T>(
  { names, task }: Procedure<Operands, T>,
  operands: NoInfer<Operands>,
  options?: unknown,
): T {
  return now(task(readOptions(options, names), ...operands));
}

/** The `Async` form. Whatever is wrong with the arguments rejects the promise. */
export async function runLater<Operands extends unknown[], T>(
  { names, task, extras }: Procedure<Operands, T>,
  operands: NoInfer<Operands>,
  options: unknown,
): Promise<T> {
  const run = (held: Operands): Promise<T> => {
    const checked = readOptions(options, [...names, 'signal', ...(extras?.names ?? [])]);
    return later(task(checked, ...held), checked.signal);
  };
  return extras?.around === undefined ? run(operands) : extras.around(operands, run);
}
