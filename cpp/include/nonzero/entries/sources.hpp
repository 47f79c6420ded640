// Arrays as streams of (row, column, value) whose rows come in no useful order. The kernels in this
// folder are written once over such a stream, and so serve both COO and CSC.
//
// A source is made of units (entries for COO, columns for CSC) and has:
//   shape(), nnz()
//   partition(work_per_entry, max_lanes)   its units in chunks of equal work
//   row_indices(), entries_in(units)       the unchecked row of each entry, and where units lie in
//   it for_each(units, visit, of_column)      visit(row, of_column(column), value), checked, in
//   storage
//                                          order; of_column is called once where a column repeats
#pragma once

#include <functional>

#include "nonzero/coo/view.hpp"
#include "nonzero/csr/view.hpp"

namespace nonzero {

template <Index I, Value T>
struct CooEntries {
  using IndexType = I;
  using ValueType = T;

  CooView<I, T> array;

  [[nodiscard]] Shape shape() const { return array.shape(); }
  [[nodiscard]] size_t nnz() const { return array.nnz(); }
  [[nodiscard]] std::span<const I> row_indices() const { return array.row_indices(); }
  [[nodiscard]] static Range entries_in(Range units) { return units; }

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

  [[nodiscard]] Partition partition(size_t work_per_entry, size_t max_lanes) const {
    return array.partition(work_per_entry, max_lanes);
  }

  template <class Visit, class OfColumn = std::identity>
  NONZERO_INLINE void for_each(Range units, Visit visit, OfColumn of_column = {}) const {
    const CsrView<I, T> a = array;
    Range row{0, a.entries_in(units).begin};
    for (size_t i = units.begin; i < units.end; ++i) {
      row = a.row_from(i, row.end);
      const auto shared = of_column(i);
      a.prefetch_ahead_of(row.begin);
      for (size_t k = row.begin; k < row.end; ++k) visit(a.column(k), shared, a.value(k));
    }
  }
};

}  // namespace nonzero
