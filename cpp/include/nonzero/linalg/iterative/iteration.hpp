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
  /// A zero b has the solution zero, unless `is_anchored` says that x0 is part of the problem.
  ScaledSystem(const Operator<T>& matrix, std::span<const T> given_b, std::span<const T> x0,
               bool is_anchored = false)
      : a(matrix), b(parallel_copy(given_b)), r(b.size()) {
    require_length("b", b.size(), a.shape.rows);
    if (!x0.empty()) require_length("x0", x0.size(), a.shape.cols);
    const double start_size = require_finite("x0", x0);
    b_norm = norm(b);
    unit = unit_scale(std::isfinite(b_norm) ? b_norm : require_finite("b", b.view()));
    if (b_norm == 0) unit = unit_scale(start_size);
    scale(b, unit);
    b_norm = norm(b);
    if (x0.empty() || (b_norm == 0 && !is_anchored)) {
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

/// The best iterate so far. A method's estimates can lie, and its iterates can run away, so a copy
/// is kept whenever the estimate has halved or has crept down for long, and is measured if the next
/// one is long in coming.
template <Field T>
class BestIterate {
 public:
  explicit BestIterate(const ScaledSystem<T>& system)
      : x(copy_of(system.x)), residual(system.residual), system_(system), claimed_(residual) {}

  void observe(const Vector<T>& iterate, double estimate) {
    constexpr size_t long_wait = 8;
    const bool is_overdue = ++waited_ > 4 * long_wait + ++observed_ / 4;
    if (!(estimate < (is_overdue ? claimed_ : claimed_ / 2))) return;
    if (waited_ > long_wait) measure_candidate();
    propose(iterate);
    claimed_ = estimate;
    waited_ = 0;
  }

  /// Measures an iterate that the method may not be able to better.
  void consider(const Vector<T>& iterate) {
    propose(iterate);
    measure_candidate();
  }

  /// Takes the iterate that a run has ended with, and its true residual.
  void end_run(const Vector<T>& iterate, double reached) {
    if (reached <= claimed_) has_candidate_ = false;
    measure_candidate();
    if (reached < residual) {
      residual = reached;
      mix(x, 1, iterate, 0);
    }
    claimed_ = residual;
  }

  Vector<T> x;
  double residual;

 private:
  void propose(const Vector<T>& iterate) {
    if (candidate_.size() == 0) candidate_ = Vector<T>(x.size());
    mix(candidate_, 1, iterate, 0);
    has_candidate_ = true;
  }

  void measure_candidate() {
    if (!std::exchange(has_candidate_, false)) return;
    Vector<T> rest = system_.a(candidate_);
    mix(rest, 1, system_.b, -1);
    if (const double size = norm(rest); size < residual) {
      residual = size;
      std::swap(x, candidate_);
    }
  }

  const ScaledSystem<T>& system_;
  Vector<T> candidate_;
  bool has_candidate_ = false;
  double claimed_;
  size_t waited_ = 0;
  size_t observed_ = 0;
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
  Random* restarted;               ///< null in the first run
  BestIterate<T>* best = nullptr;  ///< null if the method's iterates only ever improve
  bool x_lags = false;             ///< x is one iteration behind the estimate

  /// Counts an iteration, and says whether another should follow.
  bool proceed(double estimate) {
    if (best != nullptr) best->observe(x, x_lags ? residual : estimate);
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
/// several runs in a row gain nothing. If it fails, x is the best iterate.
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
  BestIterate<T> best(system);
  for (int stalls = 0; system.residual > target && !progress.exhausted() && stalls < most_stalls;) {
    // An estimate means nothing once it has fallen by more than the precision.
    const double reachable = std::max(aim, system.residual * epsilon / 16);
    Run<T> run{a,         m,        system.x,    system.r,  system.residual,
               reachable, progress, system.unit, restarted, &best};
    const double least = best.residual;
    method(run);
    restarted = &random;
    if (run.residual <= aim) aim /= 2;
    const double reached = system.measure();
    if (reached <= target) break;
    best.end_run(system.x, reached);
    stalls = best.residual < least * (1 - 1e-12) ? 0 : stalls + 1;
    // A run that went somewhat astray is still a better start than the one that led to it.
    const bool is_last = progress.exhausted() || stalls == most_stalls;
    if (reached <= best.residual || (!is_last && reached < 1e3 * best.residual)) continue;
    mix(system.x, 1, best.x, 0);
    system.measure();
  }
  return system.finish(system.residual <= target);
}

}  // namespace nonzero::linalg
