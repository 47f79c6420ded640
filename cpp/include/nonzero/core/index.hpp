// Index types, ranges and shapes, and the checked load that every kernel reads indices through.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

#include "nonzero/core/compiler.hpp"
#include "nonzero/core/errors.hpp"

namespace nonzero {

using std::size_t;

template <class I>
concept Index = std::same_as<I, std::int32_t> || std::same_as<I, std::int64_t>;

/// The half-open interval [begin, end).
struct Range {
  size_t begin = 0;
  size_t end = 0;

  [[nodiscard]] size_t size() const { return end - begin; }
  [[nodiscard]] bool empty() const { return begin == end; }
  [[nodiscard]] bool contains(size_t position) const { return position - begin < end - begin; }

  /// The common part; empty if there is none.
  [[nodiscard]] Range intersect(Range other) const {
    const size_t first = std::max(begin, other.begin);
    return {first, std::max(first, std::min(end, other.end))};
  }
};

struct Shape {
  size_t rows = 0;
  size_t cols = 0;

  [[nodiscard]] Shape transposed() const { return {cols, rows}; }
  friend bool operator==(Shape, Shape) = default;
};

/// Reads an index exactly once; a negative one comes back above every bound. The owner of the array
/// may be writing to it, and a plain read could be repeated by the compiler after the check.
template <Index I>
NONZERO_INLINE size_t load_index(const I& stored) {
  return static_cast<size_t>(static_cast<std::int64_t>(static_cast<const volatile I&>(stored)));
}

[[noreturn]] NONZERO_COLD inline void fail_stored_index(size_t index, size_t bound) {
  fail<StructureError>("Expected every stored index to be at least 0 and below ", bound, ", found ",
                       static_cast<std::int64_t>(index));
}

/// The index, known to be below `bound`. Throws StructureError otherwise.
template <Index I>
NONZERO_INLINE size_t checked_index(const I& stored, size_t bound) {
  const size_t index = load_index(stored);
  if (index >= bound) [[unlikely]] {
    fail_stored_index(index, bound);
  }
  return index;
}

/// Throws IndexOverflowError unless I can hold `value`.
template <Index I>
void require_fits(size_t value) {
  if (value > static_cast<size_t>(std::numeric_limits<I>::max())) {
    fail<IndexOverflowError>("The result needs indices up to ", value, ": use 64-bit indices");
  }
}

/// a * b, or the largest size_t if that overflows, which no allocator accepts.
inline size_t saturating_product(size_t a, size_t b) {
  constexpr size_t most = std::numeric_limits<size_t>::max();
  if (((a | b) >> 32U) == 0) return a * b;
  return b != 0 && a > most / b ? most : a * b;
}

inline size_t saturating_sum(size_t a, size_t b) {
  return a + b < a ? std::numeric_limits<size_t>::max() : a + b;
}

inline size_t divide_up(size_t a, size_t b) { return a / b + (a % b != 0 ? 1 : 0); }

/// Throws ShapeError unless the array called `name` has the expected length.
inline void require_length(const char* name, size_t length, size_t expected) {
  if (length != expected) {
    fail<ShapeError>("Expected ", name, " to have ", expected, " elements, received ", length);
  }
}

/// Throws ShapeError unless an array of shape `a` can multiply one of shape `b`.
inline void require_chained(Shape a, Shape b) {
  if (a.cols != b.rows) {
    fail<ShapeError>("Cannot multiply ", a.rows, " x ", a.cols, " by ", b.rows, " x ", b.cols);
  }
}

/// How the indices of each row (or, for COO, the coordinates) follow one another. Later is
/// stronger.
enum class Order : std::uint8_t {
  unsorted,
  sorted,     ///< ascending, with duplicates
  canonical,  ///< strictly ascending
};

}  // namespace nonzero
