// Sparse to dense. Each function overwrites a row-major `out` of rows * columns elements.
// Duplicates add. O(cells + stored entries).
#pragma once

#include <algorithm>
#include <span>

#include "nonzero/entries/sources.hpp"
#include "nonzero/storage/dia.hpp"

namespace nonzero {

namespace detail {

template <Scalar T>
void clear_dense(Shape shape, std::span<T> out) {
  require_length("out", out.size(), saturating_product(shape.rows, shape.cols));
  parallel_fill(out, T{});
}

/// `max_lanes` must be 1 unless different units hold different cells.
template <class Entries, Scalar T>
void entries_to_dense(const Entries& entries, size_t max_lanes, std::span<T> out) {
  clear_dense(entries.shape(), out);
  entries.partition(2, max_lanes).for_each([&](Range units) {
    entries.for_each(units, [out, cols = entries.shape().cols](size_t i, size_t j, T value) {
      out[i * cols + j] = add(out[i * cols + j], value);
    });
  });
}

}  // namespace detail

template <Index I, Scalar T>
void to_dense(CsrView<I, T> a, std::span<T> out) {
  require_length("out", out.size(), saturating_product(a.rows(), a.cols()));
  parallel_for(a.rows(), 1 + a.cols() / 2, [a, out](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      T* cells = out.data() + i * a.cols();
      std::fill_n(cells, a.cols(), T{});
      for (size_t k = row.begin; k < row.end; ++k) {
        T& cell = cells[a.column(k)];
        cell = add(cell, a.value(k));
      }
    }
  });
}

/// A^T, which is also a CSC array's dense form.
template <Index I, Scalar T>
void transposed_to_dense(CsrView<I, T> a, std::span<T> out) {
  detail::entries_to_dense(TransposedEntries<I, T>{a}, ThreadPool::max_threads, out);
}

template <Index I, Scalar T>
void to_dense(CooView<I, T> a, std::span<T> out) {
  detail::entries_to_dense(CooEntries<I, T>{a}, 1, out);
}

template <Scalar T>
void to_dense(const DiaView<T>& a, std::span<T> out) {
  detail::clear_dense(a.shape(), out);
  const size_t cols = a.shape().cols;
  for (const Diagonal<T>& d : a.diagonals()) {
    T* first = out.data() + d.rows.begin * cols + d.columns.begin;
    for (size_t k = 0; k < d.rows.size(); ++k) first[k * (cols + 1)] = d.values[k];
  }
}

}  // namespace nonzero
