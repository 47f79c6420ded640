// Loads the native addon.
import { createRequire } from 'node:module';
import path from 'node:path';
import loadPrebuild from 'node-gyp-build';

export const packageRoot = path.join(__dirname, '..', '..');

export type JobCallback = (error: Error | undefined, result: unknown) => void;

interface Addon {
  readonly blocking: Readonly<Record<string, (...args: unknown[]) => unknown>>;
  readonly background: Readonly<Record<string, (done: JobCallback, ...args: unknown[]) => number>>;
  cancel(job: number): void;
  /** A part of an open file, copy-on-write; undefined where it cannot be mapped. */
  mapFile(descriptor: number, offset: number, bytes: number): ArrayBuffer | undefined;
  /** Frees the native memory behind a handle, as soon as no job is using it. */
  release(handle: object): void;
  /** Results smaller than this many bytes are never external ArrayBuffers. */
  readonly smallestExternal: number;
}

function load(): Addon {
  try {
    const chosen = process.env.NONZERO_BINARY;
    if (chosen !== undefined) return createRequire(__filename)(path.resolve(chosen)) as Addon;
    return loadPrebuild(packageRoot) as Addon;
  } catch (cause) {
    throw new Error(
      `nonzero could not load its binary for ${process.platform}-${process.arch}. To build one, ` +
        'run "npm install" in a clone of the repository, which needs CMake and a C++20 compiler.',
      { cause },
    );
  }
}

export const addon = load();
