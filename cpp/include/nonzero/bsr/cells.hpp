// Kernels over the stored cells, which serve CSR too, as blocks of 1 x 1.
#pragma once

#include <span>

#include "nonzero/core/arithmetic.hpp"
#include "nonzero/storage/bsr.hpp"
#include "nonzero/storage/dia.hpp"

namespace nonzero {

/// A dense operand whose cell (i, j) is values[i * row_stride + j * column_stride]. A stride of
/// zero broadcasts: {v, 1, 0} has v[i] all along row i.
template <Value T>
struct Broadcast {
  std::span<const T> values;
  size_t row_stride;
  size_t column_stride;
};

/// op(cell, dense operand at that cell) for each stored cell: new data for the same pattern. With
/// Multiply this scales rows or columns. O(rows + stored cells).
template <Index I, Scalar T, class Op>
Buffer<T> combine(BsrView<I, T> a, Broadcast<T> dense, Op op, Allocator& allocator = heap()) {
  const Shape shape = a.shape();
  if (shape.rows != 0 && shape.cols != 0 &&
      saturating_sum(saturating_product(shape.rows - 1, dense.row_stride),
                     saturating_product(shape.cols - 1, dense.column_stride)) >=
          dense.values.size()) {
    fail<ShapeError>("The dense operand has only ", dense.values.size(), " values");
  }
  Buffer<T> result(a.nnz(), allocator);
  a.blocks().partition(a.block_cells()).for_each([&](Range rows) {
    a.for_each_cell(rows, [dense, op, from = a.data().data(), to = result.data()](
                              size_t i, size_t j, size_t k) NONZERO_INLINE_LAMBDA {
      to[k] = op(from[k], dense.values[i * dense.row_stride + j * dense.column_stride]);
    });
  });
  return result;
}

/// The diagonal at `offset`, dense. Any order; duplicates add. O(blocks in its rows + its length).
template <Index I, Scalar T>
Buffer<T> diagonal(BsrView<I, T> a, std::int64_t offset, Allocator& allocator = heap()) {
  const Shape block = a.block();
  const Range columns = diagonal_columns(a.shape(), a.shape().cols, offset);
  Buffer<T> result(columns.size(), allocator);
  const size_t work = 2 + a.blocks().nnz() / (a.blocks().rows() + 1);
  parallel_for(columns.size(), work, [=, target = result.data()](Range part) {
    for (size_t d = part.begin; d < part.end; ++d) {
      const size_t j = columns.begin + d;
      const size_t i = j - static_cast<size_t>(offset);
      const size_t wanted = j / block.cols;
      const size_t cell = i % block.rows * block.cols + j % block.cols;
      const Range row = a.blocks().row(i / block.rows);
      T sum{};
      for (size_t k = row.begin; k < row.end; ++k) {
        if (a.blocks().column(k) == wanted) sum = add(sum, a.values(k)[cell]);
      }
      target[d] = sum;
    }
  });
  return result;
}

}  // namespace nonzero
