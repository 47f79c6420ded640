// Lanes that scatter into vectors of their own. In a banded matrix each reaches only a part of its
// vector, so it prepares just that part, right before it writes there, and only that part is
// merged.
#pragma once

#include <span>
#include <type_traits>
#include <utility>

#include "nonzero/core/function_ref.hpp"
#include "nonzero/core/simd.hpp"

namespace nonzero {

/// A part of [0, bound) that holds the indices; all of it if one is out of range. An index that
/// changes afterwards may lie outside it, so it must never stand in for a bounds check.
template <Index I>
NONZERO_NOINLINE Range reach_of(std::span<const I> indices, size_t bound) {
  constexpr size_t step = 256;
  if (bound <= 16 * step) return {0, bound};
  const auto [least, most] = with_simd([indices](auto) NONZERO_INLINE_LAMBDA {
    using Unsigned = std::make_unsigned_t<I>;
    auto low = static_cast<Unsigned>(-1);
    Unsigned high = 0;
    for (const I index : indices) {
      low = std::min(low, static_cast<Unsigned>(index));
      high = std::max(high, static_cast<Unsigned>(index));
    }
    return std::pair<size_t, size_t>(low, high);
  });
  if (most >= bound || least > most) return {0, bound};
  return {least / step * step, std::min(bound, (most / step + 1) * step)};
}

/// Widens `window` to hold `wanted`, and calls `prepare` on each part added.
NONZERO_NOINLINE inline void widen(Range& window, Range wanted, FunctionRef<void(Range)> prepare) {
  if (wanted.empty()) return;
  if (window.empty()) window = {wanted.begin, wanted.begin};
  if (wanted.begin < window.begin)
    prepare({wanted.begin, std::exchange(window.begin, wanted.begin)});
  if (wanted.end > window.end) prepare({std::exchange(window.end, wanted.end), wanted.end});
}

}  // namespace nonzero
