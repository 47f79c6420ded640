// Methods for a Hermitian A and M.
#pragma once

#include "nonzero/linalg/iterative/iteration.hpp"

namespace nonzero::linalg {

/// Conjugate gradients, for a definite A of either sign. Throws NotPositiveDefiniteError on meeting
/// curvature of both signs.
template <Field T>
void cg(Run<T>& run) {
  const size_t n = run.x.size();
  run.x_lags = true;
  Vector<T>& r = run.r;
  Vector<T> room;
  Vector<T> p = copy_of(run.m.apply_if_given(r, room));
  Vector<T> q(n);
  double rho = std::real(dot(r, p));
  double sign = 0;
  double stretch = 0;  // |A p| / |p| for the first p
  for (;;) {
    run.a.apply(p, q);
    const double curvature = std::real(dot(p, q));
    if (sign == 0) {
      sign = std::copysign(1.0, curvature);
      stretch = norm(q) / norm(p);
    }
    if (sign * curvature <= 0) {
      // Rounding does this to a semidefinite A too, but only where A p is next to nothing.
      if (!(norm(q) > 1e-6 * stretch * norm(p))) return;
      fail<NotPositiveDefiniteError>("Expected a definite matrix for cg, received an indefinite ",
                                     "one. Use minres if it is Hermitian, and else gmres");
    }
    const double alpha = rho / curvature;
    if (!is_usable(alpha)) return;
    const double squared = fused<T>(n, [&](Block<T> block) {
      block.add(r, -alpha, q);
      return block.squared_norm(r);
    });
    if (!run.proceed(std::sqrt(squared))) return mix(run.x, alpha, p, 1);
    const Vector<T>& z = run.m.apply_if_given(r, room);
    const double before = std::exchange(rho, run.m ? std::real(dot(r, z)) : squared);
    fused<T>(n, [&](Block<T> block) {
      block.add(run.x, alpha, p);
      block.mix(p, 1, z, rho / before);
    });
  }
}

/// Paige and Saunders' MINRES. The residual is carried along, because the norm that the method
/// minimises depends on M. Throws NotPositiveDefiniteError if M is not positive definite.
template <Field T>
void minres(Run<T>& run) {
  const size_t n = run.x.size();
  // Lanczos vectors, each still `beta` times too long; z is M times the current one.
  Vector<T> previous = zeros<T>(n);
  Vector<T> current = copy_of(run.r);
  Vector<T> next(n);
  Vector<T> room;
  Vector<T> next_room;
  Vector<T> direction = zeros<T>(n);
  Vector<T> older = zeros<T>(n);
  const auto length_of = [&](const Vector<T>& v, Vector<T>& preconditioned) {
    if (!run.m) return norm(v);
    const double squared = std::real(dot(v, run.m.apply_if_given(v, preconditioned)));
    if (squared < 0) fail<NotPositiveDefiniteError>("Expected a positive definite M for minres");
    return std::sqrt(squared);
  };
  double beta = length_of(current, room);
  double previous_beta = 1;
  double remaining = beta;
  double cosine = -1;
  double sine = 0;
  double above = 0;      // the next column of the triangular factor: one above the diagonal,
  double far_above = 0;  // and two above
  double size = 0;
  double flat = 1e-4;
  while (is_usable(beta)) {
    const Vector<T>& z = run.m ? room : current;
    run.a.apply(z, next);
    const double alpha =
        std::real(fused<T>(n,
                           [&](Block<T> block) {
                             block.mix(next, -beta / previous_beta, previous, 1 / beta);
                             return block.dot(z, next);
                           })) /
        beta;
    mix(next, -alpha / beta, current, 1);
    const double next_beta = length_of(next, next_room);

    const double delta = cosine * above + sine * alpha;
    const double diagonal = sine * above - cosine * alpha;
    const double oldest = std::exchange(far_above, sine * next_beta);
    above = -cosine * next_beta;
    const double gamma = std::hypot(diagonal, next_beta);
    size = std::max(size, std::hypot(alpha, next_beta));
    // A r vanishes: b is outside the range of a singular A, and this is the least-squares solution.
    // Rounding may keep it just above that, and the steps that follow then run away.
    const double slope = std::hypot(diagonal, above);
    if (!(slope > 64 * epsilon * size)) return;
    if (slope < flat * size && run.best != nullptr) {
      run.best->consider(run.x);
      flat = slope / size / 16;
    }
    cosine = diagonal / gamma;
    sine = next_beta / gamma;
    const double step = cosine * remaining;
    remaining *= sine;
    const double squared = fused<T>(n, [&](Block<T> block) {
      block.mix(older, 1 / beta / gamma, z, -delta / gamma, direction, -oldest / gamma);
      block.add(run.x, step, older);
      block.mix(run.r, -step / gamma, next, sine * sine);
      return block.squared_norm(run.r);
    });
    if (!run.proceed(std::sqrt(squared))) return;
    std::swap(direction, older);
    std::swap(previous, current);
    std::swap(current, next);
    std::swap(room, next_room);
    previous_beta = std::exchange(beta, next_beta);
  }
}

}  // namespace nonzero::linalg
