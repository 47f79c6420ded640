#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/cancellation.hpp"

namespace nonzero {

/// A stable least-significant-digit sort, over only the bits that the keys use.
template <Index I>
class RadixSorter {
 public:
  struct Sorted {
    const I* keys;
    const I* origins;  ///< the position that each key had
  };

  /// The keys must be private to the caller, not negative, and fewer than I can count.
  /// The result is valid until the next call, and as long as `keys`. O(keys).
  NONZERO_NOINLINE Sorted sort(std::span<const I> keys) {
    constexpr size_t widest_digit = 11;
    const size_t count = keys.size();
    size_t used = 1;
    for (const I key : keys) used |= static_cast<size_t>(key);
    const auto bits = static_cast<size_t>(std::bit_width(used));
    const size_t passes =
        divide_up(bits, std::clamp<size_t>(std::bit_width(count), 4, widest_digit));
    const size_t digit_bits = divide_up(bits, passes);
    const size_t mask = (size_t{1} << digit_bits) - 1;

    I* scratch = scratch_.at_least(4 * count);
    Sorted from{keys.data(), nullptr};
    std::array<I, size_t{1} << widest_digit> next;
    for (size_t pass = 0; pass < passes; ++pass) {
      const auto digit = [=](I key) {
        return (static_cast<size_t>(key) >> (pass * digit_bits)) & mask;
      };
      throw_if_cancelled();
      std::fill_n(next.begin(), mask + 1, 0);
      for (size_t k = 0; k < count; ++k) ++next[digit(from.keys[k])];
      I start = 0;
      for (size_t d = 0; d <= mask; ++d) start += std::exchange(next[d], start);
      I* to_keys = scratch + pass % 2 * 2 * count;
      I* to_origins = to_keys + count;
      for (size_t k = 0; k < count; ++k) {
        const I key = from.keys[k];
        const I place = next[digit(key)]++;
        to_keys[place] = key;
        to_origins[place] = pass == 0 ? static_cast<I>(k) : from.origins[k];
      }
      from = {to_keys, to_origins};
    }
    return from;
  }

 private:
  Buffer<I> scratch_;
};

}  // namespace nonzero
