// Loads the native addon.
import { createRequire } from 'node:module';
import path from 'node:path';
import loadPrebuild from 'node-gyp-build';

const requireHere = createRequire(__filename);

/** Found by its name, since a bundler may have moved this file. */
function findPackage(): string {
  try {
    return path.dirname(requireHere.resolve('nonzero/package.json'));
  } catch {
    // This code runs from dist/shared.js.
    return path.dirname(__dirname);
  }
}

export const packageRoot = findPackage();

export type JobCallback = (error: Error | undefined, result: unknown) => void;

interface Addon {
  readonly blocking: Readonly<Record<string, (...args: unknown[]) => unknown>>;
  readonly background: Readonly<Record<string, (done: JobCallback, ...args: unknown[]) => number>>;
  cancel(job: number): void;
  /** A part of an open file, copy-on-write; undefined where it has to be read instead. */
  mapFile(descriptor: number, offset: number, bytes: number): ArrayBuffer | undefined;
  /** Frees the native memory behind a handle, as soon as no job is using it. */
  release(handle: object): void;
  /** Results smaller than this many bytes are never external ArrayBuffers. */
  readonly smallestExternal: number;
}

function load(): Addon {
  const chosen = process.env.NONZERO_BINARY;
  try {
    return (chosen ? requireHere(path.resolve(chosen)) : loadPrebuild(packageRoot)) as Addon;
  } catch (cause) {
    const advice = chosen
      ? `NONZERO_BINARY names ${chosen}: correct it, or unset it`
      : 'To build one, run "npx nonzero-build", which needs CMake and a C++20 compiler';
    const platform = `${process.platform}-${process.arch}`;
    throw new Error(`nonzero has no binary that loads on ${platform}. ${advice}.`, { cause });
  }
}

export const addon = load();
