// Counter-based random numbers: item k depends on the seed and on k alone, so the results are the
// same on any number of threads.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>

#include "nonzero/core/arithmetic.hpp"
#include "nonzero/core/parallel.hpp"

namespace nonzero {

class RandomBits {
 public:
  /// Different streams of one seed are independent.
  RandomBits(std::uint64_t seed, std::uint64_t stream) : key_(mix(mix(seed) + stream)) {}

  std::uint64_t operator[](std::uint64_t k) const { return mix(key_ + k * golden_gamma); }

 private:
  static constexpr std::uint64_t golden_gamma = 0x9E3779B97F4A7C15;

  /// SplitMix64's output function.
  static std::uint64_t mix(std::uint64_t bits) {
    bits += golden_gamma;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t key_;
};

/// `count` distinct indices below `bound`: the start of a random permutation, so O(count) however
/// large or small the bound is. The permutation is a Feistel network, walked until it lands in
/// range.
inline Buffer<std::int64_t> random_distinct(size_t count, size_t bound, RandomBits random,
                                            Allocator& allocator = heap()) {
  if (count > bound) fail<ArgumentError>("Cannot pick ", count, " of ", bound, " cells");
  constexpr size_t rounds = 8;
  const size_t half = std::max<size_t>(3, divide_up(std::bit_width(bound), 2));
  const size_t mask = (size_t{1} << half) - 1;
  Buffer<std::int64_t> result(count, allocator);
  parallel_for(count, 4 * rounds, [=, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      size_t index = k;
      do {
        for (size_t round = 0; round < rounds; ++round) {
          const size_t low = index & mask;
          index = (low << half) | (((index >> half) + random[low * rounds + round]) & mask);
        }
      } while (index >= bound);
      target[k] = static_cast<std::int64_t>(index);
    }
  });
  return result;
}

/// `count` independent indices below `bound`, for when a repeat is too unlikely to plan for.
inline Buffer<std::int64_t> random_below(size_t count, size_t bound, RandomBits random,
                                         Allocator& allocator = heap()) {
  if (bound == 0) fail<ArgumentError>("Cannot pick from an empty axis");
  Buffer<std::int64_t> result(count, allocator);
  parallel_for(count, 4, [=, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k)
      target[k] = static_cast<std::int64_t>(random[k] % bound);
  });
  return result;
}

/// Never zero: floats lie in (0, 1), as do both parts of a complex value, and integers anywhere.
template <Scalar T>
T random_value(RandomBits random, size_t k) {
  if constexpr (Complex<T>) {
    using Part = typename T::value_type;
    return {random_value<Part>(random, 2 * k), random_value<Part>(random, 2 * k + 1)};
  } else if constexpr (Real<T>) {
    constexpr unsigned digits = std::numeric_limits<T>::digits;
    return static_cast<T>((random[k] >> (64 - digits)) | 1U) /
           static_cast<T>(std::uint64_t{1} << digits);
  } else if constexpr (Integer<T>) {
    return static_cast<T>(1 + random[k] % std::numeric_limits<std::make_unsigned_t<T>>::max());
  } else {
    return one<T>();
  }
}

template <Scalar T>
Buffer<T> random_values(size_t count, RandomBits random, Allocator& allocator = heap()) {
  Buffer<T> result(count, allocator);
  parallel_for(count, 2, [random, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) target[k] = random_value<T>(random, k);
  });
  return result;
}

}  // namespace nonzero
