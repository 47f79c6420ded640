#pragma once

#include <type_traits>

#include "nonzero/core/index.hpp"
#include "nonzero/core/scalar.hpp"

namespace nonzero {

/// Calls run(side) with the side as a compile-time constant, so that loops over a block unroll.
/// Only for floats in the square blocks that mechanics and fluids have; returns whether it did.
template <Scalar T, class Run>
bool with_common_side([[maybe_unused]] Shape block, [[maybe_unused]] const Run& run) {
  if constexpr (Real<T>) {
    const auto run_if = [&]<size_t Side>(std::integral_constant<size_t, Side> side) {
      if (block == Shape{Side, Side}) run(side);
      return block == Shape{Side, Side};
    };
    return run_if(std::integral_constant<size_t, 2>{}) ||
           run_if(std::integral_constant<size_t, 3>{}) ||
           run_if(std::integral_constant<size_t, 4>{}) ||
           run_if(std::integral_constant<size_t, 6>{});
  } else {
    return false;
  }
}

}  // namespace nonzero
