'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Readable } = require('node:stream');
const zlib = require('node:zlib');
const { CooArray, CsrArray, memoryStats } = require('nonzero');
const { loadNpz, loadNpzAsync, saveNpz, saveNpzAsync } = require('nonzero/io');
const { portableCrc32 } = require('../support/internal').internalModule('io/deflate');
const { arrays, forAll, largeMatrix, realize } = require('../support/arrays');
const { scratchFiles } = require('../support/files');
const model = require('../support/model');

const scratch = scratchFiles();
const file = scratch('a.npz');

// The files of scripts/make-npz-fixtures.py.
const fixture = (name) => path.join(__dirname, 'fixtures', `${name}.npz`);
const CELLS = [
  [1, 2, 0, 0, 0, 3],
  [0, 4, 0, 0, 0, 0],
  [0, 0, 0, 0, 5, 6],
  [7, 0, 0, 0, 0, 8],
];
const CUBE = [CELLS.slice(0, 2), CELLS.slice(2)];

describe("SciPy's files", () => {
  test.each([
    ...['csr', 'csc', 'coo', 'dia', 'bsr'].map((format) => [format, format, CELLS]),
    ...['stored', 'matrix-class', 'wide', 'unicode-format', 'big-endian'].map((name) => [
      name,
      'csr',
      CELLS,
    ]),
    ['bsr-fortran', 'bsr', CELLS],
    ['dia-fortran', 'dia', CELLS],
    ['csr-1d', 'coo', CELLS[0]],
    ['coo-1d', 'coo', CELLS[0]],
    ['coo-3d', 'coo', CUBE],
    ['coo-3d-fortran', 'coo', CUBE],
  ])('%s loads as %s', (name, format, cells) => {
    for (const mmap of [false, true]) {
      const A = loadNpz(fixture(name), { mmap });
      expect([A.format, A.dtype, A.toArray()]).toEqual([format, 'float64', cells]);
    }
  });

  test.each([
    ...model.DTYPES.filter((dtype) => dtype !== 'float64').map((dtype) => [dtype, dtype]),
    ['big-endian-complex', 'complex64'],
  ])('%s keeps its dtype', (name, dtype) => {
    const cell = (v) => model.cast(model.isComplex(dtype) ? { re: v, im: -2 * v } : v, dtype);
    const cells = CELLS.map((row) => row.map(cell));
    model.expectMatrix(loadNpz(fixture(name)), { dtype, shape: [4, 6], cells });
  });

  test.each([
    ['pickled', /member data\.npy: it holds pickled/],
    ['long-double', /'<f16' has no typed array/],
    ['bad-index', /bad-index\.npz: its members do not describe .* below 6, found 6/],
    ['dense', /no format\.npy among \[ 'cells\.npy' \]/],
    ['huge-claim', /64 bytes are not those of float64 values of shape \[1099511627776\]/],
  ])('%s is refused', (name, pattern) => {
    expect(() => loadNpz(fixture(name))).toFailWith('PARSE', pattern);
  });

  test('dtype converts, and check: false leaves the checks to the kernels', () => {
    expect(loadNpz(fixture('csr'), { dtype: 'int8' }).data).toEqual(
      Int8Array.of(1, 2, 3, 4, 5, 6, 7, 8),
    );
    expect(() => loadNpz(fixture('complex64'), { dtype: 'float64' })).toFailWith('DTYPE');
    const A = loadNpz(fixture('bad-index'), { check: false });
    expect(() => A.matvec(new Float64Array(6))).toFailWith('STRUCTURE');
  });
});

test.each([true, false])(
  'every array comes back as it was stored (compressed: %s)',
  (compressed) => {
    forAll(arrays({ special: true }), (spec) => {
      const [A] = realize(spec);
      saveNpz(file, A, { compressed });
      const B = loadNpz(file, { mmap: spec.wide });
      const expected = ['lil', 'dok'].includes(A.format) ? A.toCsr() : A;
      expect(B.toParts()).toEqual(expected.toParts());
    });
  },
);

test.each([[CELLS[0]], [CUBE]])('COO of other than two axes comes back', (cells) => {
  saveNpz(file, CooArray.from(cells), { compressed: false });
  expect(loadNpz(file, { mmap: true }).toArray()).toEqual(cells);
});

test('members of many blocks come back from a path, bytes, a stream and a gzip', async () => {
  const A = largeMatrix(40_000, 8);
  for (const [name, compressed] of [
    ['b.npz', true],
    ['b.npz', false],
    ['b.npz.gz', false],
  ]) {
    await saveNpzAsync(scratch(name), A, { compressed });
    const bytes = fs.readFileSync(scratch(name));
    expect(loadNpz(bytes).equals(A)).toBe(true);
    for (const source of [scratch(name), Readable.from([bytes])]) {
      expect((await loadNpzAsync(source)).equals(A)).toBe(true);
    }
  }
});

(process.platform === 'linux' ? test : test.skip)(
  'mmap maps, copy-on-write, and survives a rewrite',
  () => {
    const A = largeMatrix(40_000, 8);
    const mapped = scratch('mapped.npz');
    saveNpz(mapped, A, { compressed: false });
    const allocated = memoryStats().externalBuffers;
    const B = loadNpz(mapped, { mmap: true });
    const maps = fs.readFileSync('/proc/self/maps', 'utf8').split('\n');
    expect(maps.filter((line) => line.endsWith('mapped.npz'))).toHaveLength(3);
    expect(memoryStats().externalBuffers).toBeLessThanOrEqual(allocated);
    B.data[0] += 1;
    expect(loadNpz(mapped).equals(A)).toBe(true);
    saveNpz(mapped, CsrArray.from([[1]]));
    expect(B.subtract(A).nnz).toBe(1);
  },
);

test('a changed value fails the CRC, unless check is false', () => {
  saveNpz(file, CsrArray.from([[1234.5]]), { compressed: false });
  const bytes = fs.readFileSync(file);
  bytes.writeDoubleLE(7, bytes.indexOf(Buffer.from(Float64Array.of(1234.5).buffer)));
  fs.writeFileSync(file, bytes);
  for (const mmap of [false, true]) {
    expect(() => loadNpz(file, { mmap })).toFailWith('PARSE', /member data\.npy: its CRC/);
    expect(loadNpz(file, { mmap, check: false }).toArray()).toEqual([[7]]);
  }
});

test('whichever byte is damaged or is the last, the file is refused or loads unchanged', () => {
  saveNpz(file, CsrArray.from(CELLS), { compressed: false });
  const outcome = (bytes) => {
    try {
      return String(loadNpz(bytes).toArray());
    } catch (error) {
      return error.code ?? error.stack;
    }
  };
  for (const bytes of [fs.readFileSync(fixture('bsr')), fs.readFileSync(file)]) {
    const outcomes = new Set();
    bytes.forEach((byte, k) => {
      outcomes.add(outcome(bytes.subarray(0, k)));
      outcomes.add(outcome(Buffer.from(bytes).fill(byte ^ (k % 3 ? 0xff : 1), k, k + 1)));
    });
    expect([...outcomes].sort()).toEqual([String(CELLS), 'ERR_SPARSE_PARSE']);
  }
});

test('says what a file is if it is no archive', () => {
  expect(() => loadNpz(Buffer.from('\x93NUMPY\x01', 'latin1'))).toFailWith('PARSE', /dense \.npy/);
  expect(() => loadNpz(fs.readFileSync(fixture('csr')).subarray(0, 500))).toFailWith(
    'PARSE',
    /ends before/,
  );
});

test('the CRC for older versions of Node is that of gzip', () => {
  const bytes = Buffer.from('the quick brown fox \xff');
  const packed = zlib.gzipSync(bytes);
  const crc = portableCrc32(bytes.subarray(5), portableCrc32(bytes.subarray(0, 5), 0));
  expect(crc).toBe(packed.readUInt32LE(packed.length - 8));
});
