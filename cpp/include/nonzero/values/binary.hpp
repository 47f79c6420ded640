#pragma once

#include <span>
#include <type_traits>

#include "nonzero/core/arithmetic.hpp"
#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// op(a[k], b[k]) for each k. An operand of one value stands for that value everywhere.
template <Scalar T, class Op, Scalar R = std::invoke_result_t<Op, T, T>>
Buffer<R> apply_binary(std::span<const T> a, std::span<const T> b, Op op,
                       Allocator& allocator = heap()) {
  const size_t count = a.size() == 1 ? b.size() : a.size();
  if (b.size() != 1) require_length("the second operand", b.size(), count);
  Buffer<R> result(count, allocator);
  parallel_for(count, 1, [a, b, op, out = result.data()](Range part) {
    const T* left = a.data();
    const T* right = b.data();
    R* __restrict target = out;
    if (a.size() == b.size()) {
      for (size_t k = part.begin; k < part.end; ++k) target[k] = op(left[k], right[k]);
    } else if (b.size() == 1) {
      for (size_t k = part.begin; k < part.end; ++k) target[k] = op(left[k], *right);
    } else {
      for (size_t k = part.begin; k < part.end; ++k) target[k] = op(*left, right[k]);
    }
  });
  return result;
}

}  // namespace nonzero
