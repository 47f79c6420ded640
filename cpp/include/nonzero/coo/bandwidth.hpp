#pragma once

#include <algorithm>

#include "nonzero/storage/coo.hpp"

namespace nonzero {

/// How far the entries reach below and above the diagonal.
struct Bandwidth {
  size_t lower = 0;
  size_t upper = 0;
};

/// O(stored entries). Throws StructureError if an index is out of range.
template <Index I>
Bandwidth bandwidth(CooPattern<I> a) {
  Bandwidth found;
  for (size_t k = 0; k < a.nnz(); ++k) {
    const size_t i = a.row(k);
    const size_t j = a.column(k);
    found.lower = std::max(found.lower, i - std::min(i, j));
    found.upper = std::max(found.upper, j - std::min(i, j));
  }
  return found;
}

}  // namespace nonzero
