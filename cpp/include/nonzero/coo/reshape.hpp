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

/// A block of entries at a time and an axis at a time, through their flat indices.
template <Index I, Index Out>
void reshape_flat(std::span<const Axis<I>> from, std::span<const NewAxis<Out>> to, Range part) {
  std::array<size_t, 512> flat;
  for (size_t first = part.begin; first < part.end; first += flat.size()) {
    const size_t count = std::min(flat.size(), part.end - first);
    std::fill_n(flat.begin(), count, 0);
    for (const Axis<I> axis : from) {
      const I* source = axis.coordinates.data() + first;
      for (size_t k = 0; k < count; ++k)
        flat[k] = flat[k] * axis.length + checked_index(source[k], axis.length);
    }
    for (size_t a = to.size(); a-- > 0;) {
      Out* target = to[a].coordinates.data() + first;
      const size_t length = to[a].length;
      if (a == 0) {
        for (size_t k = 0; k < count; ++k) target[k] = static_cast<Out>(flat[k]);
        break;
      }
      for (size_t k = 0; k < count; ++k) {
        const size_t index = flat[k];
        flat[k] = index / length;
        target[k] = static_cast<Out>(index % length);
      }
    }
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
    if (fits) {
      detail::reshape_flat(from, to, part);
    } else {
      detail::reshape_by_digits(from, to, part);
    }
  });
}

}  // namespace nonzero
