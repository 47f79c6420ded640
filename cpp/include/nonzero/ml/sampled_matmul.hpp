#pragma once

#include <array>
#include <span>

#include "nonzero/core/simd.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

namespace detail {

template <class Cpu, Real T>
NONZERO_INLINE T dense_dot(const T* x, const T* y, size_t length) {
  constexpr size_t lanes = pack_lanes<T, Cpu>;
  Pack<T, lanes> sums{};
  size_t k = 0;
  for (; k + lanes <= length; k += lanes) {
    Pack<T, lanes> left;
    Pack<T, lanes> right;
    load_pack(left, x + k);
    load_pack(right, y + k);
    sums += left * right;
  }
  std::array<T, lanes> parts;
  store_pack(parts.data(), sums);
  T sum = 0;
  for (const T part : parts) sum += part;
  for (; k < length; ++k) sum += x[k] * y[k];
  return sum;
}

}  // namespace detail

/// X Y at each entry of the mask: new data for its pattern. X has a row of `inner` values for each
/// row of the mask, and `y_transposed` one for each column. O(rows + stored entries * inner).
template <Index I, Real T>
Buffer<T> sampled_matmul(CsrPattern<I> mask, std::span<const T> x, std::span<const T> y_transposed,
                         size_t inner, Allocator& allocator = heap()) {
  require_length("X", x.size(), saturating_product(mask.rows(), inner));
  require_length("Y", y_transposed.size(), saturating_product(mask.cols(), inner));
  Buffer<T> result(mask.nnz(), allocator);
  mask.partition(2 + inner / 4).for_each([&](Range rows) {
    with_simd([=, target = result.data()]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
      for (size_t i = rows.begin; i < rows.end; ++i) {
        const Range row = mask.row(i);
        for (size_t k = row.begin; k < row.end; ++k) {
          // One row may hold all the entries, and a chunk never splits a row.
          throw_if_cancelled_at(k + 1);
          prefetch_lines<4>(y_transposed.data(), mask.column_hint(k + 6) * inner);
          target[k] = detail::dense_dot<Cpu>(x.data() + i * inner,
                                             y_transposed.data() + mask.column(k) * inner, inner);
        }
      }
    });
  });
  return result;
}

}  // namespace nonzero
