#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "nonzero/core/parallel.hpp"
#include "nonzero/storage/dia.hpp"

namespace nonzero {

/// Collects the distinct offsets of a result, in memory that follows their number.
class OffsetSet {
 public:
  void insert(std::int64_t offset) {
    if (std::binary_search(offsets_.data(), offsets_.data() + sorted_, offset)) return;
    offsets_.push_back(offset);
    if (offsets_.size() > 2 * sorted_) ascending();
  }

  const std::vector<std::int64_t>& ascending() {
    std::ranges::sort(offsets_);
    offsets_.erase(std::unique(offsets_.begin(), offsets_.end()), offsets_.end());
    sorted_ = offsets_.size();
    return offsets_;
  }

 private:
  std::vector<std::int64_t> offsets_;
  size_t sorted_ = 0;
};

/// A DIA array of zeros with the given diagonals.
template <Value T>
Dia<T> zero_diagonals(Shape shape, OffsetSet& offsets, size_t width, Allocator& allocator) {
  const std::span<const std::int64_t> ascending = offsets.ascending();
  Dia<T> result{shape, width, parallel_copy(ascending, allocator),
                Buffer<T>(saturating_product(ascending.size(), width), allocator)};
  parallel_fill(result.data.span(), T{});
  return result;
}

/// Stores a view anew, without what lies outside the shape. copy(a.transposed()) is the transpose.
template <Value T>
Dia<T> copy(const DiaView<T>& a, Allocator& allocator = heap()) {
  OffsetSet offsets;
  size_t width = 0;
  for (const Diagonal<T>& d : a.diagonals()) {
    offsets.insert(d.offset);
    width = std::max(width, d.columns.end);
  }
  Dia<T> result = zero_diagonals<T>(a.shape(), offsets, width, allocator);
  parallel_for(a.diagonals().size(), width, [&](Range part) {
    for (const Diagonal<T>& d : a.diagonals().subspan(part.begin, part.size())) {
      std::copy_n(d.values, d.columns.size(), result.row_of(d.offset) + d.columns.begin);
    }
  });
  return result;
}

}  // namespace nonzero
