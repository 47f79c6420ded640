// Arrays as streams of (row, column, value) whose rows come in no useful order. The kernels in this
// folder are written once over such a stream, and so serve both COO and CSC.
//
// A source is made of units (entries for COO, columns for CSC) and has:
//   shape(), nnz()
//   partition(work_per_entry, max_lanes)  its units in chunks of equal work
//   row_indices(), entries_in(units)      the unchecked row of each entry; the entries of units
//   reach(units)                          the reach_of() their rows
//   for_each(units, visit, of_column)     visit(row, of_column(column), value), checked and in
//                                         storage order. of_column runs once for a CSC column
#pragma once

#include <functional>

#include "nonzero/core/window.hpp"
#include "nonzero/storage/coo.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

/// The reach_of() the columns of some rows.
template <Index I>
NONZERO_NOINLINE Range column_reach(CsrPattern<I> a, Range rows) {
  const Range entries = a.entries_in(rows);
  return reach_of(a.indices().subspan(entries.begin, entries.size()), a.cols());
}

template <Index I, Value T>
struct CooEntries {
  using IndexType = I;
  using ValueType = T;

  CooView<I, T> array;

  [[nodiscard]] Shape shape() const { return array.shape(); }
  [[nodiscard]] size_t nnz() const { return array.nnz(); }
  [[nodiscard]] std::span<const I> row_indices() const { return array.row_indices(); }
  [[nodiscard]] static Range entries_in(Range units) { return units; }

  [[nodiscard]] Range reach(Range units) const {
    return reach_of(row_indices().subspan(units.begin, units.size()), shape().rows);
  }

  [[nodiscard]] Partition partition(size_t work_per_entry, size_t max_lanes) const {
    return {array.nnz(), work_per_entry, max_lanes};
  }

  template <class Visit, class OfColumn = std::identity>
  NONZERO_INLINE void for_each(Range units, Visit visit, OfColumn of_column = {}) const {
    const CooView<I, T> a = array;
    for (size_t k = units.begin; k < units.end; ++k) {
      visit(a.row(k), of_column(a.column(k)), a.value(k));
    }
  }
};

/// The entries of the transpose of a CSR array: those of a CSC array.
template <Index I, Value T>
struct TransposedEntries {
  using IndexType = I;
  using ValueType = T;

  CsrView<I, T> array;

  [[nodiscard]] Shape shape() const { return array.shape().transposed(); }
  [[nodiscard]] size_t nnz() const { return array.nnz(); }
  [[nodiscard]] std::span<const I> row_indices() const { return array.indices(); }
  [[nodiscard]] Range entries_in(Range units) const { return array.entries_in(units); }
  [[nodiscard]] Range reach(Range units) const { return column_reach(array.pattern(), units); }

  [[nodiscard]] Partition partition(size_t work_per_entry, size_t max_lanes) const {
    return array.partition(work_per_entry, max_lanes);
  }

  template <class Visit, class OfColumn = std::identity>
  NONZERO_INLINE void for_each(Range units, Visit visit, OfColumn of_column = {}) const {
    const CsrView<I, T> a = array;
    // Unrolling adds a second loop end to mispredict, which short lines of mixed lengths cannot
    // repay.
    const size_t least_unrolled = array.has_short_uneven_rows(units) ? 32 : 4;
    Range row{0, entries_in(units).begin};
    for (size_t i = units.begin; i < units.end; ++i) {
      row = a.row_from(i, row.end);
      const auto shared = of_column(i);
      size_t k = row.begin;
      for (; k + least_unrolled <= row.end; k += 4) {
        a.prefetch_ahead_of(k);
        for (size_t u = 0; u < 4; ++u) visit(a.column(k + u), shared, a.value(k + u));
      }
      a.prefetch_ahead_of(k);
      for (; k < row.end; ++k) visit(a.column(k), shared, a.value(k));
    }
  }
};

}  // namespace nonzero
