'use strict';

const path = require('node:path');

const addon = require(path.join(__dirname, 'build', 'Release', 'power_iteration.node'));

/**
 * The magnitude of the largest eigenvalue of a square matrix, whose arrays C++ reads in place.
 * @param {import('nonzero').CsrArray<'float64'>} A
 * @returns {number}
 */
function spectralRadius(A, steps = 100) {
  const { indptr, indices, data, shape } = A.asIndexType('int32');
  return addon.powerIteration(indptr, indices, data, new Float64Array(shape[1]).fill(1), steps);
}

module.exports = { spectralRadius };
