// Which eigenvalues are wanted.
#pragma once

#include <numeric>

#include "nonzero/linalg/operator.hpp"

namespace nonzero::linalg {

enum class Which : std::uint8_t {
  largest_magnitude,
  smallest_magnitude,
  largest_real,
  smallest_real,
  largest_imaginary,
  smallest_imaginary,
  both_ends,
};

struct Search {
  size_t count;
  Which which;
  double tolerance;  ///< of a residual, relative to its eigenvalue; 0 for all that rounding allows
  size_t max_restarts;
  std::uint64_t seed;
  /// The spectrum is its own mirror image, so imaginary parts are ranked by their size.
  bool real_matrix = false;
  /// The wanted eigenvalues may differ by many orders of magnitude, and each needs its own digits.
  bool graded = false;
  /// An earlier search has missed a value, so the search for better ones never stops early.
  bool thorough = false;

  /// Higher is better.
  [[nodiscard]] double score(Complex128 value) const {
    const double imaginary = real_matrix ? std::abs(value.imag()) : value.imag();
    // clang-format off
    switch (which) {
      case Which::largest_magnitude:  return std::abs(value);
      case Which::smallest_magnitude: return -std::abs(value);
      case Which::smallest_real:      return -value.real();
      case Which::largest_imaginary:  return imaginary;
      case Which::smallest_imaginary: return -imaginary;
      default:                        return value.real();
    }
    // clang-format on
  }

  /// The positions of the values, best first.
  [[nodiscard]] std::vector<size_t> ranking(std::span<const Complex128> values) const {
    std::vector<double> scores;
    for (const Complex128 value : values) {
      scores.push_back(std::isnan(score(value)) ? -infinity : score(value));
    }
    std::vector<size_t> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](size_t a, size_t b) { return scores[a] > scores[b]; });
    return order;
  }

  /// How many Krylov vectors to keep for `wanted` eigenvalues in a space of `room` dimensions. All
  /// of them if that is not many more: the projection is then the dense problem itself. That pays
  /// for longer inside the spectrum, where a Krylov method can pass over an eigenvalue.
  [[nodiscard]] size_t basis_width(size_t wanted, size_t room) const {
    const bool interior =
        which == Which::smallest_magnitude || (real_matrix && which == Which::smallest_imaginary);
    const size_t width = std::max<size_t>(2 * wanted + 8, 20);
    return room <= std::max<size_t>(width + width / 2, interior ? 400 : 64) ? room : width;
  }
};

/// Approximate eigenvectors, best first, and the products that they took.
struct Proposal {
  Basis<Complex128> vectors;
  size_t products = 0;
};

/// For a real operator that is not symmetric and is larger than its basis_width(). Nothing if it
/// fails. Defined in backend/arnoldi.hpp.
Proposal propose_in_real_arithmetic(const Operator<double>& a, const Search& search,
                                    const Vector<double>& start);

}  // namespace nonzero::linalg
