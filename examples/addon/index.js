'use strict';

const path = require('node:path');

const addon = require(path.join(__dirname, 'build', 'Release', 'power_iteration.node'));

/** @typedef {import('nonzero').CsrArray<'float64'>} Matrix */

/** @param {Matrix} A */
const argumentsOf = (A) => [...A.shape, A.indptr, A.indices, A.data];

/**
 * The magnitude of the largest eigenvalue of a square matrix, whose arrays C++ reads in place.
 * @param {Matrix} A
 * @returns {number}
 */
function spectralRadius(A, steps = 100) {
  return addon.blocking.powerIteration(...argumentsOf(A), steps).radius;
}

/**
 * The same off the event loop. Do not transfer or shrink the buffers of `A` meanwhile.
 * @param {Matrix} A
 * @returns {Promise<number>}
 */
function spectralRadiusAsync(A, steps = 100) {
  return new Promise((resolve, reject) => {
    /** @type {(error: Error | undefined, result: { radius: number }) => void} */
    const settle = (error, result) => (error ? reject(error) : resolve(result.radius));
    addon.background.powerIteration(settle, ...argumentsOf(A), steps);
  });
}

module.exports = { spectralRadius, spectralRadiusAsync };
