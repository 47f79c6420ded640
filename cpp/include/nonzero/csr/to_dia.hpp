#pragma once

#include <algorithm>
#include <mutex>

#include "nonzero/storage/build_dia.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

namespace detail {

inline std::int64_t offset_of(size_t row, size_t column) {
  return static_cast<std::int64_t>(column) - static_cast<std::int64_t>(row);
}

/// Adds the diagonals that hold an entry to `offsets`, and returns the last column in use plus one.
template <Index I>
size_t find_diagonals(CsrPattern<I> a, OffsetSet& offsets) {
  std::mutex mutex;
  size_t width = 0;
  a.partition(4).for_each([&](Range rows) {
    OffsetSet found;
    size_t used = 0;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t column = a.column(k);
        found.insert(offset_of(i, column));
        used = std::max(used, column + 1);
      }
    }
    const std::lock_guard lock(mutex);
    for (const std::int64_t offset : found.ascending()) offsets.insert(offset);
    width = std::max(width, used);
  });
  return width;
}

}  // namespace detail

/// The DIA form, as wide as the last column in use. Any order; duplicates add.
/// O(stored entries * log diagonals + diagonals * width).
template <Index I, Scalar T>
Dia<T> to_dia(CsrView<I, T> a, Allocator& allocator = heap()) {
  OffsetSet offsets;
  const size_t width = detail::find_diagonals<I>(a, offsets);
  Dia<T> result = zero_diagonals<T>(a.shape(), offsets, width, allocator);
  a.partition(4).for_each([&](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t column = a.column(k);
        T* diagonal = result.row_of(detail::offset_of(i, column));
        if (column >= width || diagonal == result.data.end()) fail_operand_changed();
        diagonal[column] = add(diagonal[column], a.value(k));
      }
    }
  });
  return result;
}

}  // namespace nonzero
