// Factors that are stored entry by entry: those that hardly fill, and incomplete ones.
#pragma once

#include "nonzero/core/simd.hpp"
#include "nonzero/linalg/direct/factors.hpp"

namespace nonzero::linalg {

template <Field T>
struct Triangle {
  Matrix<T> strict;           ///< the entries off the diagonal, in any order within a row
  std::vector<T> diagonal{};  ///< empty if it is all ones
  bool by_columns = false;    ///< `strict` holds the transpose
};

/// The part of `a` on one side of the diagonal.
template <Field T>
Matrix<T> strict_half(const Matrix<T>& a, Half half) {
  return collect_rows<T>(a.shape.rows, [&](const auto& add) {
    for_each_position(a.view(), [&](Node i, Node j, Node k) {
      if (half == Half::lower ? j < i : j > i) add(i, j, a.data[k]);
    });
  });
}

template <Field T>
Triangle<T> identity_triangle(size_t n) {
  return {build_matrix<T>(n, 0, [](size_t, const auto&) {})};
}

/// A Matrix that is written row by row, and grows as it needs to.
template <Field T>
class GrowingMatrix {
 public:
  GrowingMatrix(size_t n, size_t room) : matrix(Matrix<T>::allocate({n, n}, room, heap())) {}

  /// Makes room for that many calls of add().
  void reserve(size_t more) {
    if (count_ + more > matrix.data.size()) resize(count_ + count_ / 2 + more);
  }

  NONZERO_INLINE void add(Node j, T value) {
    matrix.indices[count_] = j;
    matrix.data[count_++] = value;
  }

  void end_row(size_t i) { matrix.indptr[i + 1] = static_cast<Node>(count_); }

  [[nodiscard]] size_t count() const { return count_; }

  Matrix<T> finish() {
    if (count_ + count_ / 8 < matrix.data.size()) resize(count_);
    return std::move(matrix);
  }

  Matrix<T> matrix;

 private:
  NONZERO_NOINLINE void resize(size_t room) {
    if (room > static_cast<size_t>(std::numeric_limits<Node>::max())) {
      fail<TooLargeError>("The factors would have about 2^31 entries. Use an iterative solver");
    }
    Buffer<Node> indices(room);
    Buffer<T> data(room);
    constexpr size_t between_checks = size_t{1} << 18U;
    for (size_t first = 0; first < count_; first += between_checks) {
      throw_if_cancelled();
      const size_t length = std::min(between_checks, count_ - first);
      std::copy_n(&matrix.indices[first], length, &indices[first]);
      std::copy_n(&matrix.data[first], length, &data[first]);
    }
    matrix.indices = std::move(indices);
    matrix.data = std::move(data);
  }

  size_t count_ = 0;
};

namespace detail {

/// For rows of X that are Width wide: row i -= A[i, :] X or, to scatter, X -= A[i, :]^T row i.
template <size_t Width, Field T>
NONZERO_INLINE void subtract_row(const Matrix<T>& a, size_t i, bool scatter, T* x) {
  std::array<T, Width> own;
  std::copy_n(x + i * Width, Width, own.data());
  if (scatter) {
    for_each_in_row(a, i, [&](size_t j, T value) NONZERO_INLINE_LAMBDA {
      for (size_t c = 0; c < Width; ++c) x[j * Width + c] -= multiply(value, own[c]);
    });
    return;
  }
  for_each_in_row(a, i, [&](size_t j, T value) NONZERO_INLINE_LAMBDA {
    for (size_t c = 0; c < Width; ++c) own[c] -= multiply(value, x[j * Width + c]);
  });
  std::copy_n(own.data(), Width, x + i * Width);
}

template <size_t Width, Field T>
NONZERO_NOINLINE void substitute(const Triangle<T>& t, bool downwards, bool scatter, T* x) {
  constexpr size_t rows_between_looks = 1 << 16U;
  const size_t n = t.strict.shape.rows;
  const T* diagonal = t.diagonal.empty() ? nullptr : t.diagonal.data();
  if (diagonal == nullptr && entry_count(t.strict) == 0) return;
  for (size_t first = 0; first < n; first += rows_between_looks) {
    throw_if_cancelled();
    with_simd<!Complex<T>>([=, &t](auto) NONZERO_INLINE_LAMBDA {
      for (size_t step = first; step < std::min(n, first + rows_between_looks); ++step) {
        const size_t i = downwards ? step : n - 1 - step;
        if (!scatter) subtract_row<Width>(t.strict, i, false, x);
        for (size_t c = 0; diagonal != nullptr && c < Width; ++c) x[i * Width + c] /= diagonal[i];
        if (scatter) subtract_row<Width>(t.strict, i, true, x);
      }
    });
  }
}

}  // namespace detail

/// The product of a lower and an upper triangle, of which at most one has a diagonal.
template <Field T>
class SparseFactors : public Factors<T> {
 public:
  /// The rows and the columns are in their given order, until the caller says otherwise.
  SparseFactors(Triangle<T> lower, Triangle<T> upper)
      : lower_(std::move(lower)), upper_(std::move(upper)) {
    this->rows = this->cols = identity_permutation(lower_.strict.shape.rows);
  }

  void solve(T* x, size_t width, bool transposed) const override {
    for (const bool first : {true, false}) {
      const Triangle<T>& t = first != transposed ? lower_ : upper_;
      visit_block_width<T>(width, [&](auto constant) {
        detail::substitute<constant()>(t, first, t.by_columns != transposed, x);
      });
    }
  }

  [[nodiscard]] Pivots<T> pivots() const override {
    const std::vector<T>& diagonal = lower_.diagonal.empty() ? upper_.diagonal : lower_.diagonal;
    return {diagonal.empty() ? std::vector<T>(this->order(), T{1}) : diagonal};
  }

  void for_each_entry(Half half, typename Factors<T>::Visitor visit) const override {
    const Triangle<T>& t = triangle(half);
    for_each_position(t.strict.view(), [&](Node i, Node j, Node k) {
      T value = t.strict.data[k];
      if (!t.diagonal.empty()) value /= t.diagonal[std::min(i, j)];
      if (!is_zero(value)) visit(t.by_columns ? j : i, t.by_columns ? i : j, value);
    });
  }

  [[nodiscard]] size_t bytes() const override {
    return bytes_of(lower_.strict) + bytes_of(upper_.strict) +
           this->order() * (sizeof(T) + 2 * sizeof(Node));
  }

  [[nodiscard]] const Triangle<T>& triangle(Half half) const {
    return half == Half::lower ? lower_ : upper_;
  }

 private:
  Triangle<T> lower_;
  Triangle<T> upper_;
};

}  // namespace nonzero::linalg
