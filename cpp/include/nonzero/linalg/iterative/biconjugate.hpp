// The methods that descend from biconjugate gradients. QMR and TFQMR are BiCG and CGS with their
// iterates smoothed (Zhou and Walker, 1994), and are written so.
#pragma once

#include "nonzero/linalg/iterative/iteration.hpp"

namespace nonzero::linalg {

namespace detail {

/// Takes the steps of a method. With smoothing, x is the mean of the method's iterates, each
/// weighted by the inverse square of its residual.
template <Field T>
class Stepper {
 public:
  Stepper(Run<T>& run, bool smooth)
      : run_(run), smooth_(smooth), quasi_residual_(run.residual * run.residual) {
    if (!smooth) return;
    lead_ = zeros<T>(run.x.size());
    residual_ = copy_of(run.r);
  }

  /// Moves the iterate by alpha p, and run.r with it. Returns the norm of the residual of x.
  double step(T alpha, const Vector<T>& p, const Vector<T>& a_p) {
    const double squared = fused<T>(p.size(), [&](Block<T> block) {
      block.add(smooth_ ? lead_ : run_.x, alpha, p);
      block.add(run_.r, -alpha, a_p);
      return block.squared_norm(run_.r);
    });
    if (!smooth_ || !std::isfinite(squared)) return std::sqrt(squared);
    const double weight = quasi_residual_ / (quasi_residual_ + squared);
    const double rest = squared / (quasi_residual_ + squared);
    quasi_residual_ *= rest;
    return std::sqrt(fused<T>(p.size(), [&](Block<T> block) {
      block.add(run_.x, weight, lead_);
      block.scale(lead_, rest);
      block.mix(residual_, weight, run_.r, rest);
      return block.squared_norm(residual_);
    }));
  }

 private:
  Run<T>& run_;
  bool smooth_;
  double quasi_residual_;  // squared
  Vector<T> lead_;         // the method's iterate minus x
  Vector<T> residual_;
};

}  // namespace detail

/// BiCG, or QMR if `smooth`. Needs the adjoints of A and M.
template <Field T>
void bicg(Run<T>& run, bool smooth) {
  const size_t n = run.x.size();
  detail::Stepper<T> stepper(run, smooth);
  Vector<T> shadow = run.shadow();
  Vector<T> p(n);
  Vector<T> shadow_p(n);
  Vector<T> q(n);
  Vector<T> room;
  Vector<T> shadow_room;
  for (T rho{};;) {
    const Vector<T>& z = run.m.apply_if_given(run.r, room);
    const Vector<T>& shadow_z = run.m.apply_if_given(shadow, shadow_room, true);
    const T before = std::exchange(rho, dot(shadow, z));
    if (!is_usable(rho)) return;
    const T beta = is_zero(before) ? T{} : rho / before;
    fused<T>(n, [&](Block<T> block) {
      block.mix(p, 1, z, beta);
      block.mix(shadow_p, 1, shadow_z, conjugate(beta));
    });
    run.a.apply(p, q);
    const T alpha = rho / dot(shadow_p, q);
    if (!is_usable(alpha) || !run.proceed(stepper.step(alpha, p, q))) return;
    run.a.apply(shadow_p, q, true);
    mix(shadow, -conjugate(alpha), q, 1);
  }
}

/// Sonneveld's CGS, or Freund's TFQMR if `smooth`. An iteration is two half steps.
template <Field T>
void cgs(Run<T>& run, bool smooth) {
  const size_t n = run.x.size();
  detail::Stepper<T> stepper(run, smooth);
  const Vector<T> shadow = run.shadow();
  Vector<T> u = copy_of(run.r);
  Vector<T> product = zeros<T>(n);  // A M u
  Vector<T> v = zeros<T>(n);        // A M times the search direction
  Vector<T> room;
  T rho = dot(shadow, run.r);
  for (T beta{};;) {
    const Vector<T>& first = run.m.apply_if_given(u, room);
    run.a.apply(first, product);
    const T alpha = rho / fused<T>(n, [&](Block<T> block) {
                      block.mix(v, 1, product, beta);
                      return block.dot(shadow, v);
                    });
    if (!is_usable(alpha)) return;
    double estimate = stepper.step(alpha, first, product);
    if (estimate > run.target && std::isfinite(estimate)) {
      mix(u, -alpha, v, 1);
      const Vector<T>& second = run.m.apply_if_given(u, room);
      run.a.apply(second, product);
      estimate = stepper.step(alpha, second, product);
    }
    if (!run.proceed(estimate)) return;
    const T before = std::exchange(rho, dot(shadow, run.r));
    beta = rho / before;
    if (!is_usable(beta)) return;
    fused<T>(n, [&](Block<T> block) {
      block.mix(u, 1, run.r, beta);
      block.mix(v, 1, product, beta);
    });
  }
}

/// Van der Vorst's BiCGSTAB.
template <Field T>
void bicgstab(Run<T>& run) {
  const size_t n = run.x.size();
  Vector<T>& r = run.r;
  const Vector<T> shadow = run.shadow();
  Vector<T> p = copy_of(r);
  Vector<T> v(n);
  Vector<T> t(n);
  Vector<T> p_room;
  Vector<T> r_room;
  for (T rho = dot(shadow, r);;) {
    const Vector<T>& first = run.m.apply_if_given(p, p_room);
    run.a.apply(first, v);
    const T alpha = rho / dot(shadow, v);
    if (!is_usable(alpha)) return;
    const double halfway = std::sqrt(fused<T>(n, [&](Block<T> block) {
      block.add(r, -alpha, v);
      return block.squared_norm(r);
    }));
    T omega{};
    const Vector<T>* second = &r;
    if (halfway > run.target && std::isfinite(halfway)) {
      second = &run.m.apply_if_given(r, r_room);
      run.a.apply(*second, t);
      const auto [along, squared] = fused<T>(n, [&](Block<T> block) {
        return std::array<T, 2>{block.dot(t, r), block.squared_norm(t)};
      });
      const double length = norm_from(std::real(squared), t.view());
      // The best step is zero for a skew A, and the recurrence cannot go on from that.
      const bool skew = std::abs(along) < 1e-8 * length * halfway;
      omega = skew ? T{0.7 * halfway / length} : along / length / length;
    }
    if (!is_usable(omega)) {
      mix(run.x, alpha, first, 1);
      run.proceed(halfway);
      return;
    }
    const auto [next_rho, squared] = fused<T>(n, [&](Block<T> block) {
      block.mix(run.x, alpha, first, omega, *second, 1);
      block.add(r, -omega, t);
      return std::array<T, 2>{block.dot(shadow, r), block.squared_norm(r)};
    });
    const T beta = next_rho / rho * (alpha / omega);
    rho = next_rho;
    if (!run.proceed(std::sqrt(std::real(squared))) || !is_usable(beta)) return;
    fused<T>(n, [&](Block<T> block) { block.mix(p, 1, r, -beta * omega, v, beta); });
  }
}

}  // namespace nonzero::linalg
