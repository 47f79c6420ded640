// The orders of elimination that a caller can ask for.
#pragma once

#include "nonzero/linalg/direct/matrix.hpp"

namespace nonzero::linalg {

enum class Ordering : std::uint8_t { automatic, amd, colamd, dissection, given };

struct OrderingChoice {
  Ordering method = Ordering::automatic;
  Permutation given{};  ///< for Ordering::given
};

/// A private copy of the order. Throws ArgumentError unless it has each number below n once.
inline Permutation checked_order(std::span<const std::int32_t> order, size_t n) {
  require_length("ordering", order.size(), n);
  Permutation copy(order.begin(), order.end());
  std::vector<bool> seen(n);
  for (const Node column : copy) {
    if (static_cast<size_t>(column) >= n || seen[column]) {
      fail<ArgumentError>("Expected ordering to have each column from 0 to ", n - 1,
                          " once, found ", column, static_cast<size_t>(column) < n ? " twice" : "");
    }
    seen[column] = true;
  }
  return copy;
}

}  // namespace nonzero::linalg
