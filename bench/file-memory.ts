// node build/tools/bench/file-memory.js    prints the peak memory of each reader on 5 million entries,
// each in a process of its own, and the time to map a file of 1 GB. Linux only.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CsrArray } from 'nonzero';
import * as io from 'nonzero/io';
import { UNIFORM } from './workloads';

const MB = 2 ** 20;

const READERS: Record<string, (file: string) => { byteLength: number }> = {
  mmread: io.mmread,
  'mmread, symmetric': io.mmread,
  loadNpz: io.loadNpz,
  hbRead: io.hbRead,
  readSvmlight: (file) => io.readSvmlight(file).matrix,
  readTriplets: (file) => io.readTriplets(file).matrix,
  'loadNpz, mapped': (file) => io.loadNpz(file, { mmap: true, check: false }),
};

function printRow(name: string, file: string): void {
  const start = performance.now();
  const { byteLength } = READERS[name](file);
  const milliseconds = (performance.now() - start).toFixed(0);
  const peak = parseInt(fs.readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]) / 1024;
  console.log(
    `| ${name} | ${Math.round(byteLength / MB)} | ${Math.round(peak)} | ${milliseconds} |`,
  );
}

function gigabyte(): CsrArray {
  const count = Math.ceil(2 ** 30 / 12);
  return new CsrArray({
    data: new Float64Array(count),
    indices: new Int32Array(count),
    indptr: [0, count],
  });
}

function printTable(): void {
  const A = UNIFORM.make();
  const writers: Record<string, (file: string) => void> = {
    mmread: (file) => io.mmwrite(file, A),
    'mmread, symmetric': (file) => io.mmwrite(file, A.add(A.T)),
    loadNpz: (file) => io.saveNpz(file, A, { compressed: false }),
    hbRead: (file) => io.hbWrite(file, A),
    readSvmlight: (file) => io.writeSvmlight(file, A, new Uint8Array(A.shape[0])),
    readTriplets: (file) => io.writeTriplets(file, A),
    'loadNpz, mapped': (file) => io.saveNpz(file, gigabyte(), { compressed: false }),
  };
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-bench-'));
  const file = path.join(folder, 'matrix');
  console.log('| reader | result, MB | peak, MB | first call, ms |\n| --- | --: | --: | --: |');
  try {
    for (const [name, write] of Object.entries(writers)) {
      write(file);
      execFileSync(process.execPath, [__filename, name, file], { stdio: 'inherit' });
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

if (process.argv.length > 2) printRow(process.argv[2], process.argv[3]);
else printTable();
