#pragma once

#include <memory>

#include "nonzero/optimized/diagonals.hpp"
#include "nonzero/optimized/slices.hpp"

namespace nonzero {

/// A copy of `a` in the layout that multiplies vectors fastest, or null if it is too wide for any.
/// The choice depends on the matrix alone. Any index order; duplicates add. O(rows + stored
/// entries), and about as long as ten products.
template <Index I, Real T>
std::unique_ptr<const optimized::Layout<T>> optimize(CsrView<I, T> a) {
  using namespace optimized;
  if (Diagonals<T>::suits(a)) return std::make_unique<Diagonals<T>>(a);
  RowBlocks rows(a.pattern(), slice_block_height);
  const std::vector<Range> spans = column_spans(a.pattern(), rows);
  size_t widest = 0;
  for (const Range span : spans) widest = std::max(widest, span.size());
  if (widest >> 16U == 0)
    return std::make_unique<Slices<T, std::uint16_t>>(a, std::move(rows), spans);
  if (widest >> 32U == 0)
    return std::make_unique<Slices<T, std::uint32_t>>(a, std::move(rows), spans);
  return nullptr;
}

}  // namespace nonzero
