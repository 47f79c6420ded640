'use strict';

const fs = require('node:fs');
const { mmread } = require('nonzero/io');
const la = require('nonzero/linalg');
const { corpusFile, describeCorpus } = require('../support/corpus');
const { disguised, errorByEntries, wave } = require('./systems');

const length = (vector) => Math.sqrt((vector.data ?? vector).reduce((sum, x) => sum + x * x, 0));

describeCorpus('the public matrices', () => {
  // For each, inverse iteration or an SVD in SciPy finds a unit x with |A x| < 1.2e-16 |A|.
  const SINGULAR = [
    'bcspwr10',
    'karate',
    'luxembourg_osm',
    'plsk1919',
    'zenios',
    'fidapm05',
    'plat1919',
  ];

  test('each square one is solved to a backward error of 1e-14, unless it is singular', () => {
    const files = fs.readdirSync(corpusFile('matrices')).filter((name) => name.includes('.mtx'));
    const [wanted, found] = [{}, {}];
    for (const file of files) {
      const A = mmread(corpusFile(`matrices/${file}`)).toCsr();
      if (A.shape[0] !== A.shape[1]) continue;
      wanted[file] = SINGULAR.includes(file.split('.')[0]) ? 'ERR_SPARSE_SINGULAR' : 'solved';
      const b = A.matvec(new Float64Array(A.shape[0]).map((_, i) => Math.cos(i)));
      try {
        const x = la.spsolve(A, b);
        const scale = la.norm(A) * length(x) + length(b);
        const error = length(A.matvec(x, { out: b, beta: -1 })) / scale;
        found[file] = error <= 1e-14 ? 'solved' : error;
      } catch (error) {
        found[file] = error.code;
      }
    }
    expect(Object.keys(found).length).toBeGreaterThan(SINGULAR.length);
    expect(found).toEqual(wanted);
  });

  test('the same holds in random units over 24 decades and a random numbering', () => {
    for (const file of fs
      .readdirSync(corpusFile('matrices'))
      .filter((name) => name.includes('.mtx'))) {
      const A = mmread(corpusFile(`matrices/${file}`)).toCsr();
      for (let seed = 0; seed < 4 && A.shape[0] === A.shape[1]; seed++) {
        const { matrix, solution } = disguised(A, seed, { symmetric: seed % 2 === 0 });
        const b = matrix.matvec(solution(wave(A.shape[0])));
        let outcome;
        try {
          outcome = errorByEntries(matrix, la.spsolve(matrix, b), b) < 1e-14;
        } catch (error) {
          outcome = error.code;
        }
        const name = file.split('.')[0];
        // plat1919 lies within 3 roundings of a singular matrix, so either outcome is right.
        const wanted =
          name === 'plat1919'
            ? [true, 'ERR_SPARSE_SINGULAR']
            : [SINGULAR.includes(name) ? 'ERR_SPARSE_SINGULAR' : true];
        expect(wanted.map((each) => [name, each])).toContainEqual([name, outcome]);
      }
    }
  });

  test.each([
    ['bcsstk13', 'cg', 'ichol'],
    ['mhd1280b', 'cg', 'ichol'],
    ['sherman5', 'gmres', 'spilu'],
    ['orsirr_1', 'bicgstab', 'spilu'],
    ['memplus', 'gcrotmk', 'jacobi'],
  ])('%s is solved by %s with %s', (name, solver, preconditioner) => {
    const A = mmread(corpusFile(`matrices/${name}.mtx.gz`)).toCsr();
    const b = A.matvec(new Float64Array(A.shape[0]).fill(1));
    const allowed = 1e-9 * length(b);
    const { x, converged } = la[solver](A, b, { rtol: 1e-9, M: la[preconditioner](A) });
    expect(converged).toBe(true);
    expect(length(A.matvec(x, { out: b, beta: -1 }))).toBeLessThanOrEqual(allowed);
  });
});
