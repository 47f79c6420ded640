// Schur forms of small matrices, ordered by what a search wants.
#pragma once

#include "nonzero/linalg/spectral/search.hpp"

namespace nonzero::linalg {

template <Field T>
std::vector<Complex128> eigenvalues_of(const Schur<T>& schur) {
  std::vector<Complex128> values(schur.triangle.rows());
  for (size_t k = 0; k < values.size(); ++k) values[k] = schur.triangle(k, k);
  return values;
}

/// Exchanges eigenvalues k and k + 1.
template <Field T>
void swap_with_next(Schur<T>& schur, size_t k) {
  Dense<T>& t = schur.triangle;
  const T upper = t(k, k);
  const T lower = t(k + 1, k + 1);
  const auto rows = Givens<T>::zeroing(t(k, k + 1), lower - upper);
  const auto columns = rows.for_columns();
  for (size_t j = k + 2; j < t.cols(); ++j) rows(t(k, j), t(k + 1, j));
  for (size_t i = 0; i < k; ++i) columns(t(i, k), t(i, k + 1));
  for (size_t i = 0; i < t.rows(); ++i) columns(schur.vectors(i, k), schur.vectors(i, k + 1));
  t(k, k) = lower;
  t(k + 1, k + 1) = upper;
}

/// With the best eigenvalue first. A real `a` must be Hermitian; of a Hermitian one only the lower
/// triangle is read.
template <Field T>
Schur<T> ranked_schur(const Dense<T>& a, bool hermitian, const Search& search) {
  if constexpr (Complex<T>) {
    if (!hermitian) {
      Schur<T> schur = schur_decomposition(a);
      const auto score = [&](size_t k) { return search.score(schur.triangle(k, k)); };
      for (size_t next = 1; next < a.rows(); ++next) {
        throw_if_cancelled();
        for (size_t k = next; k > 0 && score(k) > score(k - 1); --k) swap_with_next(schur, k - 1);
      }
      return schur;
    }
  }
  const auto [values, vectors] = hermitian_eigen(a);
  const auto order = search.ranking(std::vector<Complex128>(values.begin(), values.end()));
  Schur<T> schur{Dense<T>(a.rows(), a.rows()), vectors.columns_at(order)};
  for (size_t k = 0; k < order.size(); ++k) schur.triangle(k, k) = values[order[k]];
  return schur;
}

/// The eigenvectors, not normalised. Copies of an eigenvalue get independent ones if there are any.
/// scales[k] is the size of the terms whose rounding errors column k has.
template <Field T>
Dense<T> eigenvectors_of(const Schur<T>& schur, std::span<const double> scales) {
  const Dense<T>& t = schur.triangle;
  const size_t n = t.rows();
  Dense<T> vectors(n, n);
  for (size_t k = 0; k < n; ++k) {
    throw_if_cancelled();
    const double noise = std::max(32 * epsilon * scales[k], 1e-300);
    std::vector<T> y(k + 1);
    y[k] = 1;
    for (size_t j = k + 1; j-- > 0;) {
      if (j < k) {
        const T gap = t(k, k) - t(j, j);
        const bool repeated = magnitude(gap) < 32 * noise && magnitude(y[j]) < 32 * noise;
        y[j] = repeated ? T{} : y[j] / (magnitude(gap) < noise ? T{noise} : gap);
      }
      if (const double size = magnitude(y[j]); size > 1e50) {
        for (T& value : y) value /= size;
      }
      for (size_t i = 0; i < j; ++i) y[i] += multiply(t(i, j), y[j]);
    }
    for (size_t j = 0; j <= k; ++j) {
      for (size_t i = 0; i < n; ++i) vectors(i, k) += multiply(schur.vectors(i, j), y[j]);
    }
  }
  return vectors;
}

}  // namespace nonzero::linalg
