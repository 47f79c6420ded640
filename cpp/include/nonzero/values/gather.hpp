// Copying values by position or by stride.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// result[k] = values[positions[k]]. Throws StructureError if a position is out of range.
template <Index I, Value T>
Buffer<T> gather(std::span<const T> values, std::span<const I> positions,
                 Allocator& allocator = heap()) {
  Buffer<T> result(positions.size(), allocator);
  parallel_for(positions.size(), 2, [values, positions, target = result.data()](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) {
      target[k] = values[checked_index(positions[k], values.size())];
    }
  });
  return result;
}

/// One axis of a strided array. The stride counts elements, and may be zero or negative.
struct StridedAxis {
  size_t length;
  std::int64_t stride;
};

/// The row-major copy of an array whose first cell is values[offset]: also transposes and
/// broadcasts. O(cells). Throws ShapeError if a cell lies outside `values`.
template <Value T>
Buffer<T> gather_strided(std::span<const T> values, size_t offset,
                         std::span<const StridedAxis> axes, Allocator& allocator = heap()) {
  size_t cells = 1;
  for (const StridedAxis& axis : axes) cells = saturating_product(cells, axis.length);
  Buffer<T> result(cells, allocator);
  const StridedAxis last = axes.empty() ? StridedAxis{1, 0} : axes.back();
  parallel_for(cells, 2, [&](Range part) {
    for (size_t cell = part.begin; cell < part.end;) {
      // Unsigned arithmetic wraps, so a position before the start fails the check as well.
      size_t position = offset;
      size_t rest = cell;
      for (size_t a = axes.size(); a-- > 0; rest /= axes[a].length) {
        position += rest % axes[a].length * static_cast<size_t>(axes[a].stride);
      }
      const size_t line_end = std::min(part.end, cell + last.length - cell % last.length);
      for (; cell < line_end; ++cell, position += static_cast<size_t>(last.stride)) {
        if (position >= values.size()) {
          fail<ShapeError>("Expected shape, stride and offset to stay within the ", values.size(),
                           " values of data, but they reach ", static_cast<std::int64_t>(position));
        }
        result[cell] = values[position];
      }
    }
  });
  return result;
}

}  // namespace nonzero
