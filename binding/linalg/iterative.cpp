// Iterative solvers.
#include "linalg/operands.hpp"
#include "nonzero/linalg/iterative/biconjugate.hpp"
#include "nonzero/linalg/iterative/gmres.hpp"
#include "nonzero/linalg/iterative/hermitian.hpp"
#include "nonzero/linalg/iterative/least_squares.hpp"

namespace nonzero::binding {

/// In the order of KRYLOV_METHODS in lib/linalg/iterative.ts.
enum class Krylov : std::uint8_t {
  cg,
  minres,
  bicg,
  qmr,
  cgs,
  tfqmr,
  bicgstab,
  gmres,
  lgmres,
  gcrotmk
};

namespace {

using namespace linalg;

struct SystemOperand {
  OperatorOperand a;
  Values b;
  Array x0;
  size_t max_iterations;
  Callback report;

  static SystemOperand read(Arguments& in) {
    return {in.next<OperatorOperand>(), in.next<Values>(), in.next<Array>(), in.next<size_t>(),
            in.next<Callback>()};
  }

  [[nodiscard]] Progress progress() const {
    if (!report) return {max_iterations, {}};
    return {max_iterations, [this](size_t iteration, double residual) {
              report(std::array{static_cast<double>(iteration), residual}, false, {});
            }};
  }
};

template <Field T>
void add_solution(Results& out, const Solution<T>& solution, const Progress& progress) {
  out.add("x", parallel_copy(solution.x.view(), out.allocator()));
  out.add("converged", static_cast<size_t>(solution.converged));
  out.add("iterations", progress.iterations);
  out.add("residualNorm", solution.residual);
}

void krylov_solve(Results& out, const SystemOperand& system, const OperatorOperand& m,
                  Choice<Krylov::gcrotmk> method, double rtol, double atol, size_t steps,
                  size_t kept) {
  visit<OnlyField>(system.b.dtype, [&]<Field T>(T) {
    Gmres<T> gmres(steps, kept,
                   method.value == Krylov::gcrotmk ? Memory::subspace : Memory::corrections);
    const auto improve = [&](Run<T>& run) {
      // clang-format off
      switch (method.value) {
        case Krylov::cg:       return cg(run);
        case Krylov::minres:   return minres(run);
        case Krylov::bicg:     return bicg(run, false);
        case Krylov::qmr:      return bicg(run, true);
        case Krylov::cgs:      return cgs(run, false);
        case Krylov::tfqmr:    return cgs(run, true);
        case Krylov::bicgstab: return bicgstab(run);
        default:               return gmres.cycle(run);
      }
      // clang-format on
    };
    Progress progress = system.progress();
    add_solution(out,
                 iterate<T>(system.a.as<T>("A"), m.as<T>("M"), system.b.array.as<T>(),
                            system.x0.as<T>(), {rtol, atol}, progress, improve),
                 progress);
  });
}

void least_squares_solve(Results& out, const SystemOperand& system, bool lsmr, double damp,
                         double atol, double btol) {
  visit<OnlyField>(system.b.dtype, [&]<Field T>(T) {
    Progress progress = system.progress();
    add_solution(out,
                 least_squares(system.a.as<T>("A"), system.b.array.as<T>(), system.x0.as<T>(),
                               {lsmr, damp, atol, btol}, progress),
                 progress);
  });
}

const Exports iterative_exports{
    operation<krylov_solve>("krylovSolve"),
    operation<least_squares_solve>("leastSquaresSolve"),
};

}  // namespace
}  // namespace nonzero::binding
