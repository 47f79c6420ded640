// Files that store one triangle of a matrix.
#pragma once

#include <cstdint>
#include <utility>

#include "nonzero/coo/view.hpp"
#include "nonzero/core/parallel.hpp"

namespace nonzero {

enum class Symmetry : std::uint8_t { general, symmetric, skew_symmetric, hermitian };

/// The entries, followed by the mirror image of each one off the diagonal, whichever triangle it is
/// in. O(stored entries).
template <Index I, Scalar T>
Coo<I, T> mirror_entries(CooView<I, T> a, Symmetry symmetry, Allocator& allocator = heap()) {
  require_chained(a.shape(), a.shape());
  const Partition parts(a.nnz(), 2);
  const auto starts = count_chunks(parts, [a](Range part) {
    size_t off_diagonal = 0;
    for (size_t k = part.begin; k < part.end; ++k) off_diagonal += a.row(k) != a.column(k);
    return off_diagonal;
  });
  auto result = Coo<I, T>::allocate(a.shape(), a.nnz() + starts.back(), allocator);
  parts.for_each([&](Chunk part) {
    Range mirrors{a.nnz() + starts[part.number], a.nnz() + starts[part.number + 1]};
    for (size_t k = part.begin; k < part.end; ++k) {
      const size_t i = a.row(k);
      const size_t j = a.column(k);
      const T value = a.value(k);
      result.set(k, i, j, value);
      if (i == j) continue;
      if (mirrors.empty()) fail_operand_changed();
      result.set(mirrors.begin++, j, i,
                 symmetry == Symmetry::skew_symmetric
                     ? negate(value)
                     : conjugate_if(symmetry == Symmetry::hermitian, value));
    }
    if (!mirrors.empty()) fail_operand_changed();
  });
  return result;
}

/// The rows and columns of the cells that a dense file lists: column by column, and only the lower
/// triangle unless general, without the diagonal if skew-symmetric.
template <Index I>
std::pair<Buffer<I>, Buffer<I>> stored_positions(Shape shape, Symmetry symmetry,
                                                 Allocator& allocator = heap()) {
  require_fits<I>(std::max(shape.rows, shape.cols));
  const bool general = symmetry == Symmetry::general;
  if (!general) require_chained(shape, shape);
  const size_t skipped = symmetry == Symmetry::skew_symmetric ? 1 : 0;
  const size_t side = shape.rows - std::min(shape.rows, skipped);
  const size_t cells =
      general ? saturating_product(shape.rows, shape.cols) : saturating_product(side, side + 1) / 2;
  Buffer<I> row(cells, allocator);
  Buffer<I> col(cells, allocator);
  for (size_t j = 0, k = 0; k < cells; ++j) {
    for (size_t i = general ? 0 : j + skipped; i < shape.rows; ++i, ++k) {
      row[k] = static_cast<I>(i);
      col[k] = static_cast<I>(j);
    }
  }
  return {std::move(row), std::move(col)};
}

}  // namespace nonzero
