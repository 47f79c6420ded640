#pragma once

#include <algorithm>
#include <vector>

#include "nonzero/linalg/direct/matrix.hpp"

namespace nonzero::linalg {

/// What the choice of a method rests on.
struct Survey {
  size_t below = 0;     ///< nonzeros under the diagonal
  size_t above = 0;     ///< nonzeros over it
  size_t mirrored = 0;  ///< those of either that face a nonzero
  bool positive_diagonal = true;
  std::vector<double> diagonal;  ///< the magnitudes
  /// The largest |a_ij - conj a_ji|, relative to the size of the entries around it.
  double asymmetry = 0;
  /// The same for |a_ij - a_ji|.
  double plain_asymmetry = 0;

  /// Allows for a matrix that was assembled in single precision.
  static constexpr double most_asymmetry = 1e-6;

  [[nodiscard]] bool is_nearly_hermitian() const { return asymmetry <= most_asymmetry; }
  [[nodiscard]] bool has_nearly_symmetric_pattern() const { return 2 * mirrored >= below + above; }
};

template <Field T>
NONZERO_NOINLINE Survey survey(const Matrix<T>& a) {
  const size_t n = a.shape.rows;
  Survey found;
  found.diagonal.resize(n);
  // As i rises, the search for (j, i) goes on from where the last one in row j ended.
  std::vector<Node> cursors(n);
  for (size_t i = 0; i < n; ++i) {
    throw_if_cancelled_at(i);
    Node k = a.indptr[i];
    while (k < a.indptr[i + 1] && static_cast<size_t>(a.indices[k]) < i) ++k;
    cursors[i] = k;
    const T value = k < a.indptr[i + 1] && static_cast<size_t>(a.indices[k]) == i ? a.data[k] : T{};
    found.positive_diagonal = found.positive_diagonal && std::real(value) > 0;
    found.diagonal[i] = magnitude(value);
  }
  std::vector<double> sizes;  // of the entries around each row, once they are needed
  const auto size_around = [&](size_t i, size_t j) {
    for (size_t row = sizes.size(); row < n; ++row) {
      double size = found.diagonal[row];
      if (size == 0)
        for_each_in_row(a, row, [&](size_t, T x) { size = std::max(size, magnitude(x)); });
      sizes.push_back(std::sqrt(size));
    }
    return sizes[i] * sizes[j];
  };
  const auto compare = [&](size_t i, size_t j, T value, T facing) NONZERO_INLINE_LAMBDA {
    const auto note = [&](double& worst, double difference) NONZERO_INLINE_LAMBDA {
      if (difference == 0 || worst >= 1) return;
      const double size = std::max({magnitude(value), magnitude(facing), size_around(i, j)});
      worst = std::max(worst, difference / size);
    };
    note(found.asymmetry, magnitude(value - conjugate(facing)));
    if constexpr (Complex<T>) note(found.plain_asymmetry, magnitude(value - facing));
  };
  // Takes the entries of row j, from its diagonal on, that lie left of column `end`.
  const auto pass_unfaced = [&](size_t j, size_t end) NONZERO_INLINE_LAMBDA {
    for (Node& k = cursors[j]; k < a.indptr[j + 1] && static_cast<size_t>(a.indices[k]) < end;
         ++k) {
      const bool is_diagonal = static_cast<size_t>(a.indices[k]) == j;
      found.above += is_diagonal || is_zero(a.data[k]) ? 0 : 1;
      compare(j, a.indices[k], a.data[k], is_diagonal ? a.data[k] : T{});
    }
  };
  for (size_t i = 0; i < n; ++i) {
    throw_if_cancelled_at(i);
    for (Node k = a.indptr[i], end = cursors[i]; k < end; ++k) {
      const auto j = static_cast<size_t>(a.indices[k]);
      pass_unfaced(j, i);
      Node& at = cursors[j];
      const T facing =
          at < a.indptr[j + 1] && static_cast<size_t>(a.indices[at]) == i ? a.data[at++] : T{};
      found.below += is_zero(a.data[k]) ? 0 : 1;
      found.above += is_zero(facing) ? 0 : 1;
      found.mirrored += is_zero(a.data[k]) || is_zero(facing) ? 0 : 2;
      compare(i, j, a.data[k], facing);
    }
  }
  for (size_t j = 0; j < n; ++j) pass_unfaced(j, n);
  if constexpr (!Complex<T>) found.plain_asymmetry = found.asymmetry;
  return found;
}

}  // namespace nonzero::linalg
