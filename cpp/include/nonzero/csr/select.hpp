// Selecting rows and columns. Stored zeros and duplicates stay.
#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "nonzero/storage/build_csr.hpp"
#include "nonzero/values/indices.hpp"

namespace nonzero {

/// The rows listed, in that order and as often. O(picks + their entries).
/// Throws StructureError if one is out of range.
template <Index I, Value T>
Csr<I, T> take_rows(CsrView<I, T> a, std::span<const I> picks, Allocator& allocator = heap()) {
  constexpr size_t ahead = 8;
  const auto hint = [=](size_t p) {
    return static_cast<size_t>(picks[std::min(p, picks.size() - 1)]);
  };
  const auto count = [=](Range part) {
    size_t entries = 0;
    for (size_t p = part.begin; p < part.end; ++p)
      entries += a.row(checked_index(picks[p], a.rows())).size();
    return entries;
  };
  const size_t usual_length = std::min<size_t>(64, a.nnz() / (a.rows() + 1) + 1);
  const auto fill = [=](Range part, RowWriter<I, T>& writer) {
    const CsrView<I, T> source = a;
    RowWriter<I, T> out = writer;
    for (size_t p = part.begin; p < part.end; ++p) {
      prefetch(source.indptr().data(), hint(p + 2 * ahead));
      const size_t upcoming = source.start(std::min(hint(p + ahead), source.rows()));
      for (size_t k = 0; k < usual_length + 8; k += 8) {
        prefetch(source.indices().data(), upcoming + std::min(k, usual_length));
        prefetch(source.data().data(), upcoming + std::min(k, usual_length));
      }
      append_entries(out, source, source.row(checked_index(picks[p], source.rows())));
      out.end_row(p);
    }
    writer = out;
  };
  const Partition parts(picks.size(), 8 + a.nnz() / (a.rows() + 1));
  return build_rows<I, T>({picks.size(), a.cols()}, parts, allocator, count, fill);
}

namespace detail {

/// Keeps the entries whose renumber(column) is below `cols`, under that number.
template <Index I, Value T, class Renumber>
Csr<I, T> renumber_columns(CsrView<I, T> a, size_t cols, Renumber renumber, Allocator& allocator) {
  const auto fill = [&](Range rows, RowWriter<I, T>& writer) {
    const CsrView<I, T> source = a;
    const Renumber number_of = renumber;
    const size_t kept = cols;
    RowWriter<I, T> out = writer;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = source.row(i);
      source.prefetch_ahead_of(row.begin);
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t column = number_of(source.column(k));
        out.push_if(column < kept, column, source.value(k));
      }
      out.end_row(i);
    }
    writer = out;
  };
  const auto most = [&](Range rows) { return a.entries_in(rows).size(); };
  return collect_rows<I, T>({a.rows(), cols}, a.partition(2), allocator, most, fill);
}

}  // namespace detail

/// The columns of a slice, each row in its old order. O(rows + stored entries).
template <Index I, Value T>
Csr<I, T> slice_columns(CsrView<I, T> a, Progression columns, Allocator& allocator = heap()) {
  columns.require_within(a.cols());
  const size_t stride = std::max<size_t>(1, columns.stride());
  const auto renumber = [columns, stride](size_t column) NONZERO_INLINE_LAMBDA {
    // A column on the wrong side of the start wraps around to a huge distance.
    const size_t distance = columns.step < 0 ? columns.start - column : column - columns.start;
    if (stride == 1) return distance;
    return distance % stride == 0 && distance < (size_t{1} << 63U) ? distance / stride
                                                                   : columns.count;
  };
  return detail::renumber_columns(a, columns.count, renumber, allocator);
}

/// The columns listed, in that order and as often, each row in its old order.
/// O(columns + picks + entries in and out). Throws StructureError if one is out of range.
template <Index I, Value T>
Csr<I, T> take_columns(CsrView<I, T> a, std::span<const I> picks, Allocator& allocator = heap()) {
  require_fits<I>(picks.size());
  // For each column its first place among the picks, and for each place the next with that column.
  auto first = Buffer<I>::filled(a.cols(), -1);
  Buffer<I> next(picks.size());
  bool repeats = false;
  for (size_t p = picks.size(); p-- > 0;) {
    next[p] = std::exchange(first[checked_index(picks[p], a.cols())], static_cast<I>(p));
    repeats |= next[p] >= 0;
  }
  if (!repeats) {
    const auto renumber = [places = first.data()](size_t column)
                              NONZERO_INLINE_LAMBDA { return static_cast<size_t>(places[column]); };
    return detail::renumber_columns(a, picks.size(), renumber, allocator);
  }

  auto times = Buffer<I>::filled(a.cols(), 0);
  for (const I& pick : picks) ++times[checked_index(pick, a.cols())];
  const auto count = [a, times = times.data()](Range rows) {
    const Range entries = a.entries_in(rows);
    size_t total = 0;
    for (size_t k = entries.begin; k < entries.end; ++k)
      total += static_cast<size_t>(times[a.column(k)]);
    return total;
  };
  const auto fill = [a, first = first.data(), next = next.data()](Range rows,
                                                                  RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        for (I p = first[a.column(k)]; p >= 0; p = next[p])
          out.push(static_cast<size_t>(p), a.value(k));
      }
      out.end_row(i);
    }
  };
  return build_rows<I, T>({a.rows(), picks.size()}, a.partition(4), allocator, count, fill);
}

/// The entries on the diagonals from `lowest` to `highest`: a triangle, or a band.
template <Index I, Value T>
Csr<I, T> take_band(CsrView<I, T> a, std::int64_t lowest, std::int64_t highest,
                    Allocator& allocator = heap()) {
  return filter_entries(a, allocator, [=](size_t i, size_t j, T) {
    const auto offset = static_cast<std::int64_t>(j - i);
    return offset >= lowest && offset <= highest;
  });
}

}  // namespace nonzero
