// Small dense matrices: the projections of a large problem onto a few vectors.
#pragma once

#include <vector>

#include "nonzero/core/machine.hpp"
#include "nonzero/linalg/field.hpp"

namespace nonzero::linalg {

/// Column-major, and zero at first.
template <Field T>
class Dense {
 public:
  Dense() = default;
  Dense(size_t rows, size_t cols) : rows_(rows), cols_(cols) {
    require_memory(saturating_product(rows, cols), sizeof(T));
    cells_.resize(rows * cols);
  }

  [[nodiscard]] size_t rows() const { return rows_; }
  [[nodiscard]] size_t cols() const { return cols_; }
  T& operator()(size_t i, size_t j) { return cells_[j * rows_ + i]; }
  const T& operator()(size_t i, size_t j) const { return cells_[j * rows_ + i]; }
  [[nodiscard]] std::span<T> cells() { return cells_; }
  [[nodiscard]] std::span<const T> cells() const { return cells_; }
  [[nodiscard]] std::span<T> column(size_t j) { return cells().subspan(j * rows_, rows_); }

  /// The top left corner, padded with zeros where it is larger than this matrix.
  [[nodiscard]] Dense corner(size_t rows, size_t cols) const {
    Dense result(rows, cols);
    for (size_t j = 0; j < std::min(cols, cols_); ++j) {
      for (size_t i = 0; i < std::min(rows, rows_); ++i) result(i, j) = (*this)(i, j);
    }
    return result;
  }

  [[nodiscard]] Dense columns_at(std::span<const size_t> chosen) const {
    Dense result(rows_, chosen.size());
    for (size_t j = 0; j < chosen.size(); ++j) {
      for (size_t i = 0; i < rows_; ++i) result(i, j) = (*this)(i, chosen[j]);
    }
    return result;
  }

 private:
  size_t rows_ = 0;
  size_t cols_ = 0;
  std::vector<T> cells_;
};

/// x = R^-1 x, for the upper triangle R of the top left corner of `r` that is as large as x.
template <Field T>
void solve_upper(const Dense<T>& r, std::span<T> x) {
  for (size_t j = x.size(); j-- > 0;) {
    x[j] /= r(j, j);
    for (size_t i = 0; i < j; ++i) x[i] -= multiply(r(i, j), x[j]);
  }
}

/// A plane rotation.
template <Field T>
struct Givens {
  double cosine = 1;
  T sine{};

  /// The one that turns b into zero against a.
  static Givens zeroing(T a, T b) {
    if (is_zero(b)) return {};
    const double length = std::hypot(std::abs(a), std::abs(b));
    return {std::abs(a) / length, phase(a) * conjugate(b) / length};
  }

  void operator()(T& a, T& b) const {
    const T first = cosine * a + multiply(sine, b);
    b = cosine * b - multiply(conjugate(sine), a);
    a = first;
  }

  /// What the two columns of a matrix undergo when it is multiplied by the inverse from the right.
  [[nodiscard]] Givens for_columns() const { return {cosine, conjugate(sine)}; }
};

// The decompositions are defined in backend/dense.hpp. They throw NoConvergenceError.

template <Field T>
struct Decomposition {
  std::vector<double> values;
  Dense<T> vectors;
};

/// Of the Hermitian matrix with this lower triangle. The values ascend.
template <Field T>
Decomposition<T> hermitian_eigen(const Dense<T>& a);

template <Field T>
struct SingularDecomposition {
  Dense<T> left;
  std::vector<double> values;
  Dense<T> right;
};

/// Of a square matrix. The values descend.
template <Field T>
SingularDecomposition<T> singular_decomposition(const Dense<T>& a);

/// A = vectors triangle vectors^H.
template <Field T>
struct Schur {
  Dense<T> triangle;
  Dense<T> vectors;
};

template <Complex T>
Schur<T> schur_decomposition(const Dense<T>& a);

}  // namespace nonzero::linalg
