// Between CSR and BSR.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "nonzero/csr/locate.hpp"
#include "nonzero/storage/bsr.hpp"
#include "nonzero/storage/build_csr.hpp"

namespace nonzero {

/// Every stored cell, zeros included, in the order of the blocks. O(rows + stored cells).
template <Index I, Value T>
Csr<I, T> to_csr(BsrView<I, T> a, Allocator& allocator = heap()) {
  const auto count = [a](Range rows) {
    return a.blocks().entries_in(rows).size() * a.block_cells();
  };
  const auto fill = [a](Range rows, RowWriter<I, T>& out) {
    const Shape block = a.block();
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.blocks().row(i);
      for (size_t r = 0; r < block.rows; ++r) {
        for (size_t k = row.begin; k < row.end; ++k) {
          const size_t first_column = a.blocks().column(k) * block.cols;
          for (size_t c = 0; c < block.cols; ++c)
            out.push(first_column + c, a.values(k)[r * block.cols + c]);
        }
        out.end_row(i * block.rows + r);
      }
    }
  };
  return build_rows<I, T>(a.shape(), a.blocks().partition(a.block_cells()), allocator, count, fill);
}

namespace detail {

/// Which blocks of a size hold an entry of a pattern.
template <Index I>
class BlockFinder {
 public:
  BlockFinder(CsrPattern<I> a, Shape block) : a_(a), block_(block) {
    if (block.rows == 0 || block.cols == 0 || a.rows() % block.rows != 0 ||
        a.cols() % block.cols != 0) {
      fail<ShapeError>("Blocks of ", block.rows, " x ", block.cols, " do not tile ", a.rows(),
                       " x ", a.cols());
    }
  }

  [[nodiscard]] Shape grid() const { return {a_.rows() / block_.rows, a_.cols() / block_.cols}; }

  [[nodiscard]] Partition partition() const {
    return {grid().rows, [this](size_t i) { return a_.start(i * block_.rows) + i; }, 8};
  }

  /// The ascending block columns of a block row.
  void find(size_t i, std::vector<size_t>& columns) const {
    columns.clear();
    const Range entries = a_.entries_in({i * block_.rows, (i + 1) * block_.rows});
    for (size_t k = entries.begin; k < entries.end; ++k) {
      const size_t column = a_.column(k) / block_.cols;
      if (columns.empty() || columns.back() != column) columns.push_back(column);
    }
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  }

  /// The blocks in some block rows.
  size_t operator()(Range rows) const {
    std::vector<size_t> columns;
    size_t count = 0;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      find(i, columns);
      count += columns.size();
    }
    return count;
  }

 private:
  CsrPattern<I> a_;
  Shape block_;
};

/// The canonical pattern of the blocks, with unused values.
template <Index I>
Csr<I, Bool> block_pattern(CsrPattern<I> a, Shape block, Allocator& allocator) {
  const BlockFinder<I> finder(a, block);
  const auto fill = [&](Range rows, RowWriter<I, Bool>& out) {
    std::vector<size_t> columns;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      finder.find(i, columns);
      for (const size_t column : columns) out.push(column, Bool::yes);
      out.end_row(i);
    }
  };
  return build_rows<I, Bool>(finder.grid(), finder.partition(), allocator, finder, fill);
}

/// A BSR array of zeros with this pattern.
template <Scalar T, Index I>
Bsr<I, T> zero_blocks(Csr<I, Bool> pattern, Shape block, Allocator& allocator) {
  Buffer<T> data(
      saturating_product(pattern.indices.size(), saturating_product(block.rows, block.cols)),
      allocator);
  parallel_fill(data.span(), T{});
  return {pattern.shape, block, std::move(pattern.indptr), std::move(pattern.indices),
          std::move(data)};
}

/// The block of a result at a position that an earlier pass put into its pattern.
template <Index I, Scalar T>
NONZERO_INLINE T* block_at(Bsr<I, T>& result, CsrPattern<I> pattern, Range row, size_t column) {
  const size_t k = find_column(pattern, row, column);
  if (k == nowhere) fail_operand_changed();
  return result.data.data() + k * result.block.rows * result.block.cols;
}

}  // namespace detail

/// The blocks of a size that hold at least one entry. Throws ShapeError unless they tile the shape.
template <Index I>
size_t count_blocks(CsrPattern<I> a, Shape block) {
  const detail::BlockFinder<I> finder(a, block);
  return count_chunks(finder.partition(), finder).back();
}

/// The side of the largest common square block that the entries fill to more than 70%, or 1.
template <Index I>
size_t detect_block_side(CsrPattern<I> a) {
  const auto suits = [a](size_t side) {
    return a.rows() % side == 0 && a.cols() % side == 0 &&
           10 * a.nnz() > 7 * side * side * count_blocks(a, {side, side});
  };
  // Blocks are never fuller than the smaller ones that they split into.
  const bool two = suits(2);
  const bool three = suits(3);
  if (two && three && suits(6)) return 6;
  if (two && suits(4)) return 4;
  if (three) return 3;
  return two ? 2 : 1;
}

/// The canonical BSR form. Any order; duplicates add. O(stored entries * log + stored cells).
template <Index I, Scalar T>
Bsr<I, T> to_bsr(CsrView<I, T> a, Shape block, Allocator& allocator = heap()) {
  auto result =
      detail::zero_blocks<T>(detail::block_pattern<I>(a, block, allocator), block, allocator);
  const CsrPattern<I> pattern = result.view().blocks();
  a.partition(8).for_each([&](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      const Range blocks = pattern.row(i / block.rows);
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t j = a.column(k);
        T* cells = detail::block_at(result, pattern, blocks, j / block.cols);
        T& cell = cells[i % block.rows * block.cols + j % block.cols];
        cell = add(cell, a.value(k));
      }
    }
  });
  return result;
}

}  // namespace nonzero
