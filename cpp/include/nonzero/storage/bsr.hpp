// Block sparse rows: a CSR pattern whose entries are dense row-major blocks of one size.
#pragma once

#include <span>

#include "nonzero/storage/csr.hpp"

namespace nonzero {

/// A CSR array is also a BSR array with blocks of 1 x 1.
template <Index I, Value T>
class BsrView {
 public:
  BsrView(CsrPattern<I> blocks, Shape block, std::span<const T> data)
      : blocks_(blocks), block_(block), data_(data.data()) {
    const size_t cells = saturating_product(block.rows, block.cols);
    if (cells == 0 || data.size() < saturating_product(blocks.nnz(), cells)) {
      fail<StructureError>("Expected data to have ", blocks.nnz(), " blocks of ", block.rows, " x ",
                           block.cols, ", found ", data.size(), " values");
    }
  }

  [[nodiscard]] NONZERO_INLINE const CsrPattern<I>& blocks() const { return blocks_; }
  [[nodiscard]] NONZERO_INLINE Shape block() const { return block_; }
  [[nodiscard]] NONZERO_INLINE size_t block_cells() const { return block_.rows * block_.cols; }

  [[nodiscard]] Shape shape() const {
    return {saturating_product(blocks_.rows(), block_.rows),
            saturating_product(blocks_.cols(), block_.cols)};
  }

  /// The stored cells, zeros included.
  [[nodiscard]] size_t nnz() const { return blocks_.nnz() * block_cells(); }
  [[nodiscard]] std::span<const T> data() const { return {data_, nnz()}; }
  [[nodiscard]] NONZERO_INLINE const T* values(size_t k) const { return data_ + k * block_cells(); }

  /// Calls visit(row, column, position in data) for each cell of some block rows, in storage order.
  template <class Visit>
  NONZERO_INLINE void for_each_cell(Range block_rows, Visit visit) const {
    const CsrPattern<I> a = blocks_;
    const Shape size = block_;
    for (size_t i = block_rows.begin; i < block_rows.end; ++i) {
      const Range row = a.row(i);
      if (size == Shape{1, 1}) {
        for (size_t k = row.begin; k < row.end; ++k) visit(i, a.column(k), k);
        continue;
      }
      for (size_t k = row.begin, position = k * block_cells(); k < row.end; ++k) {
        const size_t first_column = a.column(k) * size.cols;
        for (size_t r = 0; r < size.rows; ++r) {
          for (size_t c = 0; c < size.cols; ++c)
            visit(i * size.rows + r, first_column + c, position++);
        }
      }
    }
  }

 private:
  CsrPattern<I> blocks_;
  Shape block_;
  const T* data_;
};

/// A BSR array that owns its memory.
template <Index I, Value T>
struct Bsr {
  Shape blocks;  ///< how many there are along each axis
  Shape block;
  Buffer<I> indptr;
  Buffer<I> indices;
  Buffer<T> data;

  [[nodiscard]] BsrView<I, T> view() const {
    return {CsrPattern<I>(blocks, indptr.view(), indices.view()), block, data.view()};
  }
};

}  // namespace nonzero
