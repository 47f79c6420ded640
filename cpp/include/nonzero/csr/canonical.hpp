// Sorting indices, merging duplicates and dropping zeros. Operands are never rewritten.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "nonzero/core/sorter.hpp"
#include "nonzero/storage/build_csr.hpp"

namespace nonzero {

/// A checked copy without spare room. O(rows + stored entries).
template <Index I, Value T>
NONZERO_NOINLINE Csr<I, T> copy(CsrView<I, T> a, Allocator& allocator = heap()) {
  return build_rows<I, T>(
      a.shape(), a.partition(), allocator, [a](Range rows) { return a.entries_in(rows).size(); },
      [a](Range rows, RowWriter<I, T>& out) { append_rows(out, a, rows, rows.begin); });
}

/// Sorts the rows of an array that the caller owns, in place and stably.
/// Returns how many entries repeat the column before them.
template <Index I, Value T>
NONZERO_NOINLINE size_t sort_rows(Csr<I, T>& a) {
  const CsrPattern<I> pattern = a.view();
  const Partition rows = pattern.partition(4);
  PerLane<EntrySorter<I, T>> sorters(rows);
  const auto sort_chunk = [&](Chunk chunk) {
    size_t repeats = 0;
    for (size_t i = chunk.begin; i < chunk.end; ++i) {
      const Range row = pattern.row(i);
      const std::span<I> keys(a.indices.data() + row.begin, row.size());
      const Order order = order_of<I>(keys);
      if (order == Order::canonical) continue;
      if (order == Order::unsorted) sorters[chunk].sort(keys, a.data.data() + row.begin);
      for (size_t k = 1; k < keys.size(); ++k) repeats += keys[k] == keys[k - 1];
    }
    return repeats;
  };
  return count_chunks(rows, sort_chunk).back();
}

/// A copy whose rows are sorted by column. Duplicates stay, in their order. O(stored entries).
template <Index I, Value T>
Csr<I, T> sort_indices(CsrView<I, T> a, Allocator& allocator = heap()) {
  Csr<I, T> result = copy(a, allocator);
  sort_rows(result);
  return result;
}

/// Sums each run of equal columns, first to last. Canonical if the rows are sorted. Zeros stay.
template <Index I, Scalar T>
Csr<I, T> merge_neighbours(CsrView<I, T> a, Allocator& allocator = heap()) {
  const auto count = [pattern = a.pattern()](Range rows) {
    const I* indices = pattern.indices().data();
    size_t runs = 0;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = pattern.row(i);
      runs += row.empty() ? 0 : 1;
      for (size_t k = row.begin + 1; k < row.end; ++k) runs += indices[k] != indices[k - 1];
    }
    return runs;
  };
  const auto fill = [a](Range rows, RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end;) {
        const size_t column = a.column(k);
        T sum = a.value(k);
        for (++k; k < row.end && a.column(k) == column; ++k) sum = add(sum, a.value(k));
        out.push(column, sum);
      }
      out.end_row(i);
    }
  };
  return build_rows<I, T>(a.shape(), a.partition(2), allocator, count, fill);
}

/// The canonical form of an array that the caller gives up, in its memory if nothing repeats.
template <Index I, Scalar T>
NONZERO_NOINLINE Csr<I, T> canonicalize(Csr<I, T> a, Allocator& allocator = heap()) {
  return sort_rows(a) == 0 ? std::move(a) : merge_neighbours(a.view(), allocator);
}

/// The canonical form: rows sorted, and duplicates summed in storage order. Zeros stay.
template <Index I, Scalar T>
Csr<I, T> sum_duplicates(CsrView<I, T> a, Allocator& allocator = heap()) {
  return canonicalize(copy(a, allocator), allocator);
}

/// A copy without the stored zeros, in the same order. O(rows + stored entries).
template <Index I, Scalar T>
NONZERO_NOINLINE Csr<I, T> eliminate_zeros(CsrView<I, T> a, Allocator& allocator = heap()) {
  return filter_entries(a, allocator, [](size_t, size_t, T value) { return !is_zero(value); });
}

}  // namespace nonzero
