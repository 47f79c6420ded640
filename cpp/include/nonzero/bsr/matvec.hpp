// BSR times a dense vector or matrix.
#pragma once

#include <array>
#include <functional>

#include "nonzero/bsr/sizes.hpp"
#include "nonzero/core/product.hpp"
#include "nonzero/entries/matvec.hpp"
#include "nonzero/storage/bsr.hpp"

namespace nonzero {

namespace detail {

/// A block row's sums stay in registers.
template <size_t Side, Index I, Real T>
NONZERO_INLINE void square_block_rows(BsrView<I, T> a, Range rows, DenseProduct<T> p) {
  constexpr size_t cells = Side * Side;
  const CsrPattern<I> blocks = a.blocks();
  const T* data = a.data().data();
  for (size_t i = rows.begin; i < rows.end; ++i) {
    const Range row = blocks.row(i);
    std::array<T, Side> sums{};
    for (size_t k = row.begin; k < row.end; ++k) {
      const T* block = data + k * cells;
      const T* x = p.x.data() + blocks.column(k) * Side;
      prefetch_lines<1 + cells * sizeof(T) / cache_line>(block, 2048 / sizeof(T));
      prefetch(p.x.data(), blocks.column_hint(k + 16) * Side);
      for (size_t r = 0; r < Side; ++r) {
        T sum = block[r * Side] * x[0];
        for (size_t c = 1; c < Side; ++c) sum += block[r * Side + c] * x[c];
        sums[r] += sum;
      }
    }
    for (size_t r = 0; r < Side; ++r) p.update(p.y[i * Side + r], sums[r]);
  }
}

template <Index I, Scalar T>
NONZERO_INLINE void any_block_rows(BsrView<I, T> a, Range rows, DenseProduct<T> p) {
  const Shape size = a.block();
  for (size_t i = rows.begin; i < rows.end; ++i) {
    const Range row = a.blocks().row(i);
    p.start({i * size.rows * p.columns, (i + 1) * size.rows * p.columns});
    for (size_t k = row.begin; k < row.end; ++k) {
      const T* x = p.x.data() + a.blocks().column(k) * size.cols * p.columns;
      for (size_t r = 0; r < size.rows; ++r) {
        const T* values = a.values(k) + r * size.cols;
        T* y = p.y.data() + (i * size.rows + r) * p.columns;
        if (p.columns == 1) {
          T sum{};
          for (size_t c = 0; c < size.cols; ++c)
            sum = multiply_add(sum, conjugate_if(p.conjugate, values[c]), x[c]);
          *y = add(*y, p.scaled(sum));
          continue;
        }
        for (size_t c = 0; c < size.cols; ++c) {
          add_scaled(y, p.scaled(conjugate_if(p.conjugate, values[c])), x + c * p.columns,
                     p.columns);
        }
      }
    }
  }
}

/// The cells of a BSR array's transpose, as a source for scatter_matvec.
template <Index I, Value T>
struct TransposedBlocks {
  BsrView<I, T> array;

  [[nodiscard]] Shape shape() const { return array.shape().transposed(); }
  [[nodiscard]] size_t nnz() const { return array.nnz(); }

  [[nodiscard]] Range reach(Range units) const {
    const Range blocks = column_reach(array.blocks(), units);
    return {blocks.begin * array.block().cols, blocks.end * array.block().cols};
  }

  [[nodiscard]] Partition partition(size_t work_per_entry, size_t max_lanes) const {
    return array.blocks().partition(work_per_entry * array.block_cells(), max_lanes);
  }

  template <class Visit, class OfColumn = std::identity>
  NONZERO_INLINE void for_each(Range units, Visit visit, OfColumn of_column = {}) const {
    array.for_each_cell(units,
                        [&, data = array.data().data()](size_t i, size_t j, size_t position)
                            NONZERO_INLINE_LAMBDA { visit(j, of_column(i), data[position]); });
  }
};

}  // namespace detail

/// Y = alpha A X + beta Y. Any block order; duplicates add. O((rows + stored cells) * columns).
template <Index I, Scalar T>
void matvec(BsrView<I, T> a, const DenseProduct<T>& p) {
  p.require_shape(a.shape());
  a.blocks().partition(1 + a.block_cells() * (1 + p.columns / 2) / 2).for_each([&](Range rows) {
    const auto unrolled = [&]<size_t Side>(std::integral_constant<size_t, Side>) {
      if constexpr (Real<T>) {
        with_simd([=](auto) NONZERO_INLINE_LAMBDA { detail::square_block_rows<Side>(a, rows, p); });
      }
    };
    if (p.columns == 1 && with_common_side<T>(a.block(), unrolled)) return;
    with_simd<Real<T>>([=](auto) NONZERO_INLINE_LAMBDA { detail::any_block_rows(a, rows, p); });
  });
}

/// Y = alpha A^T X + beta Y; with p.conjugate, the adjoint.
template <Index I, Scalar T>
void transposed_matvec(BsrView<I, T> a, const DenseProduct<T>& p) {
  scatter_matvec(detail::TransposedBlocks<I, T>{a}, p);
}

}  // namespace nonzero
