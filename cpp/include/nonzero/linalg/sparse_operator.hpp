#pragma once

#include <memory>
#include <optional>

#include "nonzero/csr/matvec.hpp"
#include "nonzero/csr/transpose.hpp"
#include "nonzero/linalg/operator.hpp"
#include "nonzero/optimized/optimize.hpp"

namespace nonzero::linalg {

namespace detail {

/// Products with one matrix. Once they have cost a few times what optimizing it does, it is
/// optimized: a short solve never pays for that, and a long one soon gains.
template <Index I, Field T>
class RepeatedProduct {
 public:
  void multiply(CsrView<I, T> a, const DenseProduct<T>& p) {
    if constexpr (Real<T>) {
      if (++products_ == products_before && a.nnz() >= least_entries &&
          Ledger::has_room(a.nnz() * (sizeof(I) + sizeof(T)))) {
        layout_ = optimize(a);
      }
      if (layout_) {
        layout_->matvec(p);
        return;
      }
    }
    matvec(a, p);
  }

 private:
  static constexpr size_t products_before = 24;
  static constexpr size_t least_entries = 4096;

  size_t products_ = 0;
  std::unique_ptr<const optimized::Layout<double>> layout_;
};

}  // namespace detail

/// Reads `a` in place. The first adjoint product makes the transpose, whose rows multiply faster
/// than columns scatter. Throws ArgumentError, which mentions `name`, if a value is not finite.
template <Index I, Field T>
Operator<T> sparse_operator(const char* name, CsrView<I, T> a) {
  parallel_for(a.nnz(), 1, [&](Range entries) {
    require_finite(name, a.data().subspan(entries.begin, entries.size()));
  });
  struct State {
    std::optional<Csr<I, T>> transposed;
    detail::RepeatedProduct<I, T> plain;
    detail::RepeatedProduct<I, T> adjoint;
  };
  const auto state = std::make_shared<State>();
  return {a.shape(), [a, state](const Vector<T>& x, Vector<T>& y, bool adjoint) {
            const DenseProduct<T> p{.x = x.view(), .y = y.span(), .conjugate = adjoint};
            if (!adjoint) {
              state->plain.multiply(a, p);
              return;
            }
            if (!state->transposed) state->transposed = transpose(a);
            state->adjoint.multiply(state->transposed->view(), p);
          }};
}

}  // namespace nonzero::linalg
