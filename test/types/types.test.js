'use strict';

const { spawnSync } = require('node:child_process');

test('the published declarations give the types that the files in this folder expect', () => {
  const tsc = require.resolve('typescript/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '--project', __dirname], {
    encoding: 'utf8',
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
