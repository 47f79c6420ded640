// What an eigensolver needs to know of the matrices of a pencil before it factorises them.
#pragma once

#include "nonzero/linalg/direct/factorize.hpp"

namespace nonzero::linalg {

/// The Cholesky factors of a definite matrix that equals a semidefinite M on all that M sees: empty
/// rows get a 1 and, if that is not enough, the diagonal grows in its last digits. Throws
/// NotPositiveDefiniteError if M is indefinite.
template <Field T>
Factorization<T> factorize_semidefinite(const Matrix<T>& m) {
  const size_t n = m.shape.rows;
  const auto padded = [&](double growth) {
    return build_matrix<T>(n, entry_count(m) + n, [&](size_t i, const auto& add) {
      if (m.indptr[i] == m.indptr[i + 1]) add(i, T{1});
      for_each_in_row(m, i, [&](size_t j, T value) { add(j, j == i ? value * growth : value); });
    });
  };
  try {
    return factorize_cholesky(padded(1));
  } catch (const NotPositiveDefiniteError&) {
    return factorize_cholesky(padded(1 + 0x1p-42), {.check_condition = false});
  }
}

/// The multiplications that factorising a matrix of this pattern would take, at most.
inline double predicted_products(const Pattern& a) {
  return choose_elimination(a, {Ordering::amd}, {}, 1).tree.products;
}

/// The least and the greatest size, other than zero, that an unknown gives to the eigenvalues.
template <Field T>
std::pair<double, double> pencil_scales(const Matrix<T>& a, const Matrix<T>& m) {
  std::vector<double> roots;
  for (const T mass : diagonal_of(m)) roots.push_back(std::sqrt(magnitude(mass)));
  double least = infinity;
  double most = 0;
  for (size_t i = 0; i < roots.size(); ++i) {
    throw_if_cancelled_at(i);
    double own = 0;
    double all = 0;
    for_each_in_row(a, i, [&](size_t j, T value) {
      const double size = roots[i] > 0 && roots[j] > 0 ? magnitude(value) / roots[i] / roots[j] : 0;
      all += size;
      if (j == i) own = size;
    });
    if (all > 0) least = std::min(least, own > 0 ? own : all);
    most = std::max(most, all);
  }
  return most > 0 ? std::pair{least, most} : std::pair{1.0, 1.0};
}

}  // namespace nonzero::linalg
