#pragma once

#include "nonzero/storage/coo.hpp"
#include "nonzero/storage/csr.hpp"
#include "nonzero/values/scatter.hpp"

namespace nonzero {

/// The entry of a sorted row that has this column, or `nowhere`.
template <Index I>
NONZERO_INLINE size_t find_column(CsrPattern<I> a, Range row, size_t column) {
  if (row.empty()) return nowhere;
  size_t first = row.begin;
  for (size_t count = row.size(); count > 1; count -= count / 2) {
    first += a.column(first + count / 2) <= column ? count / 2 : 0;
  }
  return a.column(first) == column ? first : nowhere;
}

/// The entry of a canonical array at each of the cells, or -1. gather_or_zero gives their values.
/// O(cells * log of the row length).
template <Index I>
Buffer<I> locate(CsrPattern<I> a, CooPattern<I> cells, Allocator& allocator = heap()) {
  if (a.shape() != cells.shape()) fail<ShapeError>("Expected cells within the array's shape");
  Buffer<I> result(cells.nnz(), allocator);
  parallel_for(cells.nnz(), 16, [a, cells, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      target[k] = static_cast<I>(find_column(a, a.row(cells.row(k)), cells.column(k)));
    }
  });
  return result;
}

}  // namespace nonzero
