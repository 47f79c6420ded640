// SciPy and the rivals in a process of its own, with a Python environment that the benchmark sets up.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import type { CsrArray } from 'nonzero';
import type { Digest } from './digest';
import { PEER_ENVIRONMENT, preparePython, root } from './python';

/** The tuned libraries, with the Python packages that each needs beyond requirements.txt. */
const RIVALS = {
  MKL: ['mkl==2026.2.2', 'sparse_dot_mkl==0.9.10'],
  GraphBLAS: ['python-graphblas==2025.2.0', 'suitesparse-graphblas==9.4.5.0'],
  Eigen: [],
} as const;

export type Rival = keyof typeof RIVALS;

export const RIVAL_NAMES = Object.keys(RIVALS) as Rival[];

// A rival that fails to install is reported as missing.
const python = (): string =>
  preparePython('python', path.join(root, 'bench', 'requirements.txt'), Object.values(RIVALS));

export class Peer {
  private readonly child = spawn(python(), [path.join(root, 'bench', 'peer.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: {
      ...PEER_ENVIRONMENT,
      // By default MKL's threads spin for 200 ms, through the turns of the others.
      KMP_BLOCKTIME: '5',
    },
  });

  private readonly answers = readline.createInterface(this.child.stdout)[Symbol.asyncIterator]();

  /** A folder for files that both sides read. It is removed by `close`. */
  readonly scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-bench-'));

  /** Forgets every variable. */
  async reset(): Promise<void> {
    await this.ask('reset');
  }

  /** Gives the peer a NumPy array with the same contents. */
  async send(name: string, array: NodeJS.TypedArray): Promise<void> {
    const file = path.join(this.scratch, 'array');
    fs.writeFileSync(file, array);
    const dtype = array[Symbol.toStringTag].replace(/^Big|Array$/g, '').toLowerCase();
    await this.ask('load', name, file, dtype);
  }

  async sendCsr(name: string, { data, indices, indptr, shape }: CsrArray): Promise<void> {
    await this.send('data', data);
    await this.send('indices', indices);
    await this.send('indptr', indptr);
    await this.run(`${name} = sp.csr_array((data, indices, indptr), shape=(${shape.join()}))`);
  }

  async run(statements: string): Promise<void> {
    await this.ask('run', statements);
  }

  async evaluate(expression: string): Promise<unknown> {
    return this.ask('evaluate', expression);
  }

  async digest(expression: string): Promise<Digest> {
    return (await this.ask('digest', expression)) as Digest;
  }

  async secondsPerCall(expression: string, calls: number): Promise<number> {
    return (await this.ask('time', expression, calls)) as number;
  }

  async has(rival: Rival): Promise<boolean> {
    return (await this.ask('has', rival.toLowerCase())) as boolean;
  }

  /** Sets a rival's kernel up. Gives expressions for its call and its result, if it has that kernel. */
  async enter(rival: Rival, kernel: string): Promise<[call: string, result: string] | undefined> {
    const name = rival.toLowerCase();
    if (!(await this.ask('enter', name, kernel))) return undefined;
    return [`${name}.call()`, `${name}.export(${name}.call())`];
  }

  close(): void {
    this.child.stdin.end();
    fs.rmSync(this.scratch, { recursive: true });
  }

  private async ask(...request: unknown[]): Promise<unknown> {
    this.child.stdin.write(`${JSON.stringify(request)}\n`);
    const answer = await this.answers.next();
    if (answer.done) throw new Error(`Python stopped at ${JSON.stringify(request)}`);
    return JSON.parse(answer.value);
  }
}
