#pragma once

#include "nonzero/entries/compress.hpp"

namespace nonzero {

/// A^T as CSR, which is A as CSC. Its rows are sorted; duplicates stay, in their order.
/// O(rows + columns + stored entries).
template <Index I, Value T>
Csr<I, T> transpose(CsrView<I, T> a, Allocator& allocator = heap()) {
  return compress(TransposedEntries<I, T>{a}, allocator);
}

}  // namespace nonzero
