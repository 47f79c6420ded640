// Counting the stored entries in each bin of a coarse grid, for a picture of the pattern.
#pragma once

#include <algorithm>

#include "nonzero/storage/coo.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

/// Bins of `step` cells that cover a shape. Those at the far edges may be smaller.
class Grid {
 public:
  Grid(Shape shape, Shape step) : step_(step) {
    if (step.rows == 0 || step.cols == 0) fail<ArgumentError>("Expected bins of at least one cell");
    bins_ = {divide_up(shape.rows, step.rows), divide_up(shape.cols, step.cols)};
  }

  [[nodiscard]] size_t size() const { return saturating_product(bins_.rows, bins_.cols); }
  [[nodiscard]] NONZERO_INLINE size_t row_start(size_t i) const {
    return i / step_.rows * bins_.cols;
  }
  [[nodiscard]] NONZERO_INLINE size_t column(size_t j) const { return j / step_.cols; }

 private:
  Shape step_;
  Shape bins_;
};

namespace detail {

/// Runs count(chunk, bins) with bins of its own for each lane, and adds those up.
inline Buffer<double> count_in_bins(const Partition& parts, const Grid& grid, Allocator& allocator,
                                    FunctionRef<void(Range, size_t*)> count) {
  auto lanes = Buffer<size_t>::filled(saturating_product(parts.lanes(), grid.size()), 0);
  parts.for_each([&](Chunk part) { count(part, lanes.data() + part.lane * grid.size()); });
  auto total = Buffer<double>::filled(grid.size(), 0, allocator);
  for (size_t k = 0; k < lanes.size(); ++k) total[k % grid.size()] += static_cast<double>(lanes[k]);
  return total;
}

}  // namespace detail

// Each returns the entries in every bin, row by row. O(stored entries + rows + bins).

template <Index I>
Buffer<double> count_in_bins(CsrPattern<I> a, Shape step, Allocator& allocator = heap()) {
  const Grid grid(a.shape(), step);
  return detail::count_in_bins(a.partition(3), grid, allocator, [=](Range rows, size_t* bins) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      size_t* line = bins + grid.row_start(i);
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end; ++k) ++line[grid.column(a.column(k))];
    }
  });
}

template <Index I>
Buffer<double> count_in_bins(CooPattern<I> a, Shape step, Allocator& allocator = heap()) {
  const Grid grid(a.shape(), step);
  return detail::count_in_bins({a.nnz(), 6}, grid, allocator, [=](Range part, size_t* bins) {
    for (size_t k = part.begin; k < part.end; ++k) {
      ++bins[grid.row_start(a.row(k)) + grid.column(a.column(k))];
    }
  });
}

}  // namespace nonzero
