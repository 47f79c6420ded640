#pragma once

#include <span>

#include "nonzero/csr/build.hpp"

namespace nonzero {

/// The nonzero cells of a row-major matrix, NaN included, as canonical CSR. O(cells).
template <Index I, Scalar T>
Csr<I, T> to_csr(Shape shape, std::span<const T> cells, Allocator& allocator = heap()) {
  require_length("data", cells.size(), saturating_product(shape.rows, shape.cols));
  const size_t cols = shape.cols;
  const auto count = [cells, cols](Range rows) {
    size_t nonzeros = 0;
    for (size_t k = rows.begin * cols; k < rows.end * cols; ++k) {
      nonzeros += is_zero(cells[k]) ? 0 : 1;
    }
    return nonzeros;
  };
  const auto fill = [cells, cols](Range rows, RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      for (size_t j = 0; j < cols; ++j) {
        const T value = cells[i * cols + j];
        out.push_if(!is_zero(value), j, value);
      }
      out.end_row(i);
    }
  };
  return build_rows<I, T>(shape, Partition(shape.rows, 1 + cols), allocator, count, fill);
}

}  // namespace nonzero
