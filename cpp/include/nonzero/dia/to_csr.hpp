#pragma once

#include <span>

#include "nonzero/core/simd.hpp"
#include "nonzero/storage/build_csr.hpp"
#include "nonzero/storage/dia.hpp"

namespace nonzero {

namespace detail {

template <Scalar T>
NONZERO_INLINE size_t count_diagonal_nonzeros(std::span<const Diagonal<T>> diagonals, Range rows) {
  size_t count = 0;
  for (const Diagonal<T>& whole : diagonals) {
    const Diagonal<T> d = whole.in_rows(rows);
    for (size_t k = 0; k < d.rows.size(); ++k) count += is_zero(d.values[k]) ? 0 : 1;
  }
  return count;
}

/// Rows without a zero all have the same length, so they are written a diagonal at a time.
template <Index I, Scalar T>
NONZERO_INLINE void copy_full_rows(Stretch<T> stretch, RowWriter<I, T>& out) {
  const size_t length = stretch.diagonals.size();
  const size_t count = stretch.rows.size();
  size_t first = out.position();
  for (size_t i = stretch.rows.begin; i < stretch.rows.end; ++i) {
    out.claim(length);
    out.end_row(i);
  }
  for (const Diagonal<T>& d : stretch.diagonals) {
    const T* values = d.at_row(stretch.rows.begin);
    const size_t column = d.column_of(stretch.rows.begin);
    I* indices = out.indices() + first;
    T* data = out.data() + first++;
    for (size_t k = 0; k < count; ++k) {
      indices[k * length] = static_cast<I>(column + k);
      data[k * length] = values[k];
    }
  }
}

template <Index I, Scalar T>
NONZERO_INLINE void fill_from_diagonals(std::span<const Diagonal<T>> diagonals, Range rows,
                                        RowWriter<I, T>& writer) {
  constexpr size_t block = 32;
  RowWriter<I, T> out = writer;
  while (!rows.empty()) {
    const Stretch<T> stretch = first_stretch(diagonals, rows);
    for (; rows.begin < stretch.rows.end;
         rows.begin = std::min(rows.begin + block, stretch.rows.end)) {
      const Range part = stretch.rows.intersect({rows.begin, rows.begin + block});
      size_t zeros = 0;
      for (const Diagonal<T>& d : stretch.diagonals) {
        const T* values = d.at_row(part.begin);
        prefetch_lines<block * sizeof(T) / cache_line>(values, 4 * block);
        for (size_t k = 0; k < part.size(); ++k) zeros += is_zero(values[k]) ? 1 : 0;
      }
      if (zeros == 0) {
        copy_full_rows({part, stretch.diagonals}, out);
        continue;
      }
      for (size_t i = part.begin; i < part.end; ++i) {
        for (const Diagonal<T>& d : stretch.diagonals) {
          const T value = *d.at_row(i);
          out.push_if(!is_zero(value), d.column_of(i), value);
        }
        out.end_row(i);
      }
    }
  }
  writer = out;
}

}  // namespace detail

/// The canonical CSR form, without zeros. O(rows + stored cells). For CSC, pass a.transposed().
template <Index I, Scalar T>
Csr<I, T> to_csr(const DiaView<T>& a, Allocator& allocator = heap()) {
  const auto diagonals = a.diagonals();
  return build_rows<I, T>(
      a.shape(), Partition(a.shape().rows, 1 + a.nnz() / (a.shape().rows + 1)), allocator,
      [diagonals](Range rows) {
        return with_simd<Real<T>>([=](auto) NONZERO_INLINE_LAMBDA {
          return detail::count_diagonal_nonzeros(diagonals, rows);
        });
      },
      [diagonals](Range rows, RowWriter<I, T>& out) {
        with_simd<Real<T>>([=, &out](auto) NONZERO_INLINE_LAMBDA {
          detail::fill_from_diagonals(diagonals, rows, out);
        });
      });
}

}  // namespace nonzero
