// The addon's own functions, below the checks that lib makes.
'use strict';

const fs = require('node:fs');
const { promisify } = require('node:util');
const loadPrebuild = require('node-gyp-build');
const { checkKernelTypes } = require('../../scripts/kernel-types');
const { scratchFiles } = require('../support/files');
const { root } = require('../support/process');

const addon = loadPrebuild(root);
const file = scratchFiles();

/** A table of the generated declarations, which is JSON but for its quotes. */
function codes(table) {
  const [, text] = new RegExp(`const ${table} = (.*) as const`).exec(addon.declarations());
  return JSON.parse(text.replaceAll("'", '"'));
}

const { float64 } = codes('DTYPE_CODES');
const { plain } = codes('SIDE_CODES');

/** The arguments of the 1 x 1 CSR array of this value. */
const single = (value) => [
  1,
  1,
  Int32Array.of(0, 1),
  Int32Array.of(0),
  float64,
  Float64Array.of(value),
];

const refusal = (message) =>
  expect.objectContaining({ nativeCode: 'ARGUMENT', message: expect.stringMatching(message) });

describe('arguments', () => {
  const indices = Int32Array.of(4);

  test('a blocking call takes the right count and no other', () => {
    expect(addon.blocking.indexExtent(indices)).toEqual({ count: 5 });
    expect(() => addon.blocking.indexExtent()).toThrow(refusal(/more than 0 arguments/));
    expect(() => addon.blocking.indexExtent(indices, undefined)).toThrow(refusal(/received 2/));
    expect(() => addon.blocking.processInfo(0)).toThrow(refusal(/received 1/));
  });

  test('so does a background call', async () => {
    const extent = promisify((...args) => addon.background.indexExtent(args.pop(), ...args));
    await expect(extent(indices)).resolves.toEqual({ count: 5 });
    await expect(extent()).rejects.toEqual(refusal(/more than 0 arguments/));
    await expect(extent(indices, 1)).rejects.toEqual(refusal(/received 2/));
  });

  test('a surplus argument is refused before the kernel writes anything', () => {
    const cells = Float64Array.of(7);
    expect(() => addon.blocking.csrToDense(...single(2), false, cells, 0)).toThrow(
      refusal(/received/),
    );
    expect(cells[0]).toBe(7);
  });

  test('a code that has no name is refused', () => {
    for (const code of [Math.max(...Object.values(codes('DTYPE_CODES'))) + 1, 2 ** 40]) {
      expect(() => addon.blocking.copy(code, new Float64Array(1))).toThrow(refusal(/a known code/));
    }
  });
});

describe('the declarations', () => {
  test('name every operation, and are those that lib was compiled against', () => {
    const declared = Array.from(
      addon.declarations().matchAll(/^ {2}(\w+)\(/gm),
      ([, name]) => name,
    );
    expect(declared).toEqual(Object.keys(addon.blocking).sort());
    expect(() => checkKernelTypes(addon)).not.toThrow();
  });

  test('fail the build, with the line, once a signature has changed', () => {
    const changed = addon.declarations().replace('indexExtent(...args: [', '$&boolean, ');
    expect(() => checkKernelTypes({ declarations: () => changed })).toThrow(
      /npm run kernels[^]*\+ +indexExtent\(\.\.\.args: \[boolean, IndexArray\]\)/,
    );
  });
});

describe('handles', () => {
  /** A copy of the binary is another addon on the same runtime. */
  function loadCopy(name) {
    fs.copyFileSync(loadPrebuild.path(root), file(name));
    return require(file(name));
  }

  const factorize = ({ blocking }, value) =>
    blocking.factorAny(
      ...single(value),
      codes('ORDERING_CODES').auto,
      new Int32Array(0),
      0.01,
      true,
    ).handle;

  function solve({ blocking }, handle) {
    const x = new Float64Array(1);
    blocking.solveColumns(handle, Float64Array.of(8), x, 1, plain);
    return x[0];
  }

  test("one addon neither uses nor releases another's", () => {
    const [first, second] = ['first.node', 'second.node'].map(loadCopy);
    // Each is the first handle of its addon, so their keys are equal.
    const half = factorize(first, 2);
    const quarter = factorize(second, 4);
    expect(() => solve(second, half)).toThrow(refusal(/that this addon made/));
    expect(() => solve(first, quarter)).toThrow(refusal(/that this addon made/));
    second.release(half);
    expect([solve(first, half), solve(second, quarter)]).toEqual([4, 2]);
    first.release(half);
    expect(() => solve(first, half)).toThrow(refusal(/disposed/));
  });

  test.each([[undefined], [null], [1], [{}]])('%p is no handle', (value) => {
    expect(() => solve(addon, value)).toThrow(refusal(/that this addon made/));
  });
});
