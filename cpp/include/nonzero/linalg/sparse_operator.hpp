#pragma once

#include <memory>
#include <optional>

#include "nonzero/csr/matvec.hpp"
#include "nonzero/csr/transpose.hpp"
#include "nonzero/linalg/operator.hpp"

namespace nonzero::linalg {

/// Reads `a` in place. The first adjoint product makes the transpose, whose rows multiply faster
/// than columns scatter. Throws ArgumentError, which mentions `name`, if a value is not finite.
template <Index I, Field T>
Operator<T> sparse_operator(const char* name, CsrView<I, T> a) {
  parallel_for(a.nnz(), 1, [&](Range entries) {
    require_finite(name, a.data().subspan(entries.begin, entries.size()));
  });
  const auto transposed = std::make_shared<std::optional<Csr<I, T>>>();
  return {a.shape(), [a, transposed](const Vector<T>& x, Vector<T>& y, bool adjoint) {
            if (adjoint && !*transposed) *transposed = transpose(a);
            matvec(adjoint ? (*transposed)->view() : a,
                   DenseProduct<T>{.x = x.view(), .y = y.span(), .conjugate = adjoint});
          }};
}

}  // namespace nonzero::linalg
