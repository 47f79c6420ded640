#pragma once

#include <utility>

#include "nonzero/bsr/convert.hpp"
#include "nonzero/bsr/reorder.hpp"
#include "nonzero/bsr/sizes.hpp"
#include "nonzero/csr/matmul.hpp"

namespace nonzero {

namespace detail {

template <Index I>
Csr<I, Bool> pattern_product(CsrPattern<I> a, CsrPattern<I> b) {
  const auto ones = Buffer<Bool>::filled(std::max(a.nnz(), b.nnz()), Bool::yes);
  return matmul(CsrView<I, Bool>(a, ones.view()), CsrView<I, Bool>(b, ones.view()));
}

/// sums += left * right, for blocks of rows x inner and inner x cols.
template <Scalar T, class Length>
NONZERO_INLINE void multiply_blocks(T* __restrict sums, const T* left, const T* right, Length rows,
                                    Length inner, Length cols) {
  for (size_t r = 0; r < rows; ++r) {
    for (size_t m = 0; m < inner; ++m) {
      const T factor = left[r * inner + m];
      for (size_t c = 0; c < cols; ++c)
        sums[r * cols + c] = multiply_add(sums[r * cols + c], factor, right[m * cols + c]);
    }
  }
}

}  // namespace detail

/// A B, canonical and without blocks of zeros. A's blocks must be as wide as B's are tall.
/// O(block multiplications * (their cost + log of the row length)).
template <Index I, Scalar T>
Bsr<I, T> matmul(BsrView<I, T> a, BsrView<I, T> b, Allocator& allocator = heap()) {
  require_chained(a.block(), b.block());
  const Shape block{a.block().rows, b.block().cols};
  auto sums =
      detail::zero_blocks<T>(detail::pattern_product(a.blocks(), b.blocks()), block, heap());
  const CsrPattern<I> pattern = sums.view().blocks();
  const auto multiply_rows = [&](Range part, auto rows, auto inner, auto cols) {
    for (size_t i = part.begin; i < part.end; ++i) {
      const Range row = a.blocks().row(i);
      const Range targets = pattern.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        const Range terms = b.blocks().row(a.blocks().column(k));
        for (size_t t = terms.begin; t < terms.end; ++t) {
          detail::multiply_blocks(detail::block_at(sums, pattern, targets, b.blocks().column(t)),
                                  a.values(k), b.values(t), rows, inner, cols);
        }
      }
    }
  };
  pattern.partition(4 * a.block_cells() * block.cols).for_each([&](Range part) {
    const bool unrolled = a.block() == b.block() && with_common_side<T>(block, [&](auto side) {
                            multiply_rows(part, side, side, side);
                          });
    if (!unrolled) multiply_rows(part, block.rows, a.block().cols, block.cols);
  });
  return eliminate_zeros(sums.view(), allocator);
}

}  // namespace nonzero
