#pragma once

#include <span>

#include "nonzero/storage/build_csr.hpp"

namespace nonzero {

/// The cells of a row-major matrix for which keep(value) holds, as canonical CSR. O(cells).
template <Index I, Value T, class Keep>
Csr<I, T> filter_cells(Shape shape, std::span<const T> cells, Allocator& allocator, Keep keep) {
  require_length("data", cells.size(), saturating_product(shape.rows, shape.cols));
  const size_t cols = shape.cols;
  const auto count = [cells, cols, keep](Range rows) {
    size_t kept = 0;
    for (size_t k = rows.begin * cols; k < rows.end * cols; ++k) kept += keep(cells[k]) ? 1 : 0;
    return kept;
  };
  const auto fill = [cells, cols, keep](Range rows, RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      for (size_t j = 0; j < cols; ++j) {
        const T value = cells[i * cols + j];
        out.push_if(keep(value), j, value);
      }
      out.end_row(i);
    }
  };
  return build_rows<I, T>(shape, Partition(shape.rows, 1 + cols), allocator, count, fill);
}

/// The nonzero cells of a row-major matrix, NaN included, as canonical CSR. O(cells).
template <Index I, Scalar T>
Csr<I, T> to_csr(Shape shape, std::span<const T> cells, Allocator& allocator = heap()) {
  return filter_cells<I>(shape, cells, allocator, [](T value) { return !is_zero(value); });
}

}  // namespace nonzero
