// Choosing a method, a scaling and an ordering for a matrix, and factorising it.
#pragma once

#include "nonzero/linalg/direct/cholesky.hpp"
#include "nonzero/linalg/direct/factorization.hpp"
#include "nonzero/linalg/direct/incomplete_cholesky.hpp"
#include "nonzero/linalg/direct/survey.hpp"
#include "nonzero/linalg/norms.hpp"

namespace nonzero::linalg {

namespace detail {

template <Field T>
Factorization<T> unarranged(Method method, Matrix<T> a) {
  Factorization<T> f;
  f.method = method;
  f.rows = f.cols = {identity_permutation(a.shape.rows), std::vector<double>(a.shape.rows, 1)};
  f.matrix = std::move(a);
  return f;
}

/// Brings the largest entry of each row, and then of each column, near 1.
template <Field T>
void equilibrate(Factorization<T>& f) {
  std::vector<double> in_column(f.order());
  for (size_t i = 0; i < f.order(); ++i) {
    double largest = 0;
    for_each_in_row(f.matrix, i, [&](size_t, T a) { largest = std::max(largest, magnitude(a)); });
    if (largest == 0) fail_singular("a row is zero");
    f.rows.scales[i] = unit_scale(largest);
    for_each_in_row(f.matrix, i, [&](size_t j, T a) {
      in_column[j] = std::max(in_column[j], magnitude(a * f.rows.scales[i]));
    });
  }
  for (size_t j = 0; j < f.order(); ++j) {
    if (in_column[j] == 0) fail_singular("a column is zero");
    f.cols.scales[j] = unit_scale(in_column[j]);
  }
}

/// Brings the diagonal near 1 and keeps the symmetry. Throws NotPositiveDefiniteError.
template <Field T>
void equilibrate_hermitian(Factorization<T>& f, const Survey& facts) {
  if (!facts.is_nearly_hermitian()) fail_not_positive_definite("this one is not Hermitian");
  if (!facts.positive_diagonal) fail_not_positive_definite("its diagonal is not positive");
  for (size_t i = 0; const T value : diagonal_of(f.matrix)) {
    f.rows.scales[i++] = unit_scale(std::sqrt(std::real(value)));
  }
  f.cols.scales = f.rows.scales;
}

/// The matrix as it is factorised, with unsorted rows. For Cholesky, its upper triangle.
template <Field T>
Matrix<T> arranged(const Factorization<T>& f) {
  const Permutation places = inverse_of(f.cols.order);
  return build_matrix<T>(f.order(), entry_count(f.matrix), [&](size_t k, const auto& add) {
    const auto i = static_cast<size_t>(f.rows.order[k]);
    for_each_in_row(f.matrix, i, [&](size_t j, T value) {
      const auto place = static_cast<size_t>(places[j]);
      if (f.method == Method::cholesky && place < k) return;
      add(place, value * f.rows.scales[i] * f.cols.scales[j]);
    });
  });
}

/// Whether the scaled matrix is singular to working precision. Rounding turns a zero pivot into a
/// small one, so only a small pivot is worth the solves of a condition estimate.
template <Field T>
bool is_numerically_singular(const Factorization<T>& f) {
  const size_t n = f.order();
  const std::vector<T> lower = f.factors->diagonal(Half::lower);
  const std::vector<T> upper = f.factors->diagonal(Half::upper);
  bool suspect = false;
  for (size_t k = 0; k < n; ++k) suspect = suspect || !(magnitude(lower[k] * upper[k]) > 1e-6);
  if (!suspect) return false;
  std::vector<double> sums(n);
  for (size_t i = 0; i < n; ++i) {
    for_each_in_row(f.matrix, i, [&](size_t j, T a) {
      sums[j] += std::abs(a) * f.rows.scales[i] * f.cols.scales[j];
    });
  }
  const Operator<T> inverse{{n, n}, [&](const Vector<T>& b, Vector<T>& x, bool adjoint) {
                              std::ranges::copy(b, x.begin());
                              f.factors->solve(adjoint ? Half::upper : Half::lower, adjoint, &x[0]);
                              f.factors->solve(adjoint ? Half::lower : Half::upper, adjoint, &x[0]);
                            }};
  return !(std::ranges::max(sums) * estimate_one_norm(inverse, 1) < 1 / epsilon);
}

/// Uses the order and the supernodes that `f` has, if it has any.
template <Field T>
void run_cholesky(Factorization<T>& f, const Survey& facts) {
  equilibrate_hermitian(f, facts);
  if (!f.supernodes) f.rows.order = symmetric_ordering(f.matrix.view());
  f.cols.order = f.rows.order;
  const Matrix<T> upper = arranged(f);
  if (!f.supernodes) f.supernodes = std::make_shared<Supernodes>(upper.view(), sizeof(T));
  f.factors = std::make_unique<CholeskyFactors<T>>(upper, f.supernodes);
  if (is_numerically_singular(f)) fail_not_positive_definite("this one is singular");
}

/// Whether most pivots can be expected on the diagonal, so that an ordering of A + A^T holds.
inline bool suits_diagonal_pivots(const Survey& facts, size_t n) {
  return 2 * facts.mirrored >= facts.below + facts.above && 10 * facts.on_diagonal >= 9 * n;
}

template <Field T>
void order_for_lu(Factorization<T>& f, bool diagonal_pivots) {
  f.pivot_threshold = diagonal_pivots ? 0.001 : 1;
  f.rows.order = (diagonal_pivots ? symmetric_ordering : row_ordering)(f.matrix.view());
}

/// Uses the order of the rows that `f` has, unless the pivots that suit it are unstable.
template <Field T>
void run_lu(Factorization<T>& f) {
  constexpr double most_growth = 1e6;
  equilibrate(f);
  for (;;) {
    f.cols.order = f.rows.order;
    auto [lower, upper, cols] = pivoted_lu(arranged(f), f.pivot_threshold);
    const double growth =
        std::max(largest_part<T>(lower.diagonal),
                 largest_part(lower.strict.data.view().first(entry_count(lower.strict))));
    if (growth > most_growth && f.pivot_threshold < 1) {
      order_for_lu(f, false);
      continue;
    }
    for (size_t k = 0; k < cols.size(); ++k) f.cols.order[k] = f.rows.order[cols[k]];
    f.factors = std::make_unique<SparseFactors<T>>(std::move(lower), std::move(upper));
    break;
  }
  if (is_numerically_singular(f)) fail_singular("its condition number is above 1 / epsilon");
}

}  // namespace detail

/// For the triangular matrix that is one half of `a`, with its diagonal or with ones there.
template <Field T>
Factorization<T> factorize_triangle(Matrix<T> a, Half half, bool unit_diagonal) {
  auto f = detail::unarranged(Method::substitution, std::move(a));
  Triangle<T> given{strict_half(f.matrix, half), {}};
  if (!unit_diagonal) given.diagonal = diagonal_of(f.matrix);
  if (std::ranges::find(given.diagonal, T{}) != given.diagonal.end()) {
    fail_singular("it is triangular with a zero on the diagonal");
  }
  Triangle<T> other = identity_triangle<T>(f.order());
  if (half == Half::upper) std::swap(given, other);
  f.factors = std::make_unique<SparseFactors<T>>(std::move(given), std::move(other));
  f.matrix = {};
  return f;
}

template <Field T>
Factorization<T> factorize_cholesky(Matrix<T> a) {
  auto f = detail::unarranged(Method::cholesky, std::move(a));
  detail::run_cholesky(f, survey(f.matrix));
  return f;
}

template <Field T>
Factorization<T> factorize_lu(Matrix<T> a, const Survey& facts) {
  auto f = detail::unarranged(Method::lu, std::move(a));
  detail::order_for_lu(f, detail::suits_diagonal_pivots(facts, f.order()));
  detail::run_lu(f);
  return f;
}

/// By substitution if `a` is triangular, by Cholesky if it is positive definite, and else by LU.
template <Field T>
Factorization<T> factorize(Matrix<T> a) {
  const Survey facts = survey(a);
  if (facts.above == 0 || facts.below == 0) {
    return factorize_triangle(std::move(a), facts.above == 0 ? Half::lower : Half::upper, false);
  }
  if (facts.positive_diagonal && facts.asymmetry <= 64 * epsilon) {
    auto f = detail::unarranged(Method::cholesky, std::move(a));
    try {
      detail::run_cholesky(f, facts);
      return f;
    } catch (const NotPositiveDefiniteError&) {
      a = std::move(f.matrix);
    }
  }
  return factorize_lu(std::move(a), facts);
}

/// Factorises new values with the ordering of `old`, which is Cholesky or LU.
template <Field T>
Factorization<T> refactorize(const Factorization<T>& old, const Matrix<T>& a) {
  if (old.method != Method::cholesky && old.method != Method::lu) {
    fail<ArgumentError>("Expected a complete factorisation");
  }
  auto f = detail::unarranged(old.method, on_pattern_of(old.matrix, a));
  f.rows.order = old.rows.order;
  f.supernodes = old.supernodes;
  f.pivot_threshold = old.pivot_threshold;
  if (f.method == Method::cholesky) {
    detail::run_cholesky(f, survey(f.matrix));
  } else {
    detail::run_lu(f);
  }
  return f;
}

template <Field T>
Factorization<T> factorize_incomplete_lu(Matrix<T> a, double drop_tolerance, size_t fill_factor) {
  auto f = detail::unarranged(Method::incomplete_lu, std::move(a));
  detail::equilibrate(f);
  f.rows.order = f.cols.order = symmetric_ordering(f.matrix.view());
  auto [lower, upper] = incomplete_lu(detail::arranged(f), drop_tolerance, fill_factor);
  f.factors = std::make_unique<SparseFactors<T>>(std::move(lower), std::move(upper));
  f.matrix = {};
  return f;
}

/// Keeps the given order, which makes a better preconditioner than one that reduces fill.
template <Field T>
Factorization<T> factorize_incomplete_cholesky(Matrix<T> a) {
  auto f = detail::unarranged(Method::incomplete_cholesky, std::move(a));
  detail::equilibrate_hermitian(f, survey(f.matrix));
  f.factors = incomplete_cholesky(detail::arranged(f));
  f.matrix = {};
  return f;
}

}  // namespace nonzero::linalg
