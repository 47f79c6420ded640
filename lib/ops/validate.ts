import { ORDER_NAMES } from '../core/kernels';
import { call, listArgs } from '../core/native';
import { patternArgs, type Indexed, type Order } from '../core/storage';
import type { Task } from '../core/task';

/** Checks every index, and remembers their order. Throws STRUCTURE. */
export function* validate(a: Indexed): Task<Order> {
  a.order = undefined;
  const { order } = yield* a.format === 'coo'
    ? call('cooValidate', ...listArgs(a.shape), ...listArgs(a.coords))
    : call('csrValidate', ...patternArgs(a));
  return (a.order = ORDER_NAMES[order]);
}

export function* orderOf(a: Indexed): Task<Order> {
  return a.order ?? (yield* validate(a));
}

export function* allCanonical(arrays: readonly Indexed[]): Task<boolean> {
  for (const a of arrays) if ((yield* orderOf(a)) !== 'canonical') return false;
  return true;
}
