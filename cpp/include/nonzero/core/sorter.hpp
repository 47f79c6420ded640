// Stable sorting of indices, tuned for the short runs that rows are.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/radix_sort.hpp"
#include "nonzero/core/simd.hpp"

namespace nonzero {

/// The order of `keys`, which the caller owns.
template <Index I>
NONZERO_INLINE Order order_of(std::span<const I> keys) {
  Order order = Order::canonical;
  for (size_t k = 1; k < keys.size(); ++k) {
    if (keys[k] < keys[k - 1]) return Order::unsorted;
    if (keys[k] == keys[k - 1]) order = Order::sorted;
  }
  return order;
}

/// Finds the sorted place of each key in one run after another, reusing its scratch memory.
/// It does not see the values, so that it is compiled once for each index type.
template <Index I>
class KeyRanker {
 public:
  /// Where each key belongs; equal ones stay in order. Valid until the next call. The keys must be
  /// private to the caller, not negative, fewer than I can count, and readable for `padding` more.
  NONZERO_NOINLINE const I* places_of(std::span<const I> keys, bool distinct) {
    I* places = places_.at_least(keys.size() + padding);
    const bool ranked =
        with_simd([this, keys, places, distinct]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
          if (keys.size() > most_compared / 2 && this->rank_by_bitmap(keys, places)) return true;
          if (keys.size() > most_compared) return false;
          rank_by_comparing<Cpu>(keys, places);
          if (!distinct) break_ties({places, keys.size()});
          return true;
        });
    if (ranked) return places;
    const I* origins = radix_.sort(keys).origins;
    for (size_t k = 0; k < keys.size(); ++k) places[origins[k]] = static_cast<I>(k);
    return places;
  }

  static constexpr size_t padding = 16;

 private:
  static constexpr size_t most_compared = sizeof(I) == 4 ? 160 : 64;

  /// Counts the smaller keys, for two registers of keys at a time. Quadratic, but with no branch to
  /// mispredict it beats comparison sorts several times over at these lengths.
  template <class Cpu>
  NONZERO_INLINE static void rank_by_comparing(std::span<const I> keys, I* places) {
    constexpr size_t lanes = pack_lanes<I, Cpu>;
    using Keys = Pack<I, lanes>;
    for (size_t k = 0; k < keys.size(); k += 2 * lanes) {
      Keys low;
      Keys high;
      load_pack(low, keys.data() + k);
      load_pack(high, keys.data() + k + lanes);
      Keys low_rank{};
      Keys high_rank{};
      for (const I other : keys) {
        if constexpr (lanes == 1) {
          low_rank += other < low;
          high_rank += other < high;
        } else {  // A vector comparison gives -1 for true.
          low_rank -= other < low;
          high_rank -= other < high;
        }
      }
      store_pack(places + k, low_rank);
      store_pack(places + k + lanes, high_rank);
    }
  }

  NONZERO_INLINE static void break_ties(std::span<I> places) {
    std::array<std::uint8_t, most_compared> taken{};
    for (I& place : places) place += taken[static_cast<size_t>(place)]++;
  }

  /// Marks the keys in a bitmap, where a key's place is the number of marks before it.
  /// Declines if they are spread too thinly for that to pay, or if one repeats.
  NONZERO_INLINE bool rank_by_bitmap(std::span<const I> keys, I* places) {
    I least = keys[0];
    I most = keys[0];
    for (const I key : keys) {
      least = std::min(least, key);
      most = std::max(most, key);
    }
    const size_t words = static_cast<size_t>(most - least) / 64 + 1;
    if (words > 6 * keys.size()) return false;
    std::uint64_t* marks = marks_.at_least(2 * words);
    std::uint64_t* before = marks + words;
    std::fill_n(marks, words, 0);
    for (const I key : keys) {
      const auto bit = static_cast<size_t>(key - least);
      marks[bit / 64] |= std::uint64_t{1} << (bit % 64);
    }
    size_t marked = 0;
    for (size_t word = 0; word < words; ++word) {
      before[word] = marked;
      marked += static_cast<size_t>(std::popcount(marks[word]));
    }
    if (marked != keys.size()) return false;
    for (size_t k = 0; k < keys.size(); ++k) {
      const auto bit = static_cast<size_t>(keys[k] - least);
      const int up_to_it = std::popcount(marks[bit / 64] << (63 - bit % 64));
      places[k] = static_cast<I>(before[bit / 64]) + up_to_it - 1;
    }
    return true;
  }

  Buffer<I> places_;
  Buffer<std::uint64_t> marks_;
  RadixSorter<I> radix_;
};

/// Sorts runs of keys together with their values.
template <Index I, Value T>
class EntrySorter {
 public:
  /// Stable, in place. The keys must be private to the caller, and not negative.
  /// `distinct` promises that none repeats.
  void sort(std::span<I> keys, T* values, bool distinct = false) {
    const size_t count = keys.size();
    if (count <= few) {
      if (count > 1) sort_few(keys, values);
      return;
    }
    I* old_keys = keys_.at_least(count + KeyRanker<I>::padding);
    T* old_values = values_.at_least(count);
    std::copy_n(keys.data(), count, old_keys);
    std::fill_n(old_keys + count, KeyRanker<I>::padding, 0);
    std::copy_n(values, count, old_values);
    const I* places = ranker_.places_of({old_keys, count}, distinct);
    for (size_t k = 0; k < count; ++k) {
      const auto place = static_cast<size_t>(places[k]);
      keys[place] = old_keys[k];
      values[place] = old_values[k];
    }
  }

 private:
  static constexpr size_t few = 8;

  /// Each key goes behind the smaller ones, and behind equal ones that came earlier.
  NONZERO_NOINLINE static void sort_few(std::span<I> keys, T* values) {
    std::array<std::uint64_t, few> old_keys;
    std::array<T, few> old_values;
    for (size_t k = 0; k < few; ++k) {
      const size_t from = std::min(k, keys.size() - 1);
      const std::uint64_t unused = k == from ? 0 : ~std::uint64_t{0};
      old_keys[k] = static_cast<std::uint64_t>(keys[from]) | unused;
      old_values[k] = values[from];
    }
    for (size_t k = 0; k < keys.size(); ++k) {
      const std::uint64_t key = old_keys[k];
      size_t place = 0;
      for (size_t j = 0; j < few; ++j) place += old_keys[j] < key + (j < k ? 1 : 0) ? 1 : 0;
      keys[place] = static_cast<I>(key);
      values[place] = old_values[k];
    }
  }

  KeyRanker<I> ranker_;
  Buffer<I> keys_;
  Buffer<T> values_;
};

}  // namespace nonzero
