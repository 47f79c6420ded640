// What a caller can read from a factorisation: its factors in the units of the matrix, its
// permutations, its determinant and its inertia.
#pragma once

#include "nonzero/linalg/direct/factorization.hpp"
#include "nonzero/storage/coo.hpp"

namespace nonzero::linalg {

/// The matrices that are shown: L L^H for Cholesky, L D L^H for LDL^H, and otherwise L U.
enum class Part : std::uint8_t { lower, upper, pivots };

namespace detail {

/// Where each pivot is shown. The analysis rearranges a given order without changing its
/// arithmetic, and this undoes that, unless pivoting has departed from the order.
template <Field T>
Permutation shown_places(const Factorization<T>& f) {
  if (f.options.ordering.method != Ordering::given) return identity_permutation(f.order());
  const Permutation places =
      Submatrix::renamed(f.factors->cols, inverse_of(f.options.ordering.given));
  bool holds = true;
  for (const Half half : {Half::lower, Half::upper}) {
    f.factors->for_each_entry(
        half, [&](size_t i, size_t j, T) { holds = holds && (i < j) == (places[i] < places[j]); });
  }
  for (const auto& pair : f.factors->pivots().pairs)
    holds = holds && places[pair.first] + 1 == places[pair.first + 1];
  return holds ? places : identity_permutation(f.order());
}

/// Visits the nonzero entries of a part, by the positions of the factors.
template <Field T>
void for_each_shown(const Factorization<T>& f, Part part, typename Factors<T>::Visitor visit) {
  const Pivots<T> pivots = f.factors->pivots();
  const auto row_scale = [&](size_t k) { return f.scaling().rows[f.factors->rows[k]]; };
  const auto col_scale = [&](size_t k) { return f.scaling().cols[f.factors->cols[k]]; };
  const auto add = [&](size_t i, size_t j, T value) {
    if (part == Part::lower) {
      const bool is_root = f.method == Method::cholesky;
      value *= (is_root ? std::sqrt(std::real(pivots.diagonal[j])) : row_scale(j)) / row_scale(i);
    } else {
      if (part == Part::upper) value = multiply(value, pivots.diagonal[i]);
      value = value / row_scale(i) / col_scale(j);
    }
    if (!is_zero(value)) visit(i, j, value);
  };
  for (size_t k = 0; k < f.order(); ++k)
    add(k, k, part == Part::pivots ? pivots.diagonal[k] : T{1});
  if (part != Part::pivots)
    return f.factors->for_each_entry(part == Part::lower ? Half::lower : Half::upper, add);
  for (const auto& [first, below, above] : pivots.pairs) {
    add(first + 1, first, below);
    add(first, first + 1, above);
  }
}

template <Field T>
size_t count_shown(const Factorization<T>& f, Part part) {
  size_t count = 0;
  for_each_shown(f, part, [&](size_t, size_t, T) { ++count; });
  return count;
}

}  // namespace detail

/// The nonzero entries of L, and of U or D if the method has one.
template <Field T>
size_t factor_entries(const Factorization<T>& f) {
  const size_t lower = detail::count_shown(f, Part::lower);
  if (f.method == Method::cholesky || f.method == Method::incomplete_cholesky) return lower;
  return lower + detail::count_shown(f, f.method == Method::ldl ? Part::pivots : Part::upper);
}

/// A factor of the permuted matrix. L has ones on its diagonal, except for Cholesky.
template <Field T>
Coo<std::int32_t, T> factor_part(const Factorization<T>& f, Part part,
                                 Allocator& allocator = heap()) {
  const Permutation places = detail::shown_places(f);
  auto result = Coo<std::int32_t, T>::allocate({f.order(), f.order()}, detail::count_shown(f, part),
                                               allocator);
  size_t count = 0;
  detail::for_each_shown(f, part, [&](size_t i, size_t j, T value) {
    result.set(count++, places[i], places[j], value);
  });
  return result;
}

/// For each row of the factors that row of the matrix, or the same for the columns.
template <Field T>
Permutation factor_order(const Factorization<T>& f, bool of_columns) {
  return Submatrix::renamed(inverse_of(detail::shown_places(f)),
                            of_columns ? f.factors->cols : f.factors->rows);
}

template <Field T>
double log_abs_determinant(const Factorization<T>& f) {
  const Pivots<T> pivots = f.factors->pivots();
  double sum = 0;
  pivots.for_each_block(
      [&](size_t k) { sum += std::log(std::abs(pivots.diagonal[k])); },
      [&](const auto& pair) { sum += std::log(std::abs(pivots.determinant(pair))); });
  double exponent = 0;
  for (size_t k = 0; k < f.order(); ++k)
    exponent += std::logb(f.scaling().rows[k]) + std::logb(f.scaling().cols[k]);
  return sum - exponent * std::log(2.0);
}

/// How many eigenvalues of a Hermitian matrix are negative, which D shares with it (Sylvester).
template <Field T>
size_t negative_eigenvalues(const Factorization<T>& f) {
  const Pivots<T> pivots = f.factors->pivots();
  const auto is_negative = [&](size_t k) -> size_t {
    return std::real(pivots.diagonal[k]) < 0 ? 1 : 0;
  };
  size_t count = 0;
  pivots.for_each_block(
      [&](size_t k) { count += is_negative(k); },
      [&](const auto& pair) {
        count += std::real(pivots.determinant(pair)) < 0 ? 1 : 2 * is_negative(pair.first);
      });
  return count;
}

}  // namespace nonzero::linalg
