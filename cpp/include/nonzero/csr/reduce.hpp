// Reducing along rows. For columns, see reduce_by_index.
#pragma once

#include "nonzero/core/locality.hpp"
#include "nonzero/storage/csr.hpp"
#include "nonzero/values/reduce.hpp"

namespace nonzero {

namespace detail {

template <Index I>
NONZERO_NOINLINE Partition partition_runs(std::span<const I> indptr, size_t values) {
  return {indptr.size() - 1,
          [=](size_t i) { return std::min(load_index(indptr[i]), values) + 2 * i; }, 1};
}

}  // namespace detail

/// One result for each row, given a CSR array's indptr and data: no index is read.
/// O(rows + stored entries). Throws StructureError if the pointers do not rise through the values.
template <Index I, Scalar T, class Reducer>
auto reduce_runs(std::span<const I> indptr, std::span<const T> values, Reducer reducer,
                 Allocator& allocator = heap()) {
  if (indptr.empty()) fail<StructureError>("Expected indptr to have at least one element");
  const size_t rows = indptr.size() - 1;
  Buffer<decltype(reducer.finish({}))> result(rows, allocator);
  const Partition parts = detail::partition_runs(indptr, values.size());
  parts.for_each([&](Range part) {
    const Reducer own = reducer;
    const I* pointers = indptr.data();
    const std::span<const T> source = values;
    auto* const target = result.data();
    Range row{0, load_index(pointers[part.begin])};
    for (size_t i = part.begin; i < part.end; ++i) {
      row = {row.end, load_index(pointers[i + 1])};
      if (row.begin > row.end || row.end > source.size()) [[unlikely]] {
        fail_pointers(i, row, source.size());
      }
      prefetch(source.data(), row.begin + 256);
      target[i] = own.finish(reduce_run(own, source.data(), row));
    }
  });
  return result;
}

/// The column of each row's extreme value, the lowest among ties; 0 for a row with no candidate.
/// The rows must be canonical. O(rows + stored entries).
template <Index I, Scalar T, bool Greatest>
Buffer<I> locate_extremes(CsrView<I, T> a, Extreme<T, Greatest> extreme,
                          Allocator& allocator = heap()) {
  require_fits<I>(a.cols());
  Buffer<I> result(a.rows(), allocator);
  a.partition().for_each([a, extreme, target = result.data()](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      size_t best = row.begin;
      for (size_t k = row.begin + 1; k < row.end; ++k)
        best = extreme.beats(a.value(k), a.value(best)) ? k : best;
      size_t column = row.empty() ? 0 : a.column(best);
      if (!row.empty() && row.size() < a.cols() && !extreme.options.stored_only &&
          !extreme.beats(a.value(best), T{})) {
        size_t absent = 0;
        while (absent < row.size() && a.column(row.begin + absent) == absent) ++absent;
        column = is_zero(a.value(best)) ? std::min(column, absent) : absent;
      }
      target[i] = static_cast<I>(column);
    }
  });
  return result;
}

/// out[i] is the sum of `values` at the columns of row i, in their order: a product with a matrix
/// of ones. O(rows + stored entries).
template <Index I, Scalar T>
void sum_gathered(CsrPattern<I> groups, std::span<const T> values, std::span<T> out) {
  require_length("values", values.size(), groups.cols());
  require_length("out", out.size(), groups.rows());
  const auto sum_rows = [&](Range rows, auto scattered) {
    const CsrPattern<I> a = groups;
    const T* source = values.data();
    T* target = out.data();
    Range row{0, a.entries_in(rows).begin};
    for (size_t i = rows.begin; i < rows.end; ++i) {
      row = a.row_from(i, row.end);
      if (row.empty()) {
        target[i] = T{};
        continue;
      }
      const size_t first = a.column(row.begin);
      if (!scattered) prefetch(source, first + 512);
      T sum = source[first];
      for (size_t k = row.begin + 1; k < row.end; ++k) sum = add(sum, source[a.column(k)]);
      for (size_t k = row.begin; scattered && k < row.end; ++k)
        prefetch(source, a.column_hint(k + 64));
      target[i] = sum;
    }
  };
  if (values.size_bytes() > (size_t{1} << 20U) && is_scattered(groups.indices())) {
    groups.partition().for_each([&](Range rows) { sum_rows(rows, std::true_type{}); });
  } else {
    groups.partition().for_each([&](Range rows) { sum_rows(rows, std::false_type{}); });
  }
}

}  // namespace nonzero
