// Renumbering the indices in use, so that work follows the entries on an axis of any length.
#pragma once

#include <span>

#include "nonzero/core/parallel.hpp"
#include "nonzero/core/radix_sort.hpp"

namespace nonzero {

template <Index I>
struct Ranks {
  Buffer<I> distinct;  ///< the indices that occur, ascending
  Buffer<I> ranks;     ///< for each index, its position in `distinct`
};

/// Ranks the indices of `first` followed by those of `second`. O(their number).
/// Throws StructureError if one is not below `bound`.
template <Index I>
Ranks<I> rank_indices(std::span<const I> first, std::span<const I> second, size_t bound,
                      Allocator& allocator = heap()) {
  const size_t count = first.size() + second.size();
  require_fits<I>(count);
  Buffer<I> keys(count);
  parallel_for(count, 1, [&](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      const I& stored = k < first.size() ? first[k] : second[k - first.size()];
      keys[k] = static_cast<I>(checked_index(stored, bound));
    }
  });
  RadixSorter<I> sorter;
  const auto sorted = sorter.sort(keys.view());

  Buffer<I> ranks(count, allocator);
  size_t distinct = 0;
  for (size_t k = 0; k < count; ++k) {
    if (distinct == 0 || sorted.keys[k] != keys[distinct - 1]) keys[distinct++] = sorted.keys[k];
    ranks[static_cast<size_t>(sorted.origins[k])] = static_cast<I>(distinct - 1);
  }
  return {parallel_copy(keys.view().first(distinct), allocator), std::move(ranks)};
}

}  // namespace nonzero
