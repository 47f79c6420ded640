#pragma once

#include <span>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// The positions of the values that are not zero, ascending. O(values).
template <Index I, Scalar T>
Buffer<I> nonzeros(std::span<const T> values, Allocator& allocator = heap()) {
  require_fits<I>(values.size());
  const Partition parts(values.size(), 1);
  const auto starts = count_chunks(parts, [values](Range part) {
    size_t count = 0;
    for (size_t k = part.begin; k < part.end; ++k) count += is_zero(values[k]) ? 0 : 1;
    return count;
  });
  Buffer<I> positions(starts.back(), allocator);
  parts.for_each([&](Chunk part) {
    I* next = positions.data() + starts[part.number];
    const I* end = positions.data() + starts[part.number + 1];
    for (size_t k = part.begin; k < part.end && next != end; ++k) {
      *next = static_cast<I>(k);
      next += is_zero(values[k]) ? 0 : 1;
    }
    if (next != end) fail_operand_changed();
  });
  return positions;
}

}  // namespace nonzero
