#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <tuple>
#include <vector>

#include "nonzero/coo/validate.hpp"

namespace nonzero {

/// Room for the coordinates of every entry along one axis.
template <Index I>
struct NewAxis {
  std::span<I> coordinates;
  size_t length;
};

namespace detail {

/// index / length. Below 2^31 a double's quotient is exact, and has a vector instruction.
template <class Flat>
NONZERO_INLINE Flat quotient(Flat index, Flat length) {
  if constexpr (sizeof(Flat) == 4) {
    return static_cast<Flat>(static_cast<std::int32_t>(
        static_cast<std::int32_t>(index & 0x7FFFFFFFU) / static_cast<double>(length)));
  } else {
    return index / length;
  }
}

/// A block of entries at a time and an axis at a time, through their flat indices. No coordinate
/// addresses memory here, so checking the largest is enough, and the loops can be vectorised.
template <class Flat, Index I, Index Out>
NONZERO_INLINE void reshape_flat(std::span<const Axis<I>> from, std::span<const NewAxis<Out>> to,
                                 Range part) {
  using Unsigned = std::make_unsigned_t<I>;
  constexpr size_t block = 512;
  std::array<Flat, block> flat;
  for (size_t first = part.begin; first < part.end; first += flat.size()) {
    const size_t count = std::min(flat.size(), part.end - first);
    std::fill_n(flat.begin(), count, 0);
    for (const Axis<I> axis : from) {
      const I* source = axis.coordinates.data() + first;
      prefetch_lines<block * sizeof(I) / cache_line>(source, block);
      Unsigned largest = 0;
      for (size_t k = 0; k < count; ++k) {
        largest = std::max(largest, static_cast<Unsigned>(source[k]));
        flat[k] = flat[k] * static_cast<Flat>(axis.length) + static_cast<Flat>(source[k]);
      }
      checked_index(static_cast<I>(largest), axis.length);
    }
    for (size_t a = to.size(); a-- > 1;) {
      Out* target = to[a].coordinates.data() + first;
      const auto length = static_cast<Flat>(to[a].length);
      for (size_t k = 0; k < count; ++k) {
        const Flat index = flat[k];
        flat[k] = quotient(index, length);
        target[k] = static_cast<Out>(index - flat[k] * length);
      }
    }
    if (to.empty()) continue;
    Out* target = to[0].coordinates.data() + first;
    for (size_t k = 0; k < count; ++k) target[k] = static_cast<Out>(flat[k]);
  }
}

/// (a * b + c) / divisor and its remainder, for a below the divisor.
inline std::pair<size_t, size_t> multiply_divide(size_t a, size_t b, size_t c, size_t divisor) {
  // Long multiplication by the bits of b, reduced at each step: no 128-bit type is needed.
  size_t quotient = 0;
  size_t remainder = 0;
  for (auto bit = static_cast<size_t>(std::bit_width(b)); bit-- > 0;) {
    remainder = 2 * remainder + (((b >> bit) & 1U) != 0 ? a : 0);
    quotient *= 2;
    for (; remainder >= divisor; remainder -= divisor) ++quotient;
  }
  return {quotient + (remainder + c) / divisor, (remainder + c) % divisor};
}

/// For a flat index beyond 64 bits: Horner's rule, with the new coordinates as its digits.
template <Index I, Index Out>
void reshape_by_digits(std::span<const Axis<I>> from, std::span<const NewAxis<Out>> to,
                       Range part) {
  std::vector<size_t> digits(to.size());
  for (size_t k = part.begin; k < part.end; ++k) {
    std::ranges::fill(digits, 0);
    for (const Axis<I>& axis : from) {
      size_t carry = checked_index(axis.coordinates[k], axis.length);
      for (size_t a = to.size(); a-- > 0;) {
        std::tie(carry, digits[a]) = multiply_divide(digits[a], axis.length, carry, to[a].length);
      }
    }
    for (size_t a = 0; a < to.size(); ++a) to[a].coordinates[k] = static_cast<Out>(digits[a]);
  }
}

}  // namespace detail

/// The coordinates of `nnz` entries in another shape with as many cells, in row-major order. Exact
/// for any number of cells, with axes below 2^62. O(axes * entries) below 2^64 cells.
template <Index I, Index Out>
void reshape(size_t nnz, std::span<const Axis<I>> from, std::span<const NewAxis<Out>> to) {
  size_t cells = 1;
  for (const Axis<I>& axis : from) {
    require_length("the old coordinates", axis.coordinates.size(), nnz);
    cells = saturating_product(cells, axis.length);
  }
  size_t new_cells = 1;
  for (const NewAxis<Out>& axis : to) {
    require_length("the new coordinates", axis.coordinates.size(), nnz);
    require_fits<Out>(axis.length);
    new_cells = saturating_product(new_cells, axis.length);
  }
  require_length("the new shape", new_cells, cells);
  const bool fits = cells < ~size_t{0};
  parallel_for(nnz, (fits ? 2 : 100) * (from.size() + to.size()), [=](Range part) {
    if (cells < size_t{1} << 31U) {
      with_simd([=](auto)
                    NONZERO_INLINE_LAMBDA { detail::reshape_flat<std::uint32_t>(from, to, part); });
    } else if (fits) {
      detail::reshape_flat<size_t>(from, to, part);
    } else {
      detail::reshape_by_digits(from, to, part);
    }
  });
}

}  // namespace nonzero
