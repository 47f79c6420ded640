// An open file whose operations are steps.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Task } from '../core/task';
import { called, either } from './steps';

/** The path that a string or a `file:` URL names; undefined for anything else. */
export function pathOf(value: unknown): string | undefined {
  if (typeof value === 'string') return value.startsWith('file:') ? fileURLToPath(value) : value;
  const url = value as Partial<URL> | null | undefined;
  return url?.protocol === 'file:' ? fileURLToPath(url as URL) : undefined;
}

export class File {
  /** -1 unless open. */
  descriptor = -1;
  private running = 0;
  private afterClosing: (() => void) | undefined;

  *open(path: string, flags: string, mode?: number): Task<void> {
    yield* this.step(
      () => (this.descriptor = fs.openSync(path, flags, mode)),
      async () => (this.descriptor = await called((done) => fs.open(path, flags, mode, done))),
    );
  }

  /** Returns how many bytes came. A null position continues from the last read. */
  read(into: Buffer, position: number | null): Task<number> {
    return this.step(
      () => fs.readSync(this.descriptor, into, 0, into.length, position),
      () => called((done) => fs.read(this.descriptor, into, 0, into.length, position, done)),
    );
  }

  *write(bytes: Uint8Array): Task<void> {
    for (let written = 0; written < bytes.length;) {
      written += yield* this.step(
        () => fs.writeSync(this.descriptor, bytes, written),
        () => called<number>((done) => fs.write(this.descriptor, bytes, written, done)),
      );
    }
  }

  /**
   * Closes the file and calls `then`. An abort can leave an operation running; this then happens when
   * that ends, so that its descriptor is not given to another file meanwhile.
   */
  close(then = (): void => undefined): void {
    this.afterClosing = then;
    if (this.running > 0) return;
    const { descriptor } = this;
    this.descriptor = -1;
    try {
      if (descriptor !== -1) fs.closeSync(descriptor);
    } finally {
      then();
    }
  }

  private step<T>(now: () => T, later: () => Promise<T>): Task<T> {
    return either(now, async () => {
      this.running++;
      try {
        return await later();
      } finally {
        this.running--;
        if (this.afterClosing !== undefined) this.close(this.afterClosing);
      }
    });
  }
}
