// Iterative solvers.
#include "linalg/operands.hpp"
#include "nonzero/linalg/iterative/biconjugate.hpp"
#include "nonzero/linalg/iterative/gmres.hpp"
#include "nonzero/linalg/iterative/hermitian.hpp"
#include "nonzero/linalg/iterative/least_squares.hpp"

namespace nonzero::binding {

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

template <>
inline constexpr Codes codes_of<Krylov>{"Krylov",
                                        {{"cg", Krylov::cg},
                                         {"minres", Krylov::minres},
                                         {"bicg", Krylov::bicg},
                                         {"qmr", Krylov::qmr},
                                         {"cgs", Krylov::cgs},
                                         {"tfqmr", Krylov::tfqmr},
                                         {"bicgstab", Krylov::bicgstab},
                                         {"gmres", Krylov::gmres},
                                         {"lgmres", Krylov::lgmres},
                                         {"gcrotmk", Krylov::gcrotmk}}};

namespace {

using namespace linalg;

struct SystemOperand {
  OperatorOperand a;
  Values b;
  Array x0;
  size_t max_iterations;
  Callback report;

  [[nodiscard]] Progress progress() const {
    if (!report) return {max_iterations, {}};
    return {max_iterations, [this](size_t iteration, double residual) {
              report(std::array{static_cast<double>(iteration), residual}, false, {});
            }};
  }
};

void list_fields(auto& in, SystemOperand& system) {
  in.record("SystemArgs")
      .field("a", system.a)
      .field("b", system.b)
      .field("x0", system.x0)
      .field("maxIterations", system.max_iterations)
      .field("report", system.report);
}

using SolutionResult = Result<Buffers<"x">, Numbers<"converged", "iterations", "residualNorm">>;

template <Field T>
void add_solution(SolutionResult& out, const Solution<T>& solution, const Progress& progress) {
  out.add("x", parallel_copy(solution.x.view(), out.allocator()));
  out.add("converged", static_cast<size_t>(solution.converged));
  out.add("iterations", progress.iterations);
  out.add("residualNorm", solution.residual);
}

void krylov_solve(SolutionResult& out, const SystemOperand& system, const OperatorOperand& m,
                  Krylov method, double rtol, double atol, size_t steps, size_t kept) {
  visit<OnlyField>(system.b.dtype, [&]<Field T>(T) {
    Gmres<T> gmres(steps, kept, method == Krylov::gcrotmk ? Memory::subspace : Memory::corrections);
    const auto improve = [&](Run<T>& run) {
      // clang-format off
      switch (method) {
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

void least_squares_solve(SolutionResult& out, const SystemOperand& system, bool lsmr, double damp,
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
