// The private, checked copy of a square matrix that a factorisation works on. The code in this
// folder trusts its indices.
#pragma once

#include <numeric>
#include <vector>

#include "nonzero/graph/graph.hpp"
#include "nonzero/linalg/field.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero::linalg {

using graph::no_node;
using graph::Node;

/// Canonical, unless a function says otherwise.
template <Field T>
using Matrix = Csr<std::int32_t, T>;

using Pattern = CsrPattern<std::int32_t>;

/// A rearranged part of a Matrix. In place of each value it has the position of that in the Matrix,
/// so it serves for new values too.
using Sources = Csr<std::int32_t, std::int32_t>;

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
template <Value T, class Visit>
NONZERO_INLINE void for_each_in_row(const Csr<std::int32_t, T>& a, size_t i, const Visit& visit) {
  const std::int32_t* indices = a.indices.data();
  const T* data = a.data.data();
  for (auto k = a.indptr[i], end = a.indptr[i + 1]; k < end; ++k) {
    visit(static_cast<size_t>(indices[k]), data[k]);
  }
}

/// Calls visit(i, j, k) for each entry, where k is its position.
template <class Visit>
NONZERO_INLINE void for_each_position(const Pattern& a, const Visit& visit) {
  const Node* starts = a.indptr().data();
  const Node* indices = a.indices().data();
  graph::Pacer pacer;
  for (Node i = 0, n = static_cast<Node>(a.rows()); i < n; ++i) {
    const Node end = starts[i + 1];
    for (Node k = starts[i]; k < end; ++k) visit(i, indices[k], k);
    pacer.step(4 * static_cast<size_t>(end - starts[i]));
  }
}

/// The n x n array of the entries that list(add) passes to add(i, j, value), which it does twice.
/// They keep their order within a row.
template <Value T, class List>
Csr<std::int32_t, T> collect_rows(size_t n, const List& list) {
  auto next = Buffer<size_t>::filled(n + 1, 0);
  list([&](size_t i, size_t, T) NONZERO_INLINE_LAMBDA { ++next[i + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  if (next[n] > static_cast<size_t>(std::numeric_limits<Node>::max())) {
    fail<TooLargeError>("Expected a factor of under 2^31 entries, found ", next[n]);
  }
  auto result = Csr<std::int32_t, T>::allocate({n, n}, next[n], heap());
  std::ranges::copy(next, result.indptr.begin());
  list([&](size_t i, size_t j, T value) NONZERO_INLINE_LAMBDA {
    result.indices[next[i]] = static_cast<Node>(j);
    result.data[next[i]++] = value;
  });
  return result;
}

/// Row j of the result is row rows[j] of `a`.
inline Sources with_rows(const Pattern& a, const Permutation& rows) {
  const Permutation places = inverse_of(rows);
  return collect_rows<Node>(a.rows(), [&](const auto& add) {
    for_each_position(a, [&](Node i, Node j, Node k) { add(places[i], j, k); });
  });
}

template <Field T>
NONZERO_NOINLINE Matrix<T> transposed(const Matrix<T>& a) {
  return collect_rows<T>(a.shape.rows, [&](const auto& add) {
    for_each_position(a.view(), [&](Node i, Node j, Node k) { add(j, i, a.data[k]); });
  });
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

template <Value T>
size_t entry_count(const Csr<std::int32_t, T>& a) {
  return static_cast<size_t>(a.indptr[a.shape.rows]);
}

template <Value T>
size_t bytes_of(const Csr<std::int32_t, T>& a) {
  return (a.indptr.size() + a.indices.size()) * sizeof(std::int32_t) + a.data.size() * sizeof(T);
}

/// Calls visit(j, value) for the entries of row i of a caller's array. Throws unless they ascend
/// and are finite.
template <Field T, class Visit>
NONZERO_INLINE void for_each_checked(CsrView<std::int32_t, T> a, size_t i, const Visit& visit) {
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
    visit(j, value);
  }
}

/// Throws unless `a` is square, canonical and finite.
template <Field T>
Matrix<T> checked_copy(CsrView<std::int32_t, T> a, bool keep_zeros) {
  require_length("a row of the square A", a.cols(), a.rows());
  return build_matrix<T>(a.rows(), a.nnz(), [&](size_t i, const auto& add) {
    for_each_checked(a, i, [&](size_t j, T value) {
      if (keep_zeros || !is_zero(value)) add(j, value);
    });
  });
}

template <Field T>
std::vector<T> diagonal_of(const Matrix<T>& a) {
  std::vector<T> diagonal(a.shape.rows);
  for_each_position(a.view(), [&](Node i, Node j, Node k) {
    if (j == i) diagonal[i] = a.data[k];
  });
  return diagonal;
}

/// A matrix with the pattern of `like`, and uninitialised values.
template <Field T>
Matrix<T> with_pattern_of(const Matrix<T>& like) {
  return {like.shape, parallel_copy(like.indptr.view()),
          parallel_copy(like.indices.view().first(entry_count(like))),
          Buffer<T>(entry_count(like))};
}

template <Field T>
Matrix<T> copy_of(const Matrix<T>& a) {
  Matrix<T> copy = with_pattern_of(a);
  std::copy_n(a.data.data(), entry_count(a), copy.data.data());
  return copy;
}

/// The values of a caller's array on the pattern of `like`. Throws as checked_copy() does, and
/// StructureError if a nonzero lies outside the pattern.
template <Field T>
Matrix<T> on_pattern_of(const Matrix<T>& like, CsrView<std::int32_t, T> a) {
  require_length("a row of the new matrix", a.rows(), like.shape.rows);
  require_length("a row of the square A", a.cols(), a.rows());
  Matrix<T> result = with_pattern_of(like);
  like.view().partition(2).for_each([&](Range rows) {
    const Node* indices = like.indices.data();
    T* data = result.data.data();
    for (size_t i = rows.begin; i < rows.end; ++i) {
      Node k = like.indptr[i];
      const Node end = like.indptr[i + 1];
      for_each_checked(a, i, [&](size_t j, T value) {
        while (k < end && static_cast<size_t>(indices[k]) < j) data[k++] = T{};
        if (k < end && static_cast<size_t>(indices[k]) == j) {
          data[k++] = value;
        } else if (!is_zero(value)) {
          fail<StructureError>("Expected the pattern that was factorised, found a new entry at (",
                               i, ", ", j, "). Factorise this matrix afresh");
        }
      });
      while (k < end) data[k++] = T{};
    }
  });
  return result;
}

}  // namespace nonzero::linalg
