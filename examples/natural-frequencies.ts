// The natural frequencies of a steel cantilever, from its stiffness and mass as a finite element
// program writes them: in SI units, with penalties for the support and no mass for the rotations.
// After npm run compile:tools:
//
//   node build/tools/examples/natural-frequencies.js
import { CooBuilder } from 'nonzero';
import { eigsh } from 'nonzero/linalg';

const length = 2; // m
const side = 0.05; // m, of the square section
const rigidity = (210e9 * side ** 4) / 12; // N m²
const massPerLength = 7850 * side ** 2; // kg / m

// Node i has the deflection 2 i and the rotation 2 i + 1.
const elements = 200;
const h = length / elements;
const shape = [2 * elements + 2, 2 * elements + 2];
const [stiffness, mass] = [new CooBuilder({ shape }), new CooBuilder({ shape })];
const bending = [
  [12, 6 * h, -12, 6 * h],
  [6 * h, 4 * h * h, -6 * h, 2 * h * h],
  [-12, -6 * h, 12, -6 * h],
  [6 * h, 2 * h * h, -6 * h, 4 * h * h],
].map((row) => row.map((value) => (value * rigidity) / h ** 3));
for (let first = 0; first < 2 * elements; first += 2) {
  const unknowns = [first, first + 1, first + 2, first + 3];
  stiffness.addBlock(unknowns, unknowns, bending);
  for (const end of [first, first + 2]) mass.add(end, end, (massPerLength * h) / 2);
}
for (const held of [0, 1]) stiffness.add(held, held, 1e30);

// K x = ω² M x. The eigenvalues nearest to zero belong to the lowest modes.
const { values } = eigsh(stiffness.build(), { k: 5, M: mass.build(), sigma: 0 });

const roots = [1.875104, 4.694091, 7.854757, 10.995541, 14.137168]; // of cos x cosh x = -1
const hertz = (omega: number): string => (omega / (2 * Math.PI)).toFixed(3).padStart(12);
console.log('mode   found, Hz  theory, Hz');
values.forEach((value, mode) => {
  const exact = (roots[mode] / length) ** 2 * Math.sqrt(rigidity / massPerLength);
  console.log(String(mode + 1).padStart(4) + hertz(Math.sqrt(value)) + hertz(exact));
});
