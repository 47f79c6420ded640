#pragma once

#include "nonzero/csr/canonical.hpp"
#include "nonzero/entries/compress.hpp"

namespace nonzero {

/// The canonical CSR form: duplicates are summed in storage order, and zeros stay.
/// O(rows + stored entries). For CSC, pass the view with its axes swapped.
template <Index I, Scalar T>
Csr<I, T> to_csr(CooView<I, T> a, Allocator& allocator = heap()) {
  return canonicalize(compress(CooEntries<I, T>{a}, allocator), allocator);
}

}  // namespace nonzero
