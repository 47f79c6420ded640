#pragma once

#include <array>
#include <span>
#include <utility>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// Whether following these indices keeps missing the cache, as for a random matrix, rather than
/// returning to where it just was, as for a banded one. Kernels pick their strategy by it.
/// Plays a few stretches through a model of a small cache: O(1), and the same for the same input.
template <Index I>
NONZERO_NOINLINE bool is_scattered(std::span<const I> indices) {
  constexpr size_t samples = 4;
  constexpr size_t sample_length = 1024;
  std::array<std::uint32_t, 512> recent{};
  size_t seen = 0;
  size_t missed = 0;
  for (size_t sample = 0; sample < samples; ++sample) {
    const Range share = even_share(indices.size(), 2 * sample + 1, 2 * samples);
    for (const I index : indices.subspan(share.begin, std::min(share.size(), sample_length))) {
      const auto line = static_cast<std::uint32_t>(index / 8);
      missed += std::exchange(recent[line % recent.size()], line) != line;
      ++seen;
    }
  }
  return 3 * missed > seen;
}

}  // namespace nonzero
