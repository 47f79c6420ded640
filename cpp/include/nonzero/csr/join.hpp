// Building one array from several. Canonical operands give a canonical result.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "nonzero/storage/build_csr.hpp"

namespace nonzero {

namespace detail {

/// build_rows() where entries_before(i) says where row i of the result starts.
template <Index I, Value T, class Fill>
Csr<I, T> build_known_rows(Shape shape, FunctionRef<size_t(size_t)> entries_before,
                           Allocator& allocator, const Fill& fill) {
  const Partition parts(shape.rows, [&](size_t i) { return entries_before(i) + i; }, 1);
  const auto count = [&](Range rows) {
    const size_t first = entries_before(rows.begin);
    return std::max(entries_before(rows.end), first) - first;
  };
  return build_rows<I, T>(shape, parts, allocator, count, fill);
}

}  // namespace detail

/// The blocks side by side. O(rows * blocks + stored entries).
template <Index I, Value T>
Csr<I, T> join_across(std::span<const CsrView<I, T>> blocks, Allocator& allocator = heap()) {
  Shape shape{blocks.empty() ? 0 : blocks[0].rows(), 0};
  for (const auto& block : blocks) {
    require_length("every block's first axis", block.rows(), shape.rows);
    shape.cols = saturating_sum(shape.cols, block.cols());
  }
  const auto entries_before = [blocks](size_t i) {
    size_t entries = 0;
    for (const auto& block : blocks) entries += block.start(i);
    return entries;
  };
  const Partition parts(
      shape.rows, [&](size_t i) { return entries_before(i) + i * blocks.size(); }, 1);
  const auto count = [blocks](Range rows) {
    size_t entries = 0;
    for (const auto& block : blocks) entries += block.entries_in(rows).size();
    return entries;
  };
  const auto fill = [blocks](Range rows, RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      size_t shift = 0;
      for (const auto& block : blocks) {
        const Range row = block.row(i);
        block.prefetch_ahead_of(row.begin);
        append_entries(out, block, row, shift);
        shift += block.cols();
      }
      out.end_row(i);
    }
  };
  return build_rows<I, T>(shape, parts, allocator, count, fill);
}

/// The blocks one below the other; if `diagonally`, each also to the right of the last.
/// O(rows + stored entries).
template <Index I, Value T>
Csr<I, T> join_down(std::span<const CsrView<I, T>> blocks, bool diagonally,
                    Allocator& allocator = heap()) {
  struct Corner {
    size_t row = 0;
    size_t column = 0;
    size_t entry = 0;
  };
  std::vector<Corner> corners(blocks.size() + 1);
  for (size_t b = 0; b < blocks.size(); ++b) {
    if (!diagonally)
      require_length("every block's second axis", blocks[b].cols(), blocks[0].cols());
    corners[b + 1] = {corners[b].row + blocks[b].rows(),
                      diagonally ? saturating_sum(corners[b].column, blocks[b].cols()) : 0,
                      corners[b].entry + blocks[b].nnz()};
  }
  const Shape shape{corners.back().row,
                    diagonally || blocks.empty() ? corners.back().column : blocks[0].cols()};
  const auto block_of = [&](size_t i) {
    return static_cast<size_t>(std::ranges::upper_bound(corners, i, {}, &Corner::row) -
                               corners.begin() - 1);
  };
  const auto entries_before = [&](size_t i) {
    const size_t b = block_of(i);
    return corners[b].entry + (b < blocks.size() ? blocks[b].start(i - corners[b].row) : 0);
  };
  const auto fill = [&](Range rows, RowWriter<I, T>& out) {
    for (size_t b = block_of(rows.begin); !rows.empty(); ++b) {
      const Corner corner = corners[b];
      const Range part = rows.intersect({corner.row, corners[b + 1].row});
      append_rows(out, blocks[b], {part.begin - corner.row, part.end - corner.row}, part.begin,
                  corner.column);
      rows.begin = part.end;
    }
  };
  return detail::build_known_rows<I, T>(shape, entries_before, allocator, fill);
}

/// The Kronecker product. Stored zeros stay. O(rows + stored entries of the result).
template <Index I, Scalar T>
Csr<I, T> kron(CsrView<I, T> a, CsrView<I, T> b, Allocator& allocator = heap()) {
  const Shape shape{saturating_product(a.rows(), b.rows()), saturating_product(a.cols(), b.cols())};
  require_memory(shape.rows, sizeof(I));
  require_memory(saturating_product(a.nnz(), b.nnz()), sizeof(I) + sizeof(T));
  const auto entries_before = [=](size_t i) -> size_t {
    if (i == shape.rows) return a.nnz() * b.nnz();
    const Range left = a.row(i / b.rows());
    return left.begin * b.nnz() + left.size() * b.start(i % b.rows());
  };
  const auto fill = [a, b](Range rows, RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range left = a.row(i / b.rows());
      const Range right = b.row(i % b.rows());
      size_t place = out.claim(saturating_product(left.size(), right.size()));
      for (size_t k = left.begin; k < left.end; ++k) {
        const size_t shift = a.column(k) * b.cols();
        const T factor = a.value(k);
        for (size_t t = right.begin; t < right.end; ++t, ++place) {
          out.indices()[place] = static_cast<I>(shift + b.column(t));
          out.data()[place] = multiply(factor, b.value(t));
        }
      }
      out.end_row(i);
    }
  };
  return detail::build_known_rows<I, T>(shape, entries_before, allocator, fill);
}

}  // namespace nonzero
