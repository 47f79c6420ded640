#pragma once

#include <algorithm>
#include <span>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// The indptr of entries whose rows ascend already, which makes COO into CSR without moving them.
/// O(rows + stored entries). Throws StructureError if a row falls or is out of range.
template <Index I>
Buffer<I> row_pointers(std::span<const I> row, size_t rows, Allocator& allocator = heap()) {
  require_fits<I>(row.size());
  Buffer<I> indptr(rows + 1, allocator);
  // Position k starts the rows after that of entry k - 1, up to its own.
  parallel_for(row.size() + 1, 1, [row, rows, starts = indptr.data()](Range part) {
    size_t next = part.begin == 0 ? 0 : checked_index(row[part.begin - 1], rows) + 1;
    for (size_t k = part.begin; k < part.end; ++k) {
      const size_t end = k == row.size() ? rows + 1 : checked_index(row[k], rows) + 1;
      if (end == next) [[likely]] {
        continue;
      }
      if (end < next)
        fail<StructureError>("Expected sorted entries. Call checkFormat() after editing indices");
      std::fill(starts + next, starts + end, static_cast<I>(k));
      next = end;
    }
  });
  return indptr;
}

}  // namespace nonzero
