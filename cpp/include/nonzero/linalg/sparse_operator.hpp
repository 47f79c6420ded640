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

template <Field T>
void require_all_finite(const char* name, std::span<const T> values) {
  parallel_for(values.size(), 1,
               [&](Range part) { require_finite(name, values.subspan(part.begin, part.size())); });
}

template <Index I>
Csr<I, double> transpose_of(const optimized::Layout<double>& a) {
  auto entries = Coo<I, double>::allocate(a.shape().transposed(), a.nnz(), heap());
  a.for_each_entry(
      [&](size_t k, size_t i, size_t j, double value) { entries.set(k, j, i, value); });
  return compress(CooEntries<I, double>{entries.view()});
}

/// Products by plain(p), and adjoint products by the rows that make_transpose() gives when the
/// first is asked for: rows multiply faster than columns scatter.
template <Index I, Field T, class Plain, class MakeTranspose>
Operator<T> with_transposed_rows(Shape shape, const Plain& plain,
                                 const MakeTranspose& make_transpose) {
  struct Adjoint {
    std::optional<Csr<I, T>> rows;
    RepeatedProduct<I, T> product;
  };
  const auto state = std::make_shared<Adjoint>();
  return {shape, [=](const Vector<T>& x, Vector<T>& y, bool adjoint) {
            const DenseProduct<T> p{.x = x.view(), .y = y.span(), .conjugate = adjoint};
            if (!adjoint) {
              plain(p);
              return;
            }
            if (!state->rows) state->rows = make_transpose();
            state->product.multiply(state->rows->view(), p);
          }};
}

}  // namespace detail

/// Reads `a` in place. Throws ArgumentError, which mentions `name`, if a value is not finite.
template <Index I, Field T>
Operator<T> sparse_operator(const char* name, CsrView<I, T> a) {
  detail::require_all_finite(name, a.data());
  const auto product = std::make_shared<detail::RepeatedProduct<I, T>>();
  return detail::with_transposed_rows<I, T>(
      a.shape(), [a, product](const DenseProduct<T>& p) { product->multiply(a, p); },
      [a] { return transpose(a); });
}

/// The same for a matrix that has been optimized, which it borrows and does not change.
template <std::same_as<double> T>
Operator<T> layout_operator(const char* name, const optimized::Layout<T>& a) {
  detail::require_all_finite(name, a.values());
  const auto with_index = [&a]<Index I>(I) {
    return detail::with_transposed_rows<I, T>(
        a.shape(), [&a](const DenseProduct<T>& p) { a.matvec(p); },
        [&a] { return detail::transpose_of<I>(a); });
  };
  const bool wide = std::max({a.shape().rows, a.shape().cols, a.nnz()}) >> 31U != 0;
  return wide ? with_index(std::int64_t{}) : with_index(std::int32_t{});
}

}  // namespace nonzero::linalg
