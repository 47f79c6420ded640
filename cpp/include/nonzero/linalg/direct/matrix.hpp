// The private, checked copy of a square matrix that a factorisation works on. The code in this
// folder, and Eigen, trust its indices.
#pragma once

#include <numeric>
#include <vector>

#include "nonzero/linalg/field.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero::linalg {

/// Canonical, unless a function says otherwise.
template <Field T>
using Matrix = Csr<std::int32_t, T>;

using Pattern = CsrPattern<std::int32_t>;

/// For each new position, the old one.
using Permutation = std::vector<std::int32_t>;

inline Permutation identity_permutation(size_t n) {
  Permutation order(n);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

inline Permutation inverse_of(const Permutation& order) {
  Permutation inverse(order.size());
  for (size_t k = 0; k < order.size(); ++k) inverse[order[k]] = static_cast<std::int32_t>(k);
  return inverse;
}

/// Calls visit(j, value) for the entries of row i.
template <Field T, class Visit>
NONZERO_INLINE void for_each_in_row(const Matrix<T>& a, size_t i, const Visit& visit) {
  for (auto k = a.indptr[i], end = a.indptr[i + 1]; k < end; ++k) {
    visit(static_cast<size_t>(a.indices[k]), a.data[k]);
  }
}

/// The n x n matrix whose row i has the entries that write_row(i, add) passes to add(j, value), in
/// that order. They must be at most `room` in all.
template <Field T, class WriteRow>
Matrix<T> build_matrix(size_t n, size_t room, const WriteRow& write_row) {
  auto result = Matrix<T>::allocate({n, n}, room, heap());
  size_t count = 0;
  for (size_t i = 0; i < n; ++i) {
    throw_if_cancelled_at(i);
    write_row(i, [&](size_t j, T value) {
      if (count == room) fail_operand_changed();
      result.indices[count] = static_cast<std::int32_t>(j);
      result.data[count++] = value;
    });
    result.indptr[i + 1] = static_cast<std::int32_t>(count);
  }
  return result;
}

template <Field T>
size_t entry_count(const Matrix<T>& a) {
  return static_cast<size_t>(a.indptr[a.shape.rows]);
}

template <Field T>
size_t bytes_of(const Matrix<T>& a) {
  return (a.indptr.size() + a.indices.size()) * sizeof(std::int32_t) + a.data.size() * sizeof(T);
}

/// Throws unless `a` is square, canonical and finite.
template <Field T>
Matrix<T> checked_copy(CsrView<std::int32_t, T> a, bool keep_zeros) {
  require_length("a row of the square A", a.cols(), a.rows());
  return build_matrix<T>(a.rows(), a.nnz(), [&](size_t i, const auto& add) {
    const Range row = a.row(i);
    for (size_t k = row.begin, least = 0; k < row.end; ++k) {
      const size_t j = a.column(k);
      const T value = a.value(k);
      if (j < least) {
        fail<StructureError>("Expected the indices of row ", i, " to ascend. Call checkFormat() ",
                             "after editing an index array");
      }
      if (!is_finite(value)) fail_not_finite("A");
      least = j + 1;
      if (keep_zeros || !is_zero(value)) add(j, value);
    }
  });
}

template <Field T>
std::vector<T> diagonal_of(const Matrix<T>& a) {
  std::vector<T> diagonal(a.shape.rows);
  for (size_t i = 0; i < diagonal.size(); ++i) {
    for_each_in_row(a, i, [&](size_t j, T value) {
      if (j == i) diagonal[i] = value;
    });
  }
  return diagonal;
}

/// The values of `a` on the pattern of `like`. Throws StructureError if a nonzero lies outside it.
template <Field T>
Matrix<T> on_pattern_of(const Matrix<T>& like, const Matrix<T>& a) {
  require_length("a row of the new matrix", a.shape.rows, like.shape.rows);
  return build_matrix<T>(a.shape.rows, entry_count(like), [&](size_t i, const auto& add) {
    auto next = a.indptr[i];
    for_each_in_row(like, i, [&](size_t j, T) {
      const bool given = next < a.indptr[i + 1] && static_cast<size_t>(a.indices[next]) == j;
      add(j, given ? a.data[next++] : T{});
    });
    if (next == a.indptr[i + 1]) return;
    fail<StructureError>("Expected the pattern that was factorised, found a new entry at (", i,
                         ", ", a.indices[next], "). Factorise this matrix afresh");
  });
}

}  // namespace nonzero::linalg
