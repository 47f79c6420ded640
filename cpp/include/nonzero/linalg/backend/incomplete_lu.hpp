// Eigen's ILUT.
#pragma once

#include "nonzero/linalg/backend/sparse.hpp"

#include <Eigen/IterativeLinearSolvers>

namespace nonzero::linalg {

namespace detail {

/// Skips the ordering, which the caller has done, and shows the factors.
template <Field T>
struct OrderedIlut : Eigen::IncompleteLUT<T> {
  OrderedIlut(const Matrix<T>& a, double drop_tolerance, int fill_factor) {
    this->setDroptol(drop_tolerance);
    this->setFillfactor(fill_factor);
    this->m_Pinv.setIdentity(eigen_size(a.shape.rows));
    this->m_analysisIsOk = this->m_isInitialized = true;
    this->factorize(to_eigen<Eigen::RowMajor>(a));
  }

  using Eigen::IncompleteLUT<T>::m_lu;
};

}  // namespace detail

template <Field T>
std::pair<Triangle<T>, Triangle<T>> incomplete_lu(const Matrix<T>& a, double drop_tolerance,
                                                  size_t fill_factor) {
  const size_t n = a.shape.rows;
  if (n == 0) return {identity_triangle<T>(0), identity_triangle<T>(0)};
  fill_factor = std::min(fill_factor, n);
  detail::require_room_for_factors(std::min(entry_count(a) * fill_factor, n * n) + 2 * n,
                                   3 * sizeof(T));
  const detail::OrderedIlut<T> ilu(a, drop_tolerance, static_cast<int>(fill_factor));
  const char* const failure =
      "its incomplete factors are singular, which a larger dropTol may cure";
  if (ilu.info() != Eigen::Success) fail_singular(failure);

  const auto& lu = ilu.m_lu;
  std::vector<T> pivots(n);
  const Matrix<T> both =
      build_matrix<T>(n, static_cast<size_t>(lu.nonZeros()), [&](size_t i, const auto& add) {
        using Iterator = typename std::decay_t<decltype(lu)>::InnerIterator;
        for (Iterator entry(lu, detail::eigen_size(i)); entry; ++entry) {
          if (!is_finite(entry.value())) fail_singular(failure);
          add(static_cast<size_t>(entry.index()), entry.value());
          if (static_cast<size_t>(entry.index()) == i) pivots[i] = entry.value();
        }
        if (is_zero(pivots[i])) fail_singular(failure);
      });
  return {Triangle<T>{strict_half(both, Half::lower), {}},
          Triangle<T>{strict_half(both, Half::upper), std::move(pivots)}};
}

}  // namespace nonzero::linalg
