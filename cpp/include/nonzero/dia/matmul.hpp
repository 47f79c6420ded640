#pragma once

#include <algorithm>

#include "nonzero/storage/build_dia.hpp"

namespace nonzero {

/// A B, with a diagonal for each sum of offsets whose stored cells meet. Padding is never read.
/// O(pairs of diagonals * their length).
template <Scalar T>
Dia<T> matmul(const DiaView<T>& a, const DiaView<T>& b, Allocator& allocator = heap()) {
  require_chained(a.shape(), b.shape());
  OffsetSet offsets;
  size_t width = 0;
  for (const Diagonal<T>& right : b.diagonals()) {
    throw_if_cancelled();
    for (const Diagonal<T>& left : a.diagonals()) {
      const Range columns = right.in_rows(left.columns).columns;
      if (columns.empty()) continue;
      offsets.insert(left.offset + right.offset);
      width = std::max(width, columns.end);
    }
  }
  auto result = zero_diagonals<T>({a.shape().rows, b.shape().cols}, offsets, width, allocator);

  constexpr size_t block = 1024;
  const size_t pairs = a.diagonals().size() * b.diagonals().size();
  parallel_for(divide_up(width, block), saturating_product(pairs, block / 2), [&](Range blocks) {
    for (size_t first = blocks.begin * block; first < blocks.end * block; first += block) {
      for (const Diagonal<T>& whole : b.diagonals()) {
        const Diagonal<T> in_block = whole.in_columns({first, first + block});
        for (const Diagonal<T>& left : a.diagonals()) {
          const Diagonal<T> right = in_block.in_rows(left.columns);
          if (right.rows.empty()) continue;
          const T* factors = left.in_columns(right.rows).values;
          T* sums = result.row_of(left.offset + right.offset) + right.columns.begin;
          for (size_t k = 0; k < right.rows.size(); ++k) {
            sums[k] = multiply_add(sums[k], factors[k], right.values[k]);
          }
        }
      }
    }
  });
  return result;
}

}  // namespace nonzero
