// Public graphs, against values from SciPy 1.17.1.
'use strict';

const csgraph = require('nonzero/csgraph');
const { mmread } = require('nonzero/io');
const { corpusFile, describeCorpus } = require('../support/corpus');
const { sum } = require('./graphs');

describeCorpus('public graphs', () => {
  test('the roads of Luxembourg', () => {
    const G = mmread(corpusFile('matrices/luxembourg_osm.mtx.gz'));
    expect(sum(csgraph.dijkstra(G, { indices: 0 }).distances)).toBe(43781025);
    expect(csgraph.connectedComponents(G, { connection: 'strong' }).count).toBe(1);
    expect(csgraph.minimumSpanningTree(G).nnz).toBe(114598);
    expect(csgraph.structuralRank(G)).toBe(113563);
  });

  test('the karate club', () => {
    const G = mmread(corpusFile('matrices/karate.mtx'));
    expect(csgraph.maximumFlow(G, 0, 33).value).toBe(10);
  });
});
