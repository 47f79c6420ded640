#pragma once

#include "nonzero/linalg/iterative/gmres.hpp"
#include "nonzero/linalg/iterative/hermitian.hpp"

namespace nonzero::linalg {

/// M^-1 for an operator that cannot be factorised, by a solve to near rounding for each product.
/// Those throw NoConvergenceError if M is singular or too ill-conditioned.
template <Field T>
Operator<T> iterative_inverse(const Operator<T>& m, bool definite) {
  return {m.shape, [m, definite](const Vector<T>& b, Vector<T>& x, bool) {
            Gmres<T> gmres(30, 10, Memory::subspace);
            const auto improve = [&](Run<T>& run) { definite ? cg(run) : gmres.cycle(run); };
            Progress progress{std::max<size_t>(10 * b.size(), 1000), {}};
            const Solution<T> found =
                iterate<T>(m, {}, b.view(), {}, {8 * epsilon, 0}, progress, improve);
            if (!(found.residual <= 1e-11 * norm(b))) {
              fail<NoConvergenceError>("A solve with the operator M did not converge. Pass M as a ",
                                       "sparse array, or pass sigma and OPinv");
            }
            std::ranges::copy(found.x, x.begin());
          }};
}

}  // namespace nonzero::linalg
