// Incomplete Cholesky without fill.
#pragma once

#include <memory>

#include "nonzero/linalg/direct/sparse_factors.hpp"

namespace nonzero::linalg {

namespace detail {

/// Turns the strict lower triangle of A into that of L, and its diagonal into D, where L is unit
/// and L D L^H matches A on its pattern. False if a pivot is not safely positive.
template <Field T>
bool eliminate_without_fill(Matrix<T>& lower, std::vector<T>& pivots) {
  std::vector<T> row(pivots.size());  // of L D
  const Node* indices = lower.indices.data();
  graph::Pacer pacer;
  for (size_t i = 0; i < pivots.size(); ++i) {
    double pivot = std::real(pivots[i]);
    for (auto k = lower.indptr[i]; k < lower.indptr[i + 1]; ++k) {
      const auto j = static_cast<size_t>(lower.indices[k]);
      T rest = lower.data[k];
      const Node* first = indices + lower.indptr[j];
      const Node* last = indices + lower.indptr[j + 1];
      const std::ptrdiff_t earlier = k - lower.indptr[i];
      pacer.step(static_cast<size_t>(std::min(last - first, 16 * earlier)));
      if (last - first <= 16 * (earlier + 1)) {
        for_each_in_row(lower, j, [&](size_t p, T l) { rest -= multiply(row[p], conjugate(l)); });
      } else {
        // Walking the row of a hub for each of its neighbours would take quadratic time.
        for (const Node p : std::span(indices + lower.indptr[i], earlier)) {
          first = std::lower_bound(first, last, p);
          if (first == last || *first != p) continue;
          rest -= multiply(row[p], conjugate(lower.data[first - indices]));
        }
      }
      row[j] = rest;
      lower.data[k] = rest / std::real(pivots[j]);
      pivot -= std::norm(rest) / std::real(pivots[j]);
    }
    if (!(pivot > 1e-8 * std::real(pivots[i]))) return false;
    pivots[i] = pivot;
    for_each_in_row(lower, i, [&](size_t j, T) { row[j] = T{}; });
  }
  return true;
}

}  // namespace detail

/// Of a Hermitian matrix with a positive diagonal. Where the factorisation breaks down, as it can
/// for a positive definite matrix too, the diagonal is enlarged until it does not (Manteuffel).
template <Field T>
std::unique_ptr<Factors<T>> incomplete_cholesky(const Matrix<T>& a) {
  const std::vector<T> diagonal = diagonal_of(a);
  for_each_position(a.view(), [&](Node i, Node j, Node k) {
    if (std::norm(a.data[k]) <= std::real(diagonal[i]) * std::real(diagonal[j]) * (1 + 1e-6))
      return;
    fail_not_positive_definite("an entry outweighs the diagonal");
  });
  // The check above makes the matrix diagonally dominant once the shift reaches its order.
  for (double shift = 0;; shift = std::max(1e-3, 2 * shift)) {
    Matrix<T> lower = strict_half(a, Half::lower);
    std::vector<T> pivots = diagonal;
    for (T& pivot : pivots) pivot *= 1 + shift;
    if (!detail::eliminate_without_fill(lower, pivots)) continue;
    Matrix<T> upper = transposed(lower);
    for (T& value : upper.data) value = conjugate(value);
    for (size_t k = 0; k < lower.data.size(); ++k) lower.data[k] *= pivots[lower.indices[k]];
    return std::make_unique<SparseFactors<T>>(Triangle<T>{std::move(lower), std::move(pivots)},
                                              Triangle<T>{std::move(upper)});
  }
}

}  // namespace nonzero::linalg
