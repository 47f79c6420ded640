// The workspaces of a sparse product: they remember where each column of the current row went.
//
// slot(column) is a cell that the caller reads and writes. It holds whatever the caller last stored
// for that column, in this row or an earlier one, or -1.
#pragma once

#include <algorithm>
#include <bit>

#include "nonzero/core/buffer.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero::detail {

/// One cell per column: the fastest, where the width is in proportion to the work.
template <Index I>
class DirectColumnMap {
 public:
  /// A borrowed handle, small enough to stay in registers.
  struct Row {
    I* cells;

    [[nodiscard]] NONZERO_INLINE I& slot(size_t column) const { return cells[column]; }
  };

  NONZERO_INLINE Row begin_row(CsrPattern<I> /*a*/, Range /*row*/, CsrPattern<I> b) {
    if (cells_.size() != b.cols()) [[unlikely]] {
      allocate(b.cols());
    }
    return {cells_.data()};
  }

  /// Forgets what was stored.
  void clear() { std::fill(cells_.begin(), cells_.end(), -1); }

 private:
  NONZERO_NOINLINE void allocate(size_t columns) { cells_ = Buffer<I>::filled(columns, -1); }

  Buffer<I> cells_;
};

/// An open-addressing table sized for the current row, whatever the width.
template <Index I>
class HashedColumnMap {
 public:
  struct Cell {
    I column = -1;
    I slot = -1;
  };

  struct Row {
    Cell* cells;
    size_t mask;
    size_t shift;
    size_t room;

    [[nodiscard]] NONZERO_INLINE I& slot(size_t column) {
      constexpr size_t golden_ratio = 0x9E3779B97F4A7C15;
      for (size_t probe = (column * golden_ratio) >> shift;; probe = (probe + 1) & mask) {
        Cell& cell = cells[probe];
        if (cell.column == static_cast<I>(column)) return cell.slot;
        if (cell.column < 0) {
          if (room-- == 0) fail_operand_changed();
          cell.column = static_cast<I>(column);
          return cell.slot;
        }
      }
    }
  };

  NONZERO_NOINLINE Row begin_row(CsrPattern<I> a, Range row, CsrPattern<I> b) {
    size_t most = 0;
    for (size_t k = row.begin; k < row.end; ++k) {
      most = std::min(most + b.row(a.column(k)).size(), b.nnz());
    }
    const size_t size = std::bit_ceil(2 * most + 2);
    std::fill_n(cells_.at_least(size), size, Cell{});
    return {cells_.data(), size - 1, static_cast<size_t>(std::countl_zero(size)) + 1, most};
  }

  /// Every row starts empty already.
  void clear() {}

 private:
  Buffer<Cell> cells_;
};

}  // namespace nonzero::detail
