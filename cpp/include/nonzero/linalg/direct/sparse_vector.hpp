// A long vector with few entries, and substitution that costs only what it touches.
#pragma once

#include "nonzero/graph/min_heap.hpp"
#include "nonzero/linalg/direct/factors.hpp"

namespace nonzero::linalg {

template <Field T>
class SparseVector {
 public:
  explicit SparseVector(size_t n) : values_(Buffer<T>::filled(n, T{})), listed_(n) {}

  /// Returns whether the entry is new.
  NONZERO_INLINE bool add(size_t i, T value) {
    values_[i] += value;
    if (listed_[i] != 0) return false;
    listed_[i] = 1;
    entries_.push_back(static_cast<Node>(i));
    return true;
  }

  /// Only an entry that has been added may be written.
  T& operator[](size_t i) { return values_[i]; }

  /// In the order that they were added.
  [[nodiscard]] const std::vector<Node>& entries() const { return entries_; }

  void clear() {
    for (const Node i : entries_) {
      values_[i] = T{};
      listed_[i] = 0;
    }
    entries_.clear();
  }

  /// x = F^-1 x. Row j of `columns` has column j of F, without the one on the diagonal.
  NONZERO_NOINLINE void substitute(const Matrix<T>& columns, Half half) {
    const double direction = half == Half::lower ? 1 : -1;
    const auto enqueue = [&](size_t i) {
      if (columns.indptr[i] != columns.indptr[i + 1]) {
        waiting_.push({direction * static_cast<double>(i), i});
      }
    };
    for (const Node i : entries_) enqueue(i);
    while (!waiting_.empty()) {
      const size_t j = waiting_.pop().node;
      const T known = values_[j];
      if (is_zero(known)) continue;
      for_each_in_row(columns, j, [&](size_t i, T value) {
        if (add(i, -multiply(value, known))) enqueue(i);
      });
      pacer_.step(16 + static_cast<size_t>(columns.indptr[j + 1] - columns.indptr[j]));
    }
  }

 private:
  Buffer<T> values_;
  std::vector<std::uint8_t> listed_;
  std::vector<Node> entries_;
  graph::MinHeap waiting_;
  graph::Pacer pacer_;
};

/// L or U without its diagonal, by columns or else by rows.
template <Field T>
NONZERO_NOINLINE Matrix<T> stored_triangle(const Factors<T>& factors, Half half, bool by_columns) {
  return collect_rows<T>(factors.order(), [&](const auto& add) {
    factors.for_each_entry(half, [&](size_t i, size_t j, T value) {
      add(by_columns ? j : i, by_columns ? i : j, value);
    });
  });
}

}  // namespace nonzero::linalg
