// Matrices that are rearranged once, for many products.
#include "linalg/operator_resource.hpp"
#include "nonzero/linalg/sparse_operator.hpp"
#include "nonzero/optimized/optimize.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

template <Real T>
struct HeldLayout final : OperatorResource<double> {
  std::unique_ptr<const optimized::Layout<T>> layout;

  [[nodiscard]] size_t bytes() const override { return layout->bytes(); }

  /// The solvers work in float64, and a float32 layout would round their vectors.
  [[nodiscard]] linalg::Operator<double> make_operator(
      [[maybe_unused]] const char* name) const override {
    if constexpr (std::same_as<T, double>) {
      return linalg::layout_operator(name, *layout);
    } else {
      return {};
    }
  }
};

/// Gives nothing for a matrix that is best left as it is.
void csr_optimize(Result<Optional<Strings<"layout">, Numbers<"bytes">, Handles<"handle">>>& out,
                  const CsrOperand& a) {
  visit<Summed>(a, [&]<Index I, Scalar T>(CsrView<I, T> view) {
    if constexpr (Real<T>) {
      const auto held = std::make_shared<HeldLayout<T>>();
      held->layout = optimize(view);
      if (!held->layout) return;
      out.add("layout", held->layout->name());
      out.add("bytes", held->bytes());
      out.add("handle", Handle(held));
    }
  });
}

void optimized_matvec(const Handle& handle, const ProductOperand& p) {
  if (const auto* wide = dynamic_cast<const HeldLayout<double>*>(handle.get())) {
    wide->layout->matvec(view_of<double>(p));
  } else if (const auto* narrow = dynamic_cast<const HeldLayout<float>*>(handle.get())) {
    narrow->layout->matvec(view_of<float>(p));
  } else {
    fail<ArgumentError>("Expected the handle of an optimized matrix");
  }
}

const Exports optimized_exports{
    operation<csr_optimize>("csrOptimize"),
    operation<optimized_matvec>("optimizedMatvec"),
};

}  // namespace
}  // namespace nonzero::binding
