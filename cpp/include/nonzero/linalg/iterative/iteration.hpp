// What all Krylov solvers share. A method only improves x until its own estimate of the residual is
// small or it breaks down. The driver then computes the true residual, and decides.
#pragma once

#include "nonzero/linalg/operator.hpp"

namespace nonzero::linalg {

struct Progress {
  size_t max_iterations = 0;
  /// Told the count and the estimated norm of the residual after each iteration. May be empty.
  std::function<void(size_t, double)> report;
  size_t iterations = 0;

  [[nodiscard]] bool exhausted() const { return iterations >= max_iterations; }

  void count(double residual) {
    ++iterations;
    if (report) report(iterations, residual);
  }
};

template <Field T>
struct Solution {
  Vector<T> x;
  bool converged;
  double residual;  ///< the norm of b - A x, as computed from x
};

/// Whether a recurrence can go on with this coefficient.
template <Field T>
bool is_usable(T coefficient) {
  return is_finite(coefficient) && !is_zero(coefficient);
}

/// A x = b, scaled so that inner products stay in range whatever the size of b.
template <Field T>
struct ScaledSystem {
  /// `x0` may be empty. Throws ShapeError and, for a value that is not finite, ArgumentError.
  ScaledSystem(const Operator<T>& matrix, std::span<const T> given_b, std::span<const T> x0)
      : a(matrix), b(parallel_copy(given_b)), r(b.size()) {
    require_length("b", b.size(), a.shape.rows);
    if (!x0.empty()) require_length("x0", x0.size(), a.shape.cols);
    require_finite("x0", x0);
    b_norm = norm(b);
    unit = unit_scale(std::isfinite(b_norm) ? b_norm : require_finite("b", b.view()));
    scale(b, unit);
    b_norm = norm(b);
    if (x0.empty() || b_norm == 0) {
      x = zeros<T>(a.shape.cols);
      mix(r, 1, b, 0);
      residual = b_norm;
    } else {
      x = parallel_copy(x0);
      scale(x, unit);
      if (!std::isfinite(measure())) fail_not_finite("A x0");
    }
  }

  /// Computes r = b - A x and its norm.
  double measure() {
    a.apply(x, r);
    const double squared = fused<T>(r.size(), [&](Block<T> block) {
      block.mix(r, 1, b, -1);
      return block.squared_norm(r);
    });
    return residual = norm_from(squared, r.view());
  }

  Solution<T> finish(bool converged) {
    scale(x, 1 / unit);
    if (!std::isfinite(norm(x)) && largest_part(x.view()) == infinity) {
      fail<SingularError>("The solution overflows float64: A is singular or badly scaled");
    }
    return {std::move(x), converged, residual / unit};
  }

  const Operator<T>& a;
  Vector<T> b;
  Vector<T> x;
  Vector<T> r;
  double unit = 1;
  double b_norm = 0;
  double residual = 0;
};

/// One run of a method. It starts with r = b - A x, of norm `residual`, and may overwrite r.
template <Field T>
struct Run {
  const Operator<T>& a;
  const Operator<T>& m;  ///< about the inverse of A, if given
  Vector<T>& x;
  Vector<T>& r;
  double residual;
  double target;
  Progress& progress;
  double unit;
  Random* restarted;  ///< null in the first run

  /// Counts an iteration, and says whether another should follow.
  bool proceed(double estimate) {
    residual = estimate;
    progress.count(estimate / unit);
    return estimate > target && estimate < 1e100 && !progress.exhausted();
  }

  /// The start of the second sequence of a two-sided method. r itself may be why a run broke down.
  [[nodiscard]] Vector<T> shadow() const {
    return restarted != nullptr ? restarted->unit_vector<T>(r.size()) : copy_of(r);
  }
};

struct Tolerance {
  double relative;
  double absolute;
};

/// Runs `method` until the true residual is within the tolerance, the iterations are used up, or
/// several runs in a row gain nothing. The x that it returns is finite.
template <Field T>
Solution<T> iterate(const Operator<T>& a, const Operator<T>& m, std::span<const T> b,
                    std::span<const T> x0, Tolerance tolerance, Progress& progress,
                    FunctionRef<void(Run<T>&)> method) {
  constexpr int most_stalls = 5;
  a.require_order("A", b.size());
  m.require_order("M", b.size());
  ScaledSystem<T> system(a, b, x0);
  const double target =
      std::max(tolerance.relative * system.b_norm, tolerance.absolute * system.unit);
  double aim = target;
  Random random(0);
  Random* restarted = nullptr;
  Vector<T> best = copy_of(system.x);
  double least = system.residual;
  for (int stalls = 0; system.residual > target && !progress.exhausted() && stalls < most_stalls;) {
    // An estimate means nothing once it has fallen by more than the precision.
    const double reachable = std::max(aim, system.residual * epsilon / 16);
    Run<T> run{a,         m,        system.x,    system.r, system.residual,
               reachable, progress, system.unit, restarted};
    method(run);
    restarted = &random;
    if (run.residual <= aim) aim /= 2;
    const double reached = system.measure();
    stalls = reached < least * (1 - 1e-12) ? 0 : stalls + 1;
    if (reached <= target || (progress.exhausted() && std::isfinite(reached))) break;
    if (reached < least) {
      least = reached;
      mix(best, 1, system.x, 0);
    } else if (!(reached < 1e3 * least) || stalls == most_stalls) {
      mix(system.x, 1, best, 0);
      system.measure();
    }
  }
  return system.finish(system.residual <= target);
}

}  // namespace nonzero::linalg
