// Moving values to and from positions where -1 stands for none.
#pragma once

#include <algorithm>
#include <span>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

inline constexpr size_t nowhere = ~size_t{0};

/// Block positions[k] of `values` for each k, or a block of zeros. A block is `block` values.
/// Throws StructureError if a position is out of range.
template <Index I, Value T>
Buffer<T> gather_or_zero(std::span<const T> values, std::span<const I> positions, size_t block,
                         Allocator& allocator = heap()) {
  Buffer<T> result(saturating_product(positions.size(), block), allocator);
  if (block == 0) return result;
  const size_t blocks = values.size() / block;
  parallel_for(positions.size(), 1 + block, [=, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      const size_t position = load_index(positions[k]);
      if (position >= blocks && position != nowhere) fail_stored_index(position, blocks);
      if (block == 1) {
        target[k] = position == nowhere ? T{} : values[position];
      } else if (position == nowhere) {
        std::fill_n(target + k * block, block, T{});
      } else {
        std::copy_n(values.data() + position * block, block, target + k * block);
      }
    }
  });
  return result;
}

/// target[positions[k]] = values[k], in order, so the last value for a position wins. One value
/// stands for that value everywhere. Throws StructureError if a position is out of range.
template <Index I, Value T>
void scatter(std::span<T> target, std::span<const I> positions, std::span<const T> values) {
  if (values.size() != 1) require_length("values", values.size(), positions.size());
  const size_t step = values.size() == 1 ? 0 : 1;
  for (size_t k = 0; k < positions.size(); ++k) {
    const size_t position = load_index(positions[k]);
    if (position == nowhere) continue;
    if (position >= target.size()) fail_stored_index(position, target.size());
    target[position] = values[k * step];
  }
}

}  // namespace nonzero
