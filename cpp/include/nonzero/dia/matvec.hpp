// DIA times a dense vector or matrix, all diagonals at once so that Y is written once.
#pragma once

#include <array>

#include "nonzero/core/parallel.hpp"
#include "nonzero/core/product.hpp"
#include "nonzero/core/simd.hpp"
#include "nonzero/storage/dia.hpp"

namespace nonzero {

namespace detail {

/// Packs * Lanes elements of y from row i on, summed in registers across the diagonals.
template <size_t Packs, size_t Lanes, Scalar T>
NONZERO_INLINE void dia_tile(std::span<const Diagonal<T>> diagonals, size_t i,
                             const DenseProduct<T>& p) {
  constexpr size_t ahead = 1024 / sizeof(T);
  std::array<Pack<T, Lanes>, Packs> sums{};
  for (const Diagonal<T>& d : diagonals) {
    const T* values = d.at_row(i);
    const T* x = p.x.data() + d.column_of(i);
    prefetch_lines<sizeof(sums) / cache_line>(values, ahead);
    for (size_t t = 0; t < Packs; ++t) {
      if constexpr (Lanes == 1) {
        sums[t] = multiply_add(sums[t], conjugate_if(p.conjugate, values[t]), x[t]);
      } else {
        Pack<T, Lanes> left;
        Pack<T, Lanes> right;
        load_pack(left, values + t * Lanes);
        load_pack(right, x + t * Lanes);
        sums[t] += left * right;
      }
    }
  }
  for (size_t t = 0; t < Packs; ++t) {
    p.template update_pack<Lanes>(p.y.data() + i + t * Lanes, sums[t]);
  }
}

template <class Cpu, Scalar T>
NONZERO_INLINE void dia_stretch(Stretch<T> stretch, DenseProduct<T> p) {
  size_t i = stretch.rows.begin;
  if (p.columns == 1) {
    if constexpr (Real<T>) {
      constexpr size_t lanes = pack_lanes<T, Cpu>;
      for (; i + 4 * lanes <= stretch.rows.end; i += 4 * lanes) {
        dia_tile<4, lanes>(stretch.diagonals, i, p);
      }
    }
    for (; i < stretch.rows.end; ++i) dia_tile<1, 1>(stretch.diagonals, i, p);
    return;
  }
  for (; i < stretch.rows.end; ++i) {
    p.start({i * p.columns, (i + 1) * p.columns});
    for (const Diagonal<T>& d : stretch.diagonals) {
      add_scaled(p.y.data() + i * p.columns, p.scaled(conjugate_if(p.conjugate, *d.at_row(i))),
                 p.x.data() + d.column_of(i) * p.columns, p.columns);
    }
  }
}

}  // namespace detail

/// Y = alpha A X + beta Y. Padding is never read. O((rows + stored cells) * columns).
/// For the transpose or the adjoint, pass a.transposed().
template <Scalar T>
void matvec(const DiaView<T>& a, const DenseProduct<T>& p) {
  p.require_shape(a.shape());
  if (p.y.empty()) return;
  const auto diagonals = a.diagonals();
  const size_t work_per_row = 1 + a.nnz() / a.shape().rows * p.columns / 4;
  parallel_for(a.shape().rows, work_per_row, [&](Range rows) {
    while (!rows.empty()) {
      const Stretch<T> stretch = first_stretch(diagonals, rows);
      with_simd<Real<T>>([=]<class Cpu>(Cpu)
                             NONZERO_INLINE_LAMBDA { detail::dia_stretch<Cpu>(stretch, p); });
      rows.begin = stretch.rows.end;
    }
  });
}

}  // namespace nonzero
