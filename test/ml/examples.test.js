'use strict';

const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { exampleScript } = require('../support/examples');
const { root } = require('../support/process');

test('the search server ranks its documents', async () => {
  const server = spawn(process.execPath, ['-'], {
    cwd: root,
    env: { ...process.env, PORT: '0' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  try {
    server.stdin.end(exampleScript('search-server'));
    const url = new URL(String((await once(server.stdout, 'data'))[0]));
    const hits = await (await fetch(url)).json();
    expect(hits.map(({ document }) => document.split(' ')[0])).toEqual(['Compressed', 'Build']);
    expect(await (await fetch(new URL('?q=unheard', url))).json()).toEqual([]);
    expect((await fetch(new URL('/', url))).status).toBe(400);
  } finally {
    server.kill();
  }
});

test('the recommender pairs the items that the same people like', () => {
  const output = execFileSync(process.execPath, ['-'], {
    cwd: root,
    input: exampleScript('recommend'),
    encoding: 'utf8',
  });
  expect(output.trim().split('\n')).toEqual([
    'tea: scones (0.98), jam (0.23)',
    'scones: tea (0.98), jam (0.29)',
    'jam: coffee (0.90), scones (0.29)',
    'coffee: jam (0.90)',
  ]);
});
