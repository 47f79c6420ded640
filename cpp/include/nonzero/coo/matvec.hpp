#pragma once

#include "nonzero/entries/matvec.hpp"

namespace nonzero {

/// Y = alpha A X + beta Y. Any order; duplicates add. O((rows + stored entries) * columns).
/// For the transpose or the adjoint, pass the view with its axes swapped.
template <Index I, Scalar T>
void matvec(CooView<I, T> a, const DenseProduct<T>& p) {
  scatter_matvec(CooEntries<I, T>{a}, p);
}

}  // namespace nonzero
