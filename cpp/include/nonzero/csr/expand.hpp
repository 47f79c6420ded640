#pragma once

#include <algorithm>

#include "nonzero/storage/csr.hpp"

namespace nonzero {

/// The row of each entry: what turns CSR into COO. O(rows + stored entries).
template <Index I>
Buffer<I> expand_rows(CsrPattern<I> a, Allocator& allocator = heap()) {
  require_fits<I>(a.rows());
  Buffer<I> rows(a.nnz(), allocator);
  a.partition().for_each([a, target = rows.data()](Range part) {
    for (size_t i = part.begin; i < part.end; ++i) {
      const Range row = a.row(i);
      std::fill_n(target + row.begin, row.size(), static_cast<I>(i));
    }
  });
  return rows;
}

}  // namespace nonzero
