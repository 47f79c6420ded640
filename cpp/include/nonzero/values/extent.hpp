#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// The shortest axis that holds these indices: the largest plus one, or 0. Negative ones are
/// ignored.
template <Index I>
size_t extent(std::span<const I> indices) {
  const Partition parts(indices.size(), 1);
  std::vector<I> largest(parts.chunks());
  parts.for_each([&](Chunk part) {
    I most = -1;
    for (size_t k = part.begin; k < part.end; ++k) most = std::max(most, indices[k]);
    largest[part.number] = most;
  });
  return static_cast<size_t>(*std::ranges::max_element(largest)) + 1;
}

}  // namespace nonzero
