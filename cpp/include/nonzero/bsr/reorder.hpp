// Moving whole blocks. The CSR kernels move each block's number, and the values follow once.
#pragma once

#include <algorithm>
#include <utility>

#include "nonzero/csr/canonical.hpp"
#include "nonzero/csr/transpose.hpp"
#include "nonzero/storage/bsr.hpp"
#include "nonzero/values/indices.hpp"
#include "nonzero/values/scatter.hpp"

namespace nonzero {

namespace detail {

/// The result of `move` on the pattern with each block's number as its value.
template <Index I, class Move>
Csr<I, I> move_numbers(CsrPattern<I> blocks, Move move) {
  const Buffer<I> numbers = list_indices<I>({.count = blocks.nnz()});
  return move(CsrView<I, I>(blocks, numbers.view()));
}

template <Index I, Value T>
Bsr<I, T> with_blocks_of(BsrView<I, T> a, Csr<I, I> numbers, Allocator& allocator) {
  Buffer<T> data = gather_or_zero(a.data(), numbers.data.view(), a.block_cells(), allocator);
  return {numbers.shape, a.block(), std::move(numbers.indptr), std::move(numbers.indices),
          std::move(data)};
}

}  // namespace detail

/// A copy whose block rows are sorted. Duplicates stay, in their order.
template <Index I, Value T>
Bsr<I, T> sort_indices(BsrView<I, T> a, Allocator& allocator = heap()) {
  const auto sort = [&](CsrView<I, I> numbers) { return sort_indices(numbers, allocator); };
  return detail::with_blocks_of(a, detail::move_numbers(a.blocks(), sort), allocator);
}

/// A^T, with its block rows sorted.
template <Index I, Value T>
Bsr<I, T> transpose(BsrView<I, T> a, Allocator& allocator = heap()) {
  Csr<I, I> numbers = detail::move_numbers(
      a.blocks(), [&](CsrView<I, I> view) { return transpose(view, allocator); });
  const Shape block = a.block();
  Buffer<T> data(a.nnz(), allocator);
  parallel_for(numbers.data.size(), a.block_cells(), [&](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      const T* source = a.values(checked_index(numbers.data[k], a.blocks().nnz()));
      T* target = data.data() + k * a.block_cells();
      for (size_t c = 0; c < block.cols; ++c) {
        for (size_t r = 0; r < block.rows; ++r) *target++ = source[r * block.cols + c];
      }
    }
  });
  return {numbers.shape, block.transposed(), std::move(numbers.indptr), std::move(numbers.indices),
          std::move(data)};
}

/// A copy without the blocks that hold only zeros.
template <Index I, Scalar T>
Bsr<I, T> eliminate_zeros(BsrView<I, T> a, Allocator& allocator = heap()) {
  Buffer<Bool> used(a.blocks().nnz());
  parallel_for(used.size(), a.block_cells(), [&](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      used[k] = to_bool(!std::all_of(a.values(k), a.values(k + 1), [](T v) { return is_zero(v); }));
    }
  });
  const auto filter = [&](CsrView<I, I> numbers) {
    return filter_entries(numbers, allocator, [&](size_t, size_t, I k) {
      return !is_zero(used[static_cast<size_t>(k)]);
    });
  };
  return detail::with_blocks_of(a, detail::move_numbers(a.blocks(), filter), allocator);
}

}  // namespace nonzero
