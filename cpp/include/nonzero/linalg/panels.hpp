// Borrowed dense matrices, as the kernels in blas/ take them.
#pragma once

#include "nonzero/linalg/field.hpp"

namespace nonzero::linalg {

/// A column-major matrix, or the lower triangle of one with nothing stored above the diagonal.
template <class T>
struct Panel {
  T* data = nullptr;
  size_t stride = 0;
  size_t taper = 0;  ///< how many cells shorter each column is than the one before it

  /// The first columns of the lower triangle of a matrix with that many rows.
  static Panel triangle(T* cells, size_t rows) { return {cells, rows, 1}; }

  /// Where row 0 of the column is, or would be.
  [[nodiscard]] NONZERO_INLINE T* column(size_t j) const {
    return data + (j * stride - taper * (j * (j + 1) / 2));
  }

  NONZERO_INLINE T& operator()(size_t i, size_t j) const { return column(j)[i]; }

  /// The part that starts at cell (i, j).
  [[nodiscard]] NONZERO_INLINE Panel from(size_t i, size_t j) const {
    return {column(j) + i, stride - taper * j, taper};
  }

  /// Drops the first column, for less than from(0, 1) costs.
  NONZERO_INLINE void advance() {
    stride -= taper;
    data += stride;
  }
};

/// The cells that Panel::triangle() needs for that many columns.
inline size_t triangle_cells(size_t rows, size_t cols) { return cols * (2 * rows + 1 - cols) / 2; }

}  // namespace nonzero::linalg
