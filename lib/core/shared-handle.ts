import { addon } from './addon';
import type { Handle } from './kernels';

/**
 * A handle that its owner may give up while a task still needs it. A job keeps its resources by
 * itself, but a task has steps before its job starts. If a user never releases, the collector does.
 */
export class SharedHandle {
  private users = 1;

  /** The maker is the first user. */
  constructor(readonly handle: Handle) {}

  /** Adds a user, unless the last one has gone and the memory with it. */
  retain(): boolean {
    if (this.users === 0) return false;
    this.users++;
    return true;
  }

  release(): void {
    if (--this.users === 0) addon.release(this.handle);
  }
}
