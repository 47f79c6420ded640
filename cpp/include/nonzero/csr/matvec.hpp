// CSR times a dense vector or matrix. Each row is summed by one thread in a fixed order, so the
// values do not depend on the thread count.
#pragma once

#include <array>

#include "nonzero/core/locality.hpp"
#include "nonzero/core/product.hpp"
#include "nonzero/core/simd.hpp"
#include "nonzero/entries/matvec.hpp"
#include "nonzero/entries/sources.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

namespace detail {

/// The sum of a[k] * x[column k] over a row's entries.
template <Index I, Scalar T>
NONZERO_INLINE T row_dot(CsrView<I, T> a, Range row, const T* x, bool conjugate) {
  const auto accumulate = [&](T sum, size_t k) NONZERO_INLINE_LAMBDA {
    return multiply_add(sum, conjugate_if(conjugate, a.value(k)), x[a.column(k)]);
  };
  T even{};
  T odd{};
  size_t k = row.begin;
  if constexpr (Real<T>) {
    for (; k + 4 <= row.end; k += 4) {
      a.prefetch_ahead_of(k);
      even = accumulate(even, k);
      odd = accumulate(odd, k + 1);
      even = accumulate(even, k + 2);
      odd = accumulate(odd, k + 3);
    }
    even += odd;
  }
  for (; k < row.end; ++k) even = accumulate(even, k);
  return even;
}

/// The same for short rows whose columns are scattered. The end of such a row is mispredicted,
/// which stops the core from running ahead, so the elements of x have to be asked for early.
template <Index I, Real T>
NONZERO_INLINE T scattered_row_dot(CsrView<I, T> a, Range row, const T* x) {
  constexpr size_t ahead = 48;
  const I* upcoming = a.indices().data() + (row.end + ahead <= a.nnz() ? ahead : 0);
  a.prefetch_ahead_of(row.begin);
  T sum{};
  for (size_t k = row.begin; k < row.end; ++k) {
    prefetch(x, static_cast<size_t>(upcoming[k]));
    sum += a.value(k) * x[a.column(k)];
  }
  return sum;
}

template <Index I, Scalar T>
bool has_short_scattered_rows(CsrView<I, T> a) {
  constexpr size_t cached_bytes = size_t{1} << 20U;
  return a.cols() * sizeof(T) > cached_bytes && a.nnz() > cached_bytes / 8 &&
         a.nnz() < 16 * a.rows() && is_scattered(a.indices());
}

template <bool Scattered, Index I, Scalar T>
NONZERO_INLINE void matvec_rows(CsrView<I, T> a, Range rows, DenseProduct<T> p) {
  if (rows.empty()) return;
  const bool plain = p.is_plain();
  Range row{0, a.row(rows.begin).begin};
  for (size_t i = rows.begin; i < rows.end; ++i) {
    row = a.row_from(i, row.end);
    T sum;
    if constexpr (Scattered) {
      sum = scattered_row_dot(a, row, p.x.data());
    } else {
      sum = row_dot(a, row, p.x.data(), p.conjugate);
    }
    if (plain) [[likely]] {
      p.y[i] = sum;
    } else {
      p.update(p.y[i], sum);
    }
  }
}

/// Packs * Lanes columns of row i of Y, from column `first` on, summed in registers.
template <size_t Packs, size_t Lanes, Index I, Scalar T>
NONZERO_INLINE void multiply_tile(CsrView<I, T> a, size_t i, Range row, size_t first,
                                  DenseProduct<T> p) {
  constexpr size_t lines = (Packs * Lanes * sizeof(T) + cache_line - 1) / cache_line;
  constexpr size_t ahead = 12;
  std::array<Pack<T, Lanes>, Packs> sums{};
  const T* x = p.x.data() + first;
  for (size_t k = row.begin; k < row.end; ++k) {
    const size_t upcoming = a.column_hint(k + ahead) * p.columns;
    prefetch_lines<lines>(x, upcoming);
    const T value = conjugate_if(p.conjugate, a.value(k));
    const T* source = x + a.column(k) * p.columns;
    for (size_t t = 0; t < Packs; ++t) {
      if constexpr (Lanes == 1) {
        sums[t] = multiply_add(sums[t], value, source[t]);
      } else {
        Pack<T, Lanes> pack;
        load_pack(pack, source + t * Lanes);
        sums[t] += value * pack;
      }
    }
  }
  T* y = p.y.data() + i * p.columns + first;
  for (size_t t = 0; t < Packs; ++t) p.template update_pack<Lanes>(y + t * Lanes, sums[t]);
}

/// Covers the columns from `first` on with tiles of this size, and the rest with ever smaller ones.
template <size_t Packs, size_t Lanes, Index I, Scalar T>
NONZERO_INLINE void multiply_tiles(CsrView<I, T> a, size_t i, Range row, size_t first,
                                   DenseProduct<T> p) {
  for (; first + Packs * Lanes <= p.columns; first += Packs * Lanes) {
    multiply_tile<Packs, Lanes>(a, i, row, first, p);
  }
  if (first == p.columns) return;
  if constexpr (Packs > 1) {
    multiply_tiles<Packs / 2, Lanes>(a, i, row, first, p);
  } else if constexpr (Lanes > 1) {
    multiply_tiles<1, Lanes / 2>(a, i, row, first, p);
  }
}

template <class Cpu, Index I, Scalar T>
NONZERO_INLINE void matvecs_rows(CsrView<I, T> a, Range rows, DenseProduct<T> p) {
  for (size_t i = rows.begin; i < rows.end; ++i) {
    const Range row = a.row(i);
    if constexpr (Real<T>) {
      multiply_tiles<8, pack_lanes<T, Cpu>>(a, i, row, 0, p);
    } else {
      T* y = p.y.data() + i * p.columns;
      p.start({i * p.columns, (i + 1) * p.columns});
      for (size_t k = row.begin; k < row.end; ++k) {
        add_scaled(y, p.scaled(conjugate_if(p.conjugate, a.value(k))),
                   p.x.data() + a.column(k) * p.columns, p.columns);
      }
    }
  }
}

}  // namespace detail

/// Y = alpha A X + beta Y. Any index order; duplicates add. O((rows + stored entries) * columns).
/// Throws StructureError if an index is out of range, and Y is then partly written.
template <Index I, Scalar T>
void matvec(CsrView<I, T> a, const DenseProduct<T>& p) {
  p.require_shape(a.shape());
  const bool scattered = Real<T> && p.columns == 1 && detail::has_short_scattered_rows(a);
  a.partition(1 + p.columns / 4).for_each([&](Range rows) {
    if (scattered) {
      with_simd<Real<T>>([=](auto)
                             NONZERO_INLINE_LAMBDA { detail::matvec_rows<Real<T>>(a, rows, p); });
    } else if (p.columns == 1) {
      with_simd<Real<T>>([=](auto)
                             NONZERO_INLINE_LAMBDA { detail::matvec_rows<false>(a, rows, p); });
    } else {
      with_simd<Real<T>>([=]<class Cpu>(Cpu)
                             NONZERO_INLINE_LAMBDA { detail::matvecs_rows<Cpu>(a, rows, p); });
    }
  });
}

/// Y = alpha A^T X + beta Y, which is also a CSC array's product; with p.conjugate, the adjoint.
template <Index I, Scalar T>
void transposed_matvec(CsrView<I, T> a, const DenseProduct<T>& p) {
  scatter_matvec(TransposedEntries<I, T>{a}, p);
}

}  // namespace nonzero
