// A factorised matrix, and solving with it.
#pragma once

#include <memory>

#include "nonzero/linalg/direct/factors.hpp"
#include "nonzero/linalg/direct/supernodes.hpp"
#include "nonzero/linalg/operator.hpp"
#include "nonzero/storage/coo.hpp"

namespace nonzero::linalg {

enum class Method : std::uint8_t { substitution, cholesky, lu, incomplete_lu, incomplete_cholesky };

/// How the rows, or the columns, are arranged before factorising.
struct Arrangement {
  Permutation order;
  std::vector<double> scales;  ///< powers of two, by old position
};

/// L U is `matrix`, scaled and permuted by `rows` and `cols`. Solving changes nothing in it, so any
/// number of threads may solve at once.
template <Field T>
struct Factorization {
  Method method{};
  Matrix<T> matrix;
  Arrangement rows;
  Arrangement cols;
  std::unique_ptr<const Factors<T>> factors;
  std::shared_ptr<const Supernodes> supernodes;  ///< for Cholesky
  double pivot_threshold = 1;                    ///< for LU

  [[nodiscard]] size_t order() const { return rows.order.size(); }

  [[nodiscard]] size_t bytes() const {
    return bytes_of(matrix) + factors->bytes() +
           2 * order() * (sizeof(std::int32_t) + sizeof(double));
  }

  /// The first half of a solve. For Cholesky this is G^-1 b, where A = G G^H.
  void forward(const Vector<T>& b, Vector<T>& middle, bool adjoint) const {
    const auto& [from, scales] = adjoint ? cols : rows;
    for (size_t k = 0; k < from.size(); ++k) middle[k] = b[from[k]] * scales[from[k]];
    factors->solve(adjoint ? Half::upper : Half::lower, adjoint, middle.data());
  }

  /// The second half, which overwrites `middle`.
  void backward(Vector<T>& middle, Vector<T>& x, bool adjoint) const {
    factors->solve(adjoint ? Half::lower : Half::upper, adjoint, middle.data());
    const auto& [to, scales] = adjoint ? rows : cols;
    for (size_t k = 0; k < to.size(); ++k) x[to[k]] = middle[k] * scales[to[k]];
  }

  /// x = A^-1 b or A^-H b, by the factors alone.
  void substitute(const Vector<T>& b, Vector<T>& x, bool adjoint) const {
    Vector<T> middle(order());
    forward(b, middle, adjoint);
    backward(middle, x, adjoint);
  }

  /// The same, refined for as long as the residual asks for it and that helps.
  void solve(const Vector<T>& b, Vector<T>& x, bool adjoint) const {
    substitute(b, x, adjoint);
    if (method != Method::cholesky && method != Method::lu) return;
    Vector<T> residual(order());
    double error = backward_error(b, x, adjoint, residual);
    for (int step = 0; step < 8 && error > 4 * epsilon; ++step) {
      throw_if_cancelled();
      Vector<T> better(order());
      substitute(residual, better, adjoint);
      mix(better, 1, x, 1);
      const double before = std::exchange(error, backward_error(b, better, adjoint, residual));
      if (error < before) std::ranges::copy(better, x.begin());
      if (!(error < before / 2)) break;
    }
  }

  /// A^-1. It borrows this object.
  [[nodiscard]] Operator<T> inverse() const {
    return {{order(), order()},
            [this](const Vector<T>& b, Vector<T>& x, bool adjoint) { solve(b, x, adjoint); }};
  }

  /// For Cholesky: G^-1, where A = G G^H. It borrows this object.
  [[nodiscard]] Operator<T> inverse_root() const {
    return {{order(), order()}, [this](const Vector<T>& b, Vector<T>& x, bool adjoint) {
              if (!adjoint) return forward(b, x, false);
              Vector<T> middle = copy_of(b);
              backward(middle, x, false);
            }};
  }

  [[nodiscard]] double log_abs_determinant() const {
    const std::vector<T> lower = factors->diagonal(Half::lower);
    const std::vector<T> upper = factors->diagonal(Half::upper);
    double sum = 0;
    double exponent = 0;
    for (size_t k = 0; k < order(); ++k) {
      sum += std::log(std::abs(lower[k])) + std::log(std::abs(upper[k]));
      exponent += std::logb(rows.scales[k]) + std::logb(cols.scales[k]);
    }
    return sum - exponent * std::log(2.0);
  }

  /// A factor of the permuted matrix without its scaling. L has a unit diagonal, except for
  /// Cholesky, where U = L^H.
  [[nodiscard]] Coo<std::int32_t, T> triangle(Half half, Allocator& allocator) const {
    const std::vector<T> lower = factors->diagonal(Half::lower);
    // Column k of L is multiplied, and row k of U divided, by moved(k).
    const auto moved = [&](size_t k) {
      return method == Method::cholesky ? T{1} : rows.scales[rows.order[k]] / lower[k];
    };
    size_t count = order();
    factors->for_each_entry(half, [&](size_t, size_t, T x) { count += is_zero(x) ? 0 : 1; });
    auto result = Coo<std::int32_t, T>::allocate({order(), order()}, count, allocator);
    count = 0;
    const auto add = [&](size_t i, size_t j, T value) {
      if (is_zero(value)) return;
      value = half == Half::lower ? value * moved(j) / rows.scales[rows.order[i]]
                                  : value / moved(i) / cols.scales[cols.order[j]];
      const bool unit = half == Half::lower && i == j && method != Method::cholesky;
      result.set(count++, i, j, unit ? T{1} : value);
    };
    for (size_t k = 0; const T value : factors->diagonal(half)) {
      add(k, k, value);
      ++k;
    }
    factors->for_each_entry(half, add);
    return result;
  }

 private:
  /// Stores b - A x, and returns its largest element relative to what its row could add up to.
  double backward_error(const Vector<T>& b, const Vector<T>& x, bool adjoint,
                        Vector<T>& residual) const {
    const size_t n = order();
    const double size = largest_part(x.view());
    if (size == infinity) return std::numeric_limits<double>::quiet_NaN();
    std::ranges::copy(b, residual.begin());
    auto weights = Buffer<double>::filled(n, 0);
    for (size_t i = 0; i < n; ++i) {
      if (adjoint) {
        for_each_in_row(matrix, i, [&](size_t j, T a) {
          residual[j] -= multiply(conjugate(a), x[i]);
          weights[j] += magnitude(a);
        });
      } else {
        T sum{};
        double weight = 0;
        for_each_in_row(matrix, i, [&](size_t j, T a) {
          sum = multiply_add(sum, a, x[j]);
          weight += magnitude(a);
        });
        residual[i] -= sum;
        weights[i] = weight;
      }
    }
    double error = 0;
    for (size_t i = 0; i < n; ++i) {
      const double bound = weights[i] * size + magnitude(b[i]);
      if (magnitude(residual[i]) > error * bound) error = magnitude(residual[i]) / bound;
    }
    return error;
  }
};

}  // namespace nonzero::linalg
