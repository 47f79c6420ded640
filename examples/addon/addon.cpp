// An addon of your own that runs nonzero's kernels on the memory of a CsrArray. The runtime reads
// the arguments, translates errors, and gives the operation a blocking and a background form.
#include <cmath>
#include <numeric>

#include "nonzero/csr/matvec.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/module.hpp"
#include "runtime/operation.hpp"

namespace {

using namespace nonzero;
using namespace nonzero::binding;

/// Moves a vector of ones towards the dominant eigenvector. `radius` is the magnitude of its
/// eigenvalue. The view checks each index as it is loaded.
void power_iteration(Result<Numbers<"radius">>& out, const CsrPatternOperand& a,
                     std::span<const double> data, size_t steps) {
  visit(a, [&]<Index I>(CsrPattern<I> pattern) {
    const CsrView<I, double> matrix(pattern, data);
    auto x = Buffer<double>::filled(matrix.cols(), 1);
    Buffer<double> y(x.size());
    double radius = 1;
    for (size_t step = 0; step < steps && radius != 0; ++step) {
      throw_if_cancelled();
      matvec(matrix, DenseProduct<double>{.x = x.view(), .y = y.span(), .alpha = 1 / radius});
      std::swap(x, y);
      radius = std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
    }
    out.add("radius", radius);
  });
}

const Exports power_iteration_exports{operation<power_iteration>("powerIteration")};

}  // namespace

NAPI_MODULE_INIT() { return initialize(env, exports); }
