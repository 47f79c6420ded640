// Norms of vectors and of rows, and an estimate of an operator's.
#pragma once

#include <vector>

#include "nonzero/linalg/operator.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero::linalg {

/// The p-norm of a vector of `length` whose other elements are zero. p = 0 counts the nonzeros.
template <Field T>
double vector_norm(std::span<const T> values, size_t length, double p) {
  double least = values.size() < length ? 0 : infinity;
  double most = 0;
  double sum = 0;
  const auto for_each_value = [values](auto visit) {
    constexpr size_t values_between_looks = size_t{1} << 16U;
    for (size_t first = 0; first < values.size(); first += values_between_looks) {
      if (first > 0) throw_if_cancelled();
      const size_t count = std::min(values_between_looks, values.size() - first);
      for (const T value : values.subspan(first, count)) visit(value);
    }
  };
  for_each_value([&](T value) {
    const double size = std::abs(value);
    least = std::min(least, size);
    most = std::max(most, size);
    sum += p == 0 ? static_cast<double>(size != 0) : size;
  });
  if (p == 0 || p == 1 || length == 0 || std::isnan(sum)) return sum;
  const double unit = p > 0 ? most : least;
  if (std::isinf(p) || unit == 0 || unit == infinity) return unit;
  const double factor = p == 2 ? unit_scale(unit) : 0;
  sum = 0;
  for_each_value([&](T value) {
    sum += p == 2 ? std::norm(value * factor) : std::pow(std::abs(value) / unit, p);
  });
  return p == 2 ? std::sqrt(sum) / factor : unit * std::pow(sum, 1 / p);
}

/// The p-norm of each row. Assumes no duplicates.
template <Index I, Field T>
Buffer<double> row_norms(CsrView<I, T> a, double p, Allocator& allocator = heap()) {
  Buffer<double> norms(a.rows(), allocator);
  a.partition(4).for_each([&](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      norms[i] = vector_norm(a.data().subspan(row.begin, row.size()), a.cols(), p);
    }
  });
  return norms;
}

/// A lower bound of the 1-norm that is usually exact, from a few products with A and A^H: Hager's
/// ascent over the columns, from that many starts. No column is tried twice.
template <Field T>
double estimate_one_norm(const Operator<T>& a, size_t starts = 3) {
  constexpr size_t most_steps = 5;
  const size_t n = a.shape.cols;
  if (n == 0 || a.shape.rows == 0) return 0;
  const auto one_norm = [](const Vector<T>& x) { return vector_norm(x.view(), x.size(), 1); };
  const auto column = [&](size_t j) {
    Vector<T> x = zeros<T>(n);
    x[j] = 1;
    return a(x);
  };
  double estimate = 0;
  if (n <= most_steps * starts) {
    for (size_t j = 0; j < n; ++j) {
      const double size = one_norm(column(j));
      if (!std::isfinite(size)) return infinity;
      estimate = std::max(estimate, size);
    }
    return estimate;
  }
  Random random(0);
  std::vector<bool> visited(n);
  for (size_t start = 0; start < starts; ++start) {
    const Vector<T> x = start == 1 ? Vector<T>::filled(n, 1) : random.unit_vector<T>(n);
    Vector<T> y = a(x);
    double reached = one_norm(y) / one_norm(x);
    for (size_t step = 0; step < most_steps && std::isfinite(reached); ++step) {
      for (T& value : y) value = phase(value);
      const Vector<T> slopes = a(y, true);
      size_t steepest = n;
      for (size_t j = 0; j < n; ++j) {
        if (visited[j]) continue;
        if (steepest == n || std::abs(slopes[j]) > std::abs(slopes[steepest])) steepest = j;
      }
      visited[steepest] = true;
      y = column(steepest);
      const double before = std::exchange(reached, std::max(one_norm(y), reached));
      if (step > 0 && reached == before) break;
    }
    if (!std::isfinite(reached)) return infinity;
    estimate = std::max(estimate, reached);
  }
  return estimate;
}

}  // namespace nonzero::linalg
