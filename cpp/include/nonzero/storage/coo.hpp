// Coordinate lists: borrowed views that check what they load, and the owning result type.
#pragma once

#include <span>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/index.hpp"

namespace nonzero {

/// The positions of a 2-D COO array's entries, in any order and with any repeats.
/// row() and column() throw StructureError rather than return something out of bounds.
template <Index I>
class CooPattern {
 public:
  CooPattern(Shape shape, std::span<const I> row, std::span<const I> col)
      : shape_(shape), row_(row.data()), col_(col.data()), nnz_(row.size()) {
    if (row.size() != col.size()) {
      fail<StructureError>("Expected row and col to be equally long, found ", row.size(), " and ",
                           col.size());
    }
  }

  [[nodiscard]] NONZERO_INLINE Shape shape() const { return shape_; }
  [[nodiscard]] NONZERO_INLINE size_t nnz() const { return nnz_; }

  [[nodiscard]] NONZERO_INLINE size_t row(size_t k) const {
    return checked_index(row_[k], shape_.rows);
  }

  [[nodiscard]] NONZERO_INLINE size_t column(size_t k) const {
    return checked_index(col_[k], shape_.cols);
  }

  /// Unchecked. Never address memory by what it holds.
  [[nodiscard]] std::span<const I> row_indices() const { return {row_, nnz_}; }

 private:
  Shape shape_;
  const I* row_;
  const I* col_;
  size_t nnz_;
};

template <Index I, Value T>
class CooView : public CooPattern<I> {
 public:
  CooView(Shape shape, std::span<const I> row, std::span<const I> col, std::span<const T> data)
      : CooPattern<I>(shape, row, col), data_(data.data()) {
    if (data.size() != row.size()) {
      fail<StructureError>("Expected data to have ", row.size(), " values, found ", data.size());
    }
  }

  [[nodiscard]] NONZERO_INLINE T value(size_t k) const { return data_[k]; }

 private:
  const T* data_;
};

/// A 2-D COO array that owns its memory.
template <Index I, Value T>
struct Coo {
  Shape shape;
  Buffer<I> row;
  Buffer<I> col;
  Buffer<T> data;

  /// Uninitialised. Throws IndexOverflowError if I is too narrow.
  NONZERO_NOINLINE static Coo allocate(Shape shape, size_t nnz, Allocator& allocator) {
    require_memory(nnz, 2 * sizeof(I) + sizeof(T));
    require_fits<I>(std::max(shape.rows, shape.cols));
    return {shape, Buffer<I>(nnz, allocator), Buffer<I>(nnz, allocator), Buffer<T>(nnz, allocator)};
  }

  NONZERO_INLINE void set(size_t k, size_t i, size_t j, T value) {
    row[k] = static_cast<I>(i);
    col[k] = static_cast<I>(j);
    data[k] = value;
  }

  [[nodiscard]] CooView<I, T> view() const { return {shape, row.view(), col.view(), data.view()}; }
};

}  // namespace nonzero
