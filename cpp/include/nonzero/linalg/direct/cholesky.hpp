// Eliminating the columns of a front in their given order. That is all that Cholesky needs, and
// the other methods go this way for as long as the pivots turn out large enough.
#pragma once

#include "nonzero/linalg/blas/triangular.hpp"
#include "nonzero/linalg/direct/front.hpp"

namespace nonzero::linalg::detail {

/// Column by column. Returns false at a zero pivot. Throws NotPositiveDefiniteError.
template <Field T>
bool eliminate_in_order(Front<T>& f) {
  while (f.done < f.summed) {
    const size_t j = f.done;
    for (size_t side = 0; side < f.side_count(); ++side)
      f.catch_up(side, j, f.sides[side].column(j));
    const T cell = f.sides[lower_side](j, j);
    const T pivot = f.is_hermitian() ? std::real(cell) : cell;
    if (f.symmetry == Symmetry::definite && !(std::real(pivot) > least_pivot)) {
      fail_not_positive_definite("a pivot is not positive");
    }
    if (!(size_of(pivot) > least_pivot)) return false;
    for (size_t side = 0; side < f.side_count(); ++side) {
      f.store_column(side, f.sides[side].column(j), pivot);
    }
    f.diagonal[f.done++] = pivot;
    if (f.done - f.applied == Front<T>::most_pending) f.apply_pending();
  }
  return true;
}

/// Eliminates the next `width` columns by dense kernels, and returns the largest entry of L in
/// them, if there is a threshold to hold. It does not advance the front.
template <Field T>
double eliminate_block(const Front<T>& f, size_t width) {
  const size_t first = f.done;
  const size_t end = first + width;
  Front<T> block = f;
  block.order = block.summed = end;
  if (!eliminate_in_order(block)) return infinity;
  for (size_t side = 0; side < f.side_count(); ++side) {
    divide_by_triangle<T>({f.sides[side].from(end, first), f.sides[1 - side].from(first, first),
                           f.order - end, width, f.is_hermitian()},
                          *f.space);
  }
  std::vector<double> sizes(width);
  parallel_for(width, (f.order - first) * f.side_count() / 2, [&](Range part) {
    for (size_t j = first + part.begin; j < first + part.end; ++j) {
      for (size_t side = 0; side < f.side_count(); ++side) {
        T* rest = f.sides[side].column(j) + end;
        copy_scaled(rest, rest, 1.0 / f.diagonal[j], f.order - end);
      }
      if (f.symmetry == Symmetry::definite) continue;
      sizes[j - first] = largest_size(&f.sides[lower_side](j, j) + 1, f.order - j - 1);
    }
  });
  return largest_size(sizes.data(), width);
}

/// Goes on block by block until one has a pivot under the threshold, and puts that block back.
template <Field T>
void eliminate_blocks(Front<T>& f, double threshold, Buffer<T>& scratch) {
  constexpr size_t widest = 128;
  while (f.done < f.summed) {
    throw_if_cancelled();
    const size_t left = f.summed - f.done;
    const size_t width = divide_up(left, divide_up(left, widest));
    const size_t cells = triangle_cells(f.order - f.done, width);
    const size_t saved_sides = f.symmetry == Symmetry::definite ? 0 : f.side_count();
    T* saved = scratch.at_least(saved_sides * cells);
    for (size_t side = 0; side < saved_sides; ++side) {
      std::copy_n(&f.sides[side](f.done, f.done), cells, saved + side * cells);
    }
    if (!(threshold * eliminate_block(f, width) <= 1)) {
      for (size_t side = 0; side < saved_sides; ++side) {
        std::copy_n(saved + side * cells, cells, &f.sides[side](f.done, f.done));
      }
      return;
    }
    f.done += width;
    f.apply_pending();
  }
}

}  // namespace nonzero::linalg::detail
