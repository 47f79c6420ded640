#pragma once

#include "nonzero/core/arithmetic.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

/// A dispatch policy for kernels that only floats and complex values have. Check the dtype first.
struct OnlyInexact {
  template <class T>
  using Type = std::conditional_t<Inexact<T>, T, double>;

  static void require(DType dtype) {
    if (dtype < DType::float32) fail<ArgumentError>("Expected float or complex values");
  }
};

}  // namespace nonzero::binding
