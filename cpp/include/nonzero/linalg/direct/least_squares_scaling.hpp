// The scaling that brings the logarithms of the entries nearest to zero (Curtis and Reid). It takes
// wild units out of a matrix, where scaling by the largest entries only moves them around.
#pragma once

#include "nonzero/linalg/direct/matching.hpp"

namespace nonzero::linalg {

/// The levels of the columns, by conjugate gradients on the normal equations. Those remove the
/// differences between neighbours first, and only those disturb the choice of pivots.
NONZERO_NOINLINE inline std::vector<Level> least_squares_levels(
    const Pattern& a, std::span<const std::int32_t> levels) {
  constexpr int most_steps = 100;
  const size_t n = a.rows();
  const auto for_each_nonzero = [&](const auto& visit) {
    for_each_position(a, [&](Node i, Node j, Node k) {
      if (levels[k] != no_level) visit(static_cast<size_t>(i), n + j, levels[k]);
    });
  };
  // The rows come first, and then the columns.
  std::vector<double> counts(2 * n);
  std::vector<double> residual(2 * n);
  for_each_nonzero([&](size_t i, size_t j, double level) {
    for (const size_t line : {i, j}) {
      counts[line] += 1;
      residual[line] += level;
    }
  });
  std::vector<double> found(2 * n);
  std::vector<double> direction(2 * n);
  std::vector<double> product(2 * n);
  double before = infinity;
  for (int step = 0; step < most_steps; ++step) {
    double size = 0;
    for (size_t k = 0; k < 2 * n; ++k) size += residual[k] * residual[k] / counts[k];
    // The entries of a line are then within about two levels of zero on average.
    if (size < 8 * static_cast<double>(a.nnz())) break;
    for (size_t k = 0; k < 2 * n; ++k) {
      direction[k] = residual[k] / counts[k] + size / before * direction[k];
      product[k] = counts[k] * direction[k];
    }
    for_each_nonzero([&](size_t i, size_t j, double) {
      product[i] += direction[j];
      product[j] += direction[i];
    });
    const double curvature =
        std::inner_product(direction.begin(), direction.end(), product.begin(), 0.0);
    if (!(curvature > 0)) break;
    for (size_t k = 0; k < 2 * n; ++k) {
      found[k] += size / curvature * direction[k];
      residual[k] -= size / curvature * product[k];
    }
    before = size;
  }
  std::vector<Level> cols(n);
  for (size_t j = 0; j < n; ++j) cols[j] = static_cast<Level>(std::clamp(found[n + j], -1e6, 1e6));
  return cols;
}

}  // namespace nonzero::linalg
