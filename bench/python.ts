// The Python environments that the benchmarks set up for their peers.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const root = path.dirname(require.resolve('nonzero/package.json'));

export const PEER_ENVIRONMENT = {
  ...process.env,
  // These two, where set, hold NumPy's BLAS back.
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  OMP_NUM_THREADS: '2',
};

/** The interpreter of an environment under build/. Each list of `optional` packages may fail to install. */
export function preparePython(
  name: string,
  requirements: string,
  optional: readonly (readonly string[])[] = [],
): string {
  const environment = path.join(root, 'build', name);
  const python = path.join(environment, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
  const installed = path.join(environment, 'installed.txt');
  const wanted = fs.readFileSync(requirements, 'utf8') + JSON.stringify(optional);
  if (!fs.existsSync(installed) || fs.readFileSync(installed, 'utf8') !== wanted) {
    console.error(`Installing the peers into build/${name} (needs Python 3.11 or later)`);
    const shown = { stdio: 'inherit' } as const;
    const install = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check'];
    execFileSync(process.env.PYTHON ?? 'python3', ['-m', 'venv', environment], shown);
    execFileSync(python, [...install, '-r', requirements], shown);
    for (const packages of optional) {
      if (packages.length > 0) spawnSync(python, [...install, ...packages], shown);
    }
    fs.writeFileSync(installed, wanted);
  }
  return python;
}
