// Lists of indices along one axis.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>

#include "nonzero/core/parallel.hpp"
#include "nonzero/core/simd.hpp"

namespace nonzero {

/// The indices start, start + step, and so on.
struct Progression {
  size_t start = 0;
  std::int64_t step = 1;
  size_t count = 0;

  [[nodiscard]] size_t size() const { return count; }
  NONZERO_INLINE size_t operator[](size_t k) const { return start + k * static_cast<size_t>(step); }

  /// Throws IndexError unless every index is below `bound`, and the step is not zero.
  void require_within(size_t bound) const {
    if (count == 0) return;
    const size_t span = saturating_product(count - 1, stride());
    if (step == 0 || start >= bound || span > (step > 0 ? bound - 1 - start : start)) {
      fail<IndexError>("A slice from ", start, " in steps of ", step, " leaves an axis of length ",
                       bound);
    }
  }

  [[nodiscard]] size_t stride() const {
    return step < 0 ? 0 - static_cast<size_t>(step) : static_cast<size_t>(step);
  }
};

/// The progression as an array.
template <Index I>
Buffer<I> list_indices(Progression indices, Allocator& allocator = heap()) {
  Buffer<I> result(indices.count, allocator);
  parallel_for(indices.count, 1, [indices, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) target[k] = static_cast<I>(indices[k]);
  });
  return result;
}

/// A private copy in which negative indices have been counted from the end of the axis.
/// Throws IndexError for one that is out of range.
template <Index Out, Index I>
Buffer<Out> resolve_indices(std::span<const I> indices, size_t length, size_t axis,
                            Allocator& allocator = heap()) {
  require_fits<Out>(length);
  Buffer<Out> result(indices.size(), allocator);
  Partition(indices.size(), 1).for_each_in_order([=, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      const auto given = static_cast<std::int64_t>(load_index(indices[k]));
      const size_t index = static_cast<size_t>(given) + (given < 0 ? length : 0);
      if (index >= length) {
        fail<IndexError>("Index ", given, " is out of range for axis ", axis, ", which has length ",
                         length);
      }
      target[k] = static_cast<Out>(index);
    }
  });
  return result;
}

/// Stops soon after the first difference. Not by memcmp, which musl and Zig do a byte at a time.
template <Index I>
bool same_indices(std::span<const I> a, std::span<const I> b) {
  if (a.size() != b.size()) return false;
  if (a.data() == b.data()) return true;
  constexpr size_t block = 1024;
  std::atomic<bool> same = true;
  parallel_for(a.size(), 1, [&](Range part) {
    with_simd([a, b, part, &same](auto) NONZERO_INLINE_LAMBDA {
      for (size_t first = part.begin; first < part.end && same; first += block) {
        const size_t end = std::min(first + block, part.end);
        I differences = 0;
        for (size_t k = first; k < end; ++k) differences |= a[k] ^ b[k];
        if (differences != 0) same = false;
      }
    });
  });
  return same;
}

}  // namespace nonzero
