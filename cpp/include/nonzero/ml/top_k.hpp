// The k largest entries of each row. Ties go to the lower column, NaN counts as largest, and the
// results are canonical.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "nonzero/csr/matmul.hpp"

namespace nonzero {

struct TopK {
  size_t k = 0;
  /// Only values above it count. NaN, the default, is no threshold.
  double threshold = std::numeric_limits<double>::quiet_NaN();
};

namespace detail {

/// Keeps the best k of the entries offered for one row.
template <Real T>
class RowLeaders {
 public:
  void start(TopK limits) {
    limits_ = limits;
    leaders_.clear();
    bar_ = -std::numeric_limits<T>::infinity();
  }

  /// Most entries fail the first comparison.
  NONZERO_INLINE void offer(size_t column, T value) {
    if (!(value < bar_) && !(value <= limits_.threshold)) admit({column, value});
  }

  template <Index I>
  void write(RowWriter<I, T>& out) {
    cut();
    std::ranges::sort(leaders_, {}, &Entry::column);
    for (const Entry& entry : leaders_) out.push(entry.column, entry.value);
  }

 private:
  struct Entry {
    size_t column;
    T value;
  };

  static bool is_better(const Entry& a, const Entry& b) {
    if (std::isnan(a.value) != std::isnan(b.value)) return std::isnan(a.value);
    return a.value > b.value || (!(a.value < b.value) && a.column < b.column);
  }

  /// Cutting back only now and then costs O(1) an entry, where a heap costs O(log k).
  NONZERO_NOINLINE void admit(Entry entry) {
    leaders_.push_back(entry);
    if (leaders_.size() / 2 > limits_.k + 4) cut();
  }

  void cut() {
    if (leaders_.size() <= limits_.k) return;
    if (limits_.k > 0) {
      const auto last = leaders_.begin() + static_cast<std::ptrdiff_t>(limits_.k - 1);
      std::nth_element(leaders_.begin(), last, leaders_.end(),
                       [](const Entry& a, const Entry& b) { return is_better(a, b); });
      bar_ = last->value;
    }
    leaders_.resize(limits_.k);
  }

  TopK limits_;
  T bar_{};
  std::vector<Entry> leaders_;
};

/// One row of a product, summed in a dense vector that is all zeros again afterwards.
template <Index I, Real T>
class ProductRow {
 public:
  NONZERO_NOINLINE void offer_to(RowLeaders<T>& leaders, CsrView<I, T> a, Range row,
                                 CsrView<I, T> b) {
    if (sums_.size() != b.cols()) sums_ = Buffer<T>::filled(b.cols(), 0);
    T* sums = sums_.data();
    size_t count = 0;
    for (size_t k = row.begin; k < row.end; ++k) {
      const Range terms = b.row(a.column(k));
      const T factor = a.value(k);
      if (count + terms.size() > reached_.size()) reached_.resize(2 * (count + terms.size()));
      I* reached = reached_.data();
      for (size_t t = terms.begin; t < terms.end; ++t) {
        // A sum that cancels is listed again by its next term, and is zero when that is read.
        const size_t column = b.column(t);
        const T sum = sums[column];
        reached[count] = static_cast<I>(column);
        count += std::bit_cast<BitsOf<T>>(sum) == 0 ? 1 : 0;
        sums[column] = sum + factor * b.value(t);
      }
    }
    for (const I column : std::span(reached_).first(count)) {
      const T sum = std::exchange(sums[column], 0);
      if (sum != 0) leaders.offer(static_cast<size_t>(column), sum);
    }
  }

 private:
  Buffer<T> sums_;
  std::vector<I> reached_;
};

}  // namespace detail

/// Of the stored entries, zeros included. The rows must have no duplicates. O(rows + stored
/// entries).
template <Index I, Real T>
Csr<I, T> top_k(CsrView<I, T> a, TopK limits, Allocator& allocator = heap()) {
  const auto most = [&](Range rows) {
    return std::min(a.entries_in(rows).size(), saturating_product(rows.size(), limits.k));
  };
  const auto fill = [&](Range rows, RowWriter<I, T>& out) {
    detail::RowLeaders<T> leaders;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      leaders.start(limits);
      for (size_t k = row.begin; k < row.end; ++k) leaders.offer(a.column(k), a.value(k));
      leaders.write(out);
      out.end_row(i);
    }
  };
  return collect_rows<I, T>(a.shape(), a.partition(4), allocator, most, fill);
}

/// Of the nonzero entries of A B. O(rows of A + multiplications), in memory for rows * k entries
/// and, on each thread, one row of the product.
template <Index I, Real T>
Csr<I, T> matmul_top_k(CsrView<I, T> a, CsrView<I, T> b, TopK limits,
                       Allocator& allocator = heap()) {
  require_chained(a.shape(), b.shape());
  const size_t multiplications = detail::estimate_multiplications<I>(a, b);
  // A product far smaller than one dense row, as of a query with a corpus, is cheaper to hold.
  if (multiplications < b.cols() / 16) return top_k(matmul(a, b, false).view(), limits, allocator);

  const Partition rows = a.partition(2 + multiplications / (a.nnz() + a.rows() + 1) * 2);
  PerLane<detail::ProductRow<I, T>> workspaces(rows);
  const auto most = [&](Range part) {
    size_t entries = 0;
    for (size_t i = part.begin; i < part.end; ++i) {
      const Range row = a.row(i);
      size_t terms = 0;
      for (size_t k = row.begin; k < row.end && terms < limits.k; ++k)
        terms += b.row(a.column(k)).size();
      entries += std::min({terms, limits.k, b.cols()});
    }
    return entries;
  };
  const auto fill = [&](Chunk chunk, RowWriter<I, T>& out) {
    detail::RowLeaders<T> leaders;
    for (size_t i = chunk.begin; i < chunk.end; ++i) {
      leaders.start(limits);
      workspaces[chunk].offer_to(leaders, a, a.row(i), b);
      leaders.write(out);
      out.end_row(i);
    }
  };
  return collect_rows<I, T>({a.rows(), b.cols()}, rows, allocator, most, fill);
}

}  // namespace nonzero
