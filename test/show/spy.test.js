'use strict';

const { CooArray, CsrArray, eye, spy, spySvg } = require('nonzero');
const { FORMATS, largeMatrix } = require('../support/arrays');

const A = CsrArray.from([
  [1, 1, 0],
  [0, 0, 1],
]);
const inside = (picture) => picture.match(/(?<=│).*(?=│)/g);

test('a small array is drawn cell by cell', () => {
  expect(spy(A, { title: 'A' })).toBe(
    ['A', '┌──────┐', '│████  │', '│    ██│', '└──────┘', '2 x 3, 3 stored'].join('\n'),
  );
  expect(spySvg(A)).toContain('d="M0 0h2M2 1h1"');
  expect(inside(spy(CooArray.from([0, 1])))).toEqual(['  ██']);
});

test('every format gives the same picture', () => {
  const B = largeMatrix(300, 3, 40).getRow(0).reshape([20, 15]).toCsr();
  const picture = (C) => inside(spy(C, { width: 4, height: 3 }));
  for (const format of FORMATS) {
    const C = format === 'bsr' ? B.toBsr({ blocksize: [1, 1] }) : B.asFormat(format);
    expect(picture(C)).toEqual(picture(B));
  }
});

test('bins are shaded by density, and one entry is never lost', () => {
  const row = [...Array(400).keys(), 999];
  const B = new CooArray({ row, col: row.map((i) => (i < 999 ? 0 : 999)), data: row.map(() => 1) });
  expect(inside(spy(B, { width: 2, height: 2 }))).toEqual(['█ ', ' ·']);
});

test('a picture stays small whatever the shape and the entries', () => {
  const vast = new CooArray({ row: [2 ** 52], col: [0], data: [1], shape: [2 ** 53 - 1, 2 ** 50] });
  for (const B of [
    vast,
    largeMatrix(50_000, 4),
    eye(100_000),
    CsrArray.zeros([0, 0]),
    CsrArray.zeros([3, 10 ** 9]),
  ]) {
    expect(spy(B).split('\n').length).toBeLessThanOrEqual(35);
    expect(spy(B)).not.toMatch(/.{67}│|undefined/);
    expect(spySvg(B).length).toBeLessThan(200_000);
    expect(spySvg(B)).not.toMatch(/NaN|Infinity/);
  }
  expect(() => spy(CooArray.zeros([2, 2, 2]))).toFailWith('SHAPE', /2-D/);
});

test('a title stays text', () => {
  const title = '</text><script>"&\x1b[2J\n';
  expect(spySvg(A, { title })).toContain('>&#60;/text&#62;&#60;script&#62;&#34;&#38; [2J </text>');
  expect(spy(A, { title }).split('\n')[0]).toBe('</text><script>"& [2J ');
});
