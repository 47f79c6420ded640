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
  size_t on_diagonal = 0;
  bool positive_diagonal = true;
  /// The largest |a_ij - conj a_ji|, relative to the size of the entries around it.
  double asymmetry = 0;

  /// Allows for a matrix that was assembled in single precision.
  [[nodiscard]] bool is_nearly_hermitian() const { return asymmetry <= 1e-6; }
};

template <Field T>
Survey survey(const Matrix<T>& a) {
  const size_t n = a.shape.rows;
  Survey found;
  std::vector<double> sizes(n);
  const std::vector<T> diagonal = diagonal_of(a);
  for (size_t i = 0; i < n; ++i) {
    found.positive_diagonal = found.positive_diagonal && std::real(diagonal[i]) > 0;
    sizes[i] = magnitude(diagonal[i]);
    if (sizes[i] != 0) {
      ++found.on_diagonal;
    } else {
      for_each_in_row(a, i, [&](size_t, T x) { sizes[i] = std::max(sizes[i], magnitude(x)); });
    }
    sizes[i] = std::sqrt(sizes[i]);
  }
  // As i rises, the search for (j, i) goes on from where the last one in row j ended.
  std::vector<std::int32_t> cursors(a.indptr.begin(), a.indptr.end());
  const auto entry_at = [&](size_t j, std::int32_t i) {
    std::int32_t& k = cursors[j];
    while (k < a.indptr[j + 1] && a.indices[k] < i) ++k;
    return k < a.indptr[j + 1] && a.indices[k] == i ? a.data[k++] : T{};
  };
  for (size_t i = 0; i < n; ++i) {
    throw_if_cancelled_at(i);
    for_each_in_row(a, i, [&](size_t j, T value) {
      if (is_zero(value)) return;
      const T facing = entry_at(j, static_cast<std::int32_t>(i));
      if (i != j) {
        ++(j < i ? found.below : found.above);
        found.mirrored += is_zero(facing) ? 0 : 1;
      }
      const double difference = magnitude(value - conjugate(facing));
      if (difference == 0) return;
      const double size = std::max(magnitude(value), sizes[i] * sizes[j]);
      found.asymmetry = std::max(found.asymmetry, difference / size);
    });
  }
  return found;
}

}  // namespace nonzero::linalg
