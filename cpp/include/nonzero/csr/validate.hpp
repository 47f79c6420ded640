#pragma once

#include <algorithm>
#include <type_traits>
#include <vector>

#include "nonzero/core/simd.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

namespace detail {

/// Counts neighbouring entries that fall or repeat over the whole range in one vectorised pass,
/// then takes back the pairs that straddle two rows.
template <Index I>
NONZERO_INLINE Order validate_rows(CsrPattern<I> a, Range rows) {
  using Unsigned = std::make_unsigned_t<I>;
  const I* indices = a.indices().data();
  const size_t first = a.start(rows.begin);
  size_t last = first;
  size_t falls = 0;
  size_t repeats = 0;
  for (size_t i = rows.begin; i < rows.end; ++i) {
    const Range row = i == rows.begin ? a.row(i) : a.row_from(i, last);
    last = row.end;
    if (row.empty() || row.begin <= first) continue;
    falls -= indices[row.begin] < indices[row.begin - 1];
    repeats -= indices[row.begin] == indices[row.begin - 1];
  }
  if (last <= first) return Order::canonical;

  auto largest = static_cast<Unsigned>(indices[first]);
  Unsigned all_falls = 0;
  Unsigned all_repeats = 0;
  for (size_t k = first + 1; k < last; ++k) {
    largest = std::max(largest, static_cast<Unsigned>(indices[k]));
    all_falls += indices[k] < indices[k - 1];
    all_repeats += indices[k] == indices[k - 1];
  }
  checked_index(static_cast<I>(largest), a.cols());
  if (falls + all_falls != 0) return Order::unsorted;
  return repeats + all_repeats != 0 ? Order::sorted : Order::canonical;
}

}  // namespace detail

/// Checks every pointer and index, and returns the order of the indices within rows.
/// O(rows + stored entries). Throws StructureError.
template <Index I>
Order validate(CsrPattern<I> a) {
  const Partition rows = a.partition();
  std::vector<Order> orders(rows.chunks());
  rows.for_each([&](Chunk chunk) {
    orders[chunk.number] =
        with_simd([=](auto) NONZERO_INLINE_LAMBDA { return detail::validate_rows(a, chunk); });
  });
  return *std::min_element(orders.begin(), orders.end());
}

}  // namespace nonzero
