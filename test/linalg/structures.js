// Eigenproblems whose spectra are known in closed form, and a check of each value to its own digits.
'use strict';

const { assemble, complex } = require('./support');
const { build, list, shuffled, uniform } = require('./systems');

/** Unit springs between n masses, and springs of stiffness `support` from both ends to the ground. */
const chain = (n, support = 1) =>
  build(n, (add) => {
    for (let i = 1; i < n; i++) {
      add(i, i, 1);
      add(i - 1, i - 1, 1);
      add(i, i - 1, -1);
      add(i - 1, i, -1);
    }
    for (const end of [0, n - 1]) add(end, end, support);
  });

/** The mass matrix of linear elements, which has the eigenvectors of `chain(n)`. */
const consistentMass = (n) =>
  build(n, (add) => {
    for (let i = 0; i < n; i++) {
      add(i, i, 4 / 6);
      add(i, i - 1, 1 / 6);
      add(i - 1, i, 1 / 6);
    }
  });

/** The lowest eigenvalues of `chain(n)`, alone or with `consistentMass(n)`. */
const chainValues = (n, count, withMass = false) =>
  list(count, (j) => {
    const value = 4 * Math.sin(((j + 1) * Math.PI) / (2 * n + 2)) ** 2;
    return withMass ? value / (1 - value / 6) : value;
  });

/** Renumbers and scales matrices alike: D A D, or D A D^-1 for a similarity. */
function inOtherUnits(matrices, { seed, decades, similarity = false }) {
  const [n, random] = [matrices[0].shape[0], uniform(seed)];
  const at = shuffled(n, random);
  const unit = list(n, () => 10 ** (decades * (random() - 0.5)));
  const factor = (i, j) => (similarity ? unit[i] / unit[j] : unit[i] * unit[j]);
  return matrices.map((A) =>
    assemble(A.shape, 'float64', (add) =>
      A.forEach((z, i, j) => add(at[i], at[j], z * factor(i, j))),
    ),
  );
}

/** Each wanted value has a partner of its own, in any order. A zero is met to `digits` of `unit`. */
function expectValues(found, wanted, digits = 1e-8, unit = 0) {
  const left = Array.from(found.toArray?.() ?? found, complex);
  expect(left).toHaveLength(wanted.length);
  for (const z of wanted.map(complex)) {
    const gaps = left.map((w) => Math.hypot(w.re - z.re, w.im - z.im));
    const least = Math.min(...gaps);
    expect(least / (Math.hypot(z.re, z.im) + unit)).toBeLessThanOrEqual(digits);
    left.splice(gaps.indexOf(least), 1);
  }
}

const nearest = (values, sigma, k) =>
  Array.from(values)
    .sort((a, b) => Math.abs(a - sigma) - Math.abs(b - sigma))
    .slice(0, k);

module.exports = { chain, chainValues, consistentMass, expectValues, inOtherUnits, nearest };
