import { readFileSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from './addon';
import { query } from './native';
import { readInteger } from './options';

/** The folder of the C++ headers, for addons that call the kernels themselves. */
export const includeDir: string = path.join(packageRoot, 'cpp', 'include');

/**
 * Sets how many threads a kernel may use, the calling one included, for the whole process.
 * The default is `NONZERO_NUM_THREADS` or else the cores that the process is allowed.
 */
export function setNumThreads(count: number): void {
  query('setThreads', readInteger(count, 'the thread count', 1, query('processInfo').maxThreads));
}

/** How many threads a kernel may use. */
export function getNumThreads(): number {
  return query('processInfo').threads;
}

/** What `buildInfo` returns. */
export interface BuildInfo {
  /** That of the package. */
  version: string;
  /** The vector path in use. `NONZERO_SIMD=baseline` turns the per-CPU ones off. */
  simd: 'avx2' | 'baseline';
  /** As `getNumThreads` gives it. */
  threads: number;
}

/** What is running: the version, the vector path and the thread count. */
export function buildInfo(): BuildInfo {
  const manifest = readFileSync(path.join(packageRoot, 'package.json'), 'utf8');
  const { version } = JSON.parse(manifest) as { version: string };
  const { simd, threads } = query('processInfo');
  return { version, simd: simd as BuildInfo['simd'], threads };
}

/** What `memoryStats` returns: the external ArrayBuffers that are alive. */
export interface MemoryStats {
  /** Their size in all. */
  externalBytes: number;
  /** How many there are. */
  externalBuffers: number;
}

/** The results held as external ArrayBuffers in this process, until they are collected. */
export function memoryStats(): MemoryStats {
  const { externalBytes, externalBuffers } = query('processInfo');
  return { externalBytes, externalBuffers };
}
