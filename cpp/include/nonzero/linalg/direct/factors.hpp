// A matrix as the product of a lower and an upper triangle.
#pragma once

#include "nonzero/core/product.hpp"
#include "nonzero/linalg/direct/matrix.hpp"

namespace nonzero::linalg {

enum class Half : std::uint8_t { lower, upper };

template <Field T>
class Factors {
 public:
  Factors() = default;
  Factors(const Factors&) = delete;
  Factors& operator=(const Factors&) = delete;
  virtual ~Factors() = default;

  /// x = F^-1 x, or F^-H x, for one of the factors.
  virtual void solve(Half half, bool adjoint, T* x) const = 0;

  /// The diagonal of one of the factors.
  [[nodiscard]] virtual std::vector<T> diagonal(Half half) const = 0;

  /// Visits its other entries, as (row, column, value).
  virtual void for_each_entry(Half half, FunctionRef<void(size_t, size_t, T)> visit) const = 0;

  [[nodiscard]] virtual size_t bytes() const = 0;
};

template <Field T>
struct Triangle {
  Matrix<T> strict;         ///< the entries off the diagonal, in any order within a row
  std::vector<T> diagonal;  ///< empty if it is all ones
};

/// The part of `a` on one side of the diagonal.
template <Field T>
Matrix<T> strict_half(const Matrix<T>& a, Half half) {
  const auto visit_row = [&](size_t i, const auto& add) {
    for_each_in_row(a, i, [&](size_t j, T value) {
      if (half == Half::lower ? j < i : j > i) add(j, value);
    });
  };
  size_t count = 0;
  for (size_t i = 0; i < a.shape.rows; ++i) visit_row(i, [&](size_t, T) { ++count; });
  return build_matrix<T>(a.shape.rows, count, visit_row);
}

template <Field T>
Triangle<T> identity_triangle(size_t n) {
  return {build_matrix<T>(n, 0, [](size_t, const auto&) {}), {}};
}

template <Field T>
class SparseFactors final : public Factors<T> {
 public:
  SparseFactors(Triangle<T> lower, Triangle<T> upper)
      : lower_(std::move(lower)), upper_(std::move(upper)) {}

  void solve(Half half, bool adjoint, T* x) const override {
    const auto& [strict, diagonal] = triangle(half);
    const size_t n = strict.shape.rows;
    const bool unit = diagonal.empty();
    const bool downwards = (half == Half::lower) != adjoint;
    for (size_t step = 0; step < n; ++step) {
      const size_t i = downwards ? step : n - 1 - step;
      T rest = x[i];
      if (!adjoint) for_each_in_row(strict, i, [&](size_t j, T a) { rest -= multiply(a, x[j]); });
      if (!unit) rest /= conjugate_if(adjoint, diagonal[i]);
      x[i] = rest;
      if (!adjoint) continue;
      for_each_in_row(strict, i, [&](size_t j, T a) { x[j] -= multiply(conjugate(a), rest); });
    }
  }

  [[nodiscard]] std::vector<T> diagonal(Half half) const override {
    const auto& [strict, diagonal] = triangle(half);
    return diagonal.empty() ? std::vector<T>(strict.shape.rows, T{1}) : diagonal;
  }

  void for_each_entry(Half half, FunctionRef<void(size_t, size_t, T)> visit) const override {
    const Matrix<T>& strict = triangle(half).strict;
    for (size_t i = 0; i < strict.shape.rows; ++i) {
      for_each_in_row(strict, i, [&](size_t j, T value) { visit(i, j, value); });
    }
  }

  [[nodiscard]] size_t bytes() const override {
    return bytes_of(lower_.strict) + bytes_of(upper_.strict) +
           (lower_.diagonal.size() + upper_.diagonal.size()) * sizeof(T);
  }

 private:
  [[nodiscard]] const Triangle<T>& triangle(Half half) const {
    return half == Half::lower ? lower_ : upper_;
  }

  Triangle<T> lower_;
  Triangle<T> upper_;
};

[[noreturn]] inline void fail_singular(const char* reason) {
  fail<SingularError>("Expected a regular matrix, received a singular one: ", reason,
                      ". lsqr() finds a least-squares solution");
}

[[noreturn]] inline void fail_not_positive_definite(const char* reason) {
  fail<NotPositiveDefiniteError>("Expected a Hermitian positive definite matrix, but ", reason,
                                 ". splu() and spilu() take other matrices");
}

// The rest is defined in backend/.

/// An order of the rows and columns that keeps the factors of A + A^T sparse: AMD.
Permutation symmetric_ordering(const Pattern& a);

/// An order of the rows that keeps the factors sparse whichever columns are the pivots: COLAMD.
Permutation row_ordering(const Pattern& a);

template <Field T>
struct PivotedFactors {
  Triangle<T> lower;
  Triangle<T> upper;
  Permutation cols;
};

/// A[:, cols] = L U. The rows of `a` need not be sorted, and none may be empty. A diagonal entry
/// stays the pivot if it is at least `threshold` times the largest in its row. Throws
/// SingularError.
template <Field T>
PivotedFactors<T> pivoted_lu(const Matrix<T>& a, double threshold);

/// A is about L U, by ILUT without pivoting.
template <Field T>
std::pair<Triangle<T>, Triangle<T>> incomplete_lu(const Matrix<T>& a, double drop_tolerance,
                                                  size_t fill_factor);

}  // namespace nonzero::linalg
