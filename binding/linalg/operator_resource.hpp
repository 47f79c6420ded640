// How a native object becomes an operator for every solver that takes one.
#pragma once

#include "nonzero/linalg/operator.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

template <linalg::Field T>
struct OperatorResource : Resource {
  /// An operator for one job, which may borrow this object. Many jobs use the object at once, so
  /// whatever a product writes, such as scratch vectors, belongs to the operator and not to this.
  /// `name` is what the caller calls the operand, for messages.
  [[nodiscard]] virtual linalg::Operator<T> make_operator(const char* name) const = 0;
};

}  // namespace nonzero::binding
