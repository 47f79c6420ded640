#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "nonzero/storage/csr.hpp"

namespace nonzero {

enum class RowNorm : std::uint8_t { l1, l2, max };

namespace detail {

template <Real T>
NONZERO_INLINE double norm_of(std::span<const T> values, RowNorm norm) {
  double total = 0;
  if (norm == RowNorm::l1) {
    for (const T value : values) total += std::abs(value);
    return total;
  }
  if (norm == RowNorm::l2) {
    for (const double value : values) total += value * value;
    if (total > 0x1p-900 && total < 0x1p900) [[likely]] {
      return std::sqrt(total);
    }
  }
  double largest = 0;
  for (const double value : values)
    largest = std::isnan(value) ? value : std::max(largest, std::abs(value));
  if (norm == RowNorm::max || largest == 0 || !std::isfinite(largest)) return largest;
  // The squares left the range of a double, so they are taken again, scaled.
  total = 0;
  for (const double value : values) total += (value / largest) * (value / largest);
  return largest * std::sqrt(total);
}

}  // namespace detail

/// New data in which each row has norm 1; a row of zeros stays. The rows must have no duplicates.
/// O(rows + stored entries).
template <Index I, Real T>
Buffer<T> normalize_rows(CsrView<I, T> a, RowNorm norm, Allocator& allocator = heap()) {
  Buffer<T> result(a.nnz(), allocator);
  a.partition(2).for_each([a, norm, target = result.data()](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      const std::span<const T> values = a.data().subspan(row.begin, row.size());
      const double length = detail::norm_of(values, norm);
      const double divisor = length == 0 ? 1 : length;
      for (size_t k = 0; k < values.size(); ++k)
        target[row.begin + k] = static_cast<T>(values[k] / divisor);
    }
  });
  return result;
}

}  // namespace nonzero
