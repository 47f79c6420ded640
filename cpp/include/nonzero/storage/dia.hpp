// Diagonal storage: data[d][j] is the cell in column j and row j - offsets[d].
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/index.hpp"

namespace nonzero {

/// The columns in which the diagonal at `offset` lies inside the shape and inside `width`.
inline Range diagonal_columns(Shape shape, size_t width, std::int64_t offset) {
  const auto rows = static_cast<std::int64_t>(shape.rows);
  const auto cols = static_cast<std::int64_t>(std::min(shape.cols, width));
  if (offset >= cols || offset <= -rows) return {};
  const std::int64_t first = std::max<std::int64_t>(offset, 0);
  return {static_cast<size_t>(first),
          static_cast<size_t>(std::max(first, std::min(cols, rows + offset)))};
}

/// The stored cells of one diagonal, without its padding.
template <Value T>
struct Diagonal {
  std::int64_t offset;
  Range rows;
  Range columns;    ///< as many as rows
  const T* values;  ///< values[0] is the cell at (rows.begin, columns.begin)

  /// For a row that the diagonal crosses.
  [[nodiscard]] NONZERO_INLINE const T* at_row(size_t i) const { return values + (i - rows.begin); }
  [[nodiscard]] NONZERO_INLINE size_t column_of(size_t i) const {
    return i + static_cast<size_t>(offset);
  }

  /// The same cells as a diagonal of the transpose.
  [[nodiscard]] Diagonal transposed() const { return {-offset, columns, rows, values}; }

  /// The part that lies in the given rows.
  [[nodiscard]] Diagonal in_rows(Range wanted) const {
    const Range kept = rows.intersect(wanted);
    if (kept.empty()) return {offset, {}, {}, values};
    const size_t skipped = kept.begin - rows.begin;
    const size_t first = columns.begin + skipped;
    return {offset, kept, {first, first + kept.size()}, values + skipped};
  }

  [[nodiscard]] Diagonal in_columns(Range wanted) const {
    return transposed().in_rows(wanted).transposed();
  }
};

/// Consecutive rows, and the diagonals that have a stored cell in every one of them.
template <Value T>
struct Stretch {
  Range rows;
  std::span<const Diagonal<T>> diagonals;
};

/// The longest stretch at the front of `rows`. Loops over it need not test a diagonal's ends.
/// The diagonals are a DiaView's: as offsets ascend, their first and last rows can only fall.
template <Value T>
Stretch<T> first_stretch(std::span<const Diagonal<T>> diagonals, Range rows) {
  const auto first = std::ranges::partition_point(
      diagonals, [=](const Diagonal<T>& d) { return d.rows.begin > rows.begin; });
  const auto last = std::partition_point(
      first, diagonals.end(), [=](const Diagonal<T>& d) { return d.rows.end > rows.begin; });
  if (first != diagonals.begin()) rows.end = std::min(rows.end, first[-1].rows.begin);
  if (first != last) rows.end = std::min(rows.end, last[-1].rows.end);
  return {rows, {first, last}};
}

namespace detail {

struct StoredOffset {
  std::int64_t offset;
  size_t row;  ///< of the data
};

/// Throws StructureError on a repeated offset.
template <Index I>
NONZERO_NOINLINE std::vector<StoredOffset> sorted_offsets(std::span<const I> offsets) {
  std::vector<StoredOffset> sorted(offsets.size());
  for (size_t d = 0; d < offsets.size(); ++d)
    sorted[d] = {static_cast<std::int64_t>(load_index(offsets[d])), d};
  std::ranges::sort(sorted, {}, &StoredOffset::offset);
  const auto repeat = std::ranges::adjacent_find(sorted, {}, &StoredOffset::offset);
  if (repeat != sorted.end()) {
    fail<StructureError>("Expected distinct offsets, found ", repeat->offset, " twice");
  }
  return sorted;
}

}  // namespace detail

/// A DIA array as its non-empty diagonals, by ascending offset. The offsets are read once, here, so
/// kernels have nothing left to check and never see padding.
template <Value T>
class DiaView {
 public:
  /// `data` has a row of `width` values for each offset. Throws StructureError on a repeated
  /// offset.
  template <Index I>
  DiaView(Shape shape, std::span<const I> offsets, std::span<const T> data, size_t width)
      : shape_(shape) {
    if (data.size() != saturating_product(offsets.size(), width)) {
      fail<StructureError>("Expected data to have ", offsets.size(), " rows of ", width,
                           " values, found ", data.size(), " values");
    }
    diagonals_.reserve(offsets.size());
    for (const auto [offset, row] : detail::sorted_offsets(offsets)) {
      const Range columns = diagonal_columns(shape, width, offset);
      if (columns.empty()) continue;
      const size_t first_row = columns.begin - static_cast<size_t>(offset);
      diagonals_.push_back({offset,
                            {first_row, first_row + columns.size()},
                            columns,
                            data.data() + row * width + columns.begin});
    }
  }

  [[nodiscard]] Shape shape() const { return shape_; }
  [[nodiscard]] std::span<const Diagonal<T>> diagonals() const { return diagonals_; }

  /// The number of stored cells, zeros included.
  [[nodiscard]] size_t nnz() const {
    size_t count = 0;
    for (const Diagonal<T>& d : diagonals_) count += d.rows.size();
    return count;
  }

  /// The transpose, over the same values. O(diagonals).
  [[nodiscard]] DiaView transposed() const {
    DiaView result = *this;
    result.shape_ = shape_.transposed();
    std::ranges::reverse(result.diagonals_);
    for (Diagonal<T>& d : result.diagonals_) d = d.transposed();
    return result;
  }

 private:
  Shape shape_;
  std::vector<Diagonal<T>> diagonals_;
};

/// A DIA array that owns its memory. A kernel's result has ascending offsets and zero padding.
template <Value T>
struct Dia {
  Shape shape;
  size_t width = 0;
  Buffer<std::int64_t> offsets;
  Buffer<T> data;

  /// The row of `data` for an offset that the array has.
  [[nodiscard]] T* row_of(std::int64_t offset) {
    const auto d = std::ranges::lower_bound(offsets, offset) - offsets.begin();
    return data.data() + static_cast<size_t>(d) * width;
  }

  [[nodiscard]] DiaView<T> view() const { return {shape, offsets.view(), data.view(), width}; }
};

}  // namespace nonzero
