'use strict';

const { runExample } = require('../support/examples');

test('the routing example finds its routes', () => {
  const output = runExample('routing');
  expect(output.trim().split('\n')).toEqual([
    'Quickest: Harbour > Mill > Market > Bridge > Park > Airport, 14 min',
    'Or: Harbour > Market > Bridge > Park > Airport, 15 min',
    'Or: Harbour > Mill > Market > Bridge > School > Airport, 16 min',
    'More than 4 min from a fire station: School',
    'Capacity: 35 cars a minute',
  ]);
});
