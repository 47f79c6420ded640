#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <type_traits>
#include <vector>

#include "nonzero/core/parallel.hpp"
#include "nonzero/core/simd.hpp"

namespace nonzero {

/// The coordinates of every entry along one axis of a COO array.
template <Index I>
struct Axis {
  std::span<const I> coordinates;
  size_t length;
};

namespace detail {

inline constexpr size_t validated_at_once = 1024;

/// Validates a block of entries and compares each with the one before, an axis at a time.
template <Index I>
NONZERO_INLINE Order validate_block(std::span<const Axis<I>> axes, Range block) {
  using Unsigned = std::make_unsigned_t<I>;
  const size_t first = std::max<size_t>(block.begin, 1);
  const size_t pairs = block.end - first;
  std::array<I, validated_at_once> tied;
  std::fill_n(tied.begin(), pairs, 1);
  I falls = 0;
  for (const Axis<I>& axis : axes) {
    const I* previous = axis.coordinates.data() + first - 1;
    auto largest = static_cast<Unsigned>(previous[0]);
    for (size_t k = 0; k < pairs; ++k) {
      largest = std::max(largest, static_cast<Unsigned>(previous[k + 1]));
      falls |= tied[k] & static_cast<I>(previous[k + 1] < previous[k]);
      tied[k] &= static_cast<I>(previous[k + 1] == previous[k]);
    }
    checked_index(static_cast<I>(largest), axis.length);
  }
  if (falls != 0) return Order::unsorted;
  I repeats = 0;
  for (size_t k = 0; k < pairs; ++k) repeats |= tied[k];
  return repeats != 0 ? Order::sorted : Order::canonical;
}

}  // namespace detail

/// Checks every coordinate of a COO array with any number of axes, and returns the order of its
/// entries, taken row-major. O(axes * stored entries). Throws StructureError.
template <Index I>
Order validate(std::span<const Axis<I>> axes) {
  const size_t nnz = axes.empty() ? 0 : axes[0].coordinates.size();
  for (const Axis<I>& axis : axes) {
    if (axis.coordinates.size() != nnz) {
      fail<StructureError>("Expected ", nnz, " coordinates on every axis, found ",
                           axis.coordinates.size());
    }
  }
  const Partition entries(nnz, 1);
  std::vector<Order> orders(entries.chunks(), Order::canonical);
  entries.for_each([&](Chunk chunk) {
    for (size_t k = chunk.begin; k < chunk.end; k += detail::validated_at_once) {
      const Range block = chunk.intersect({k, k + detail::validated_at_once});
      const Order order = with_simd(
          [=](auto) NONZERO_INLINE_LAMBDA { return detail::validate_block(axes, block); });
      orders[chunk.number] = std::min(orders[chunk.number], order);
    }
  });
  return *std::min_element(orders.begin(), orders.end());
}

}  // namespace nonzero
