// LSQR (Paige and Saunders) and LSMR (Fong and Saunders), over one bidiagonalisation. They minimise
// |b - A x|^2 + damp^2 |x - x0|^2.
#pragma once

#include "nonzero/linalg/iterative/iteration.hpp"

namespace nonzero::linalg {

struct LeastSquaresOptions {
  bool lsmr;
  double damp;
  double a_tolerance;
  double b_tolerance;
};

namespace detail {

/// Golub-Kahan, with the QR factorisation of the damped bidiagonal matrix as it grows.
template <Field T>
class Bidiagonalization {
 public:
  Bidiagonalization(const Operator<T>& a, const Vector<T>& r, double damp)
      : a_(a), damp_(damp), u_(copy_of(r)), next_u_(r.size()), next_v_(a.shape.cols) {
    remaining_ = normalize(u_);
    v = a(u_, true);
    diagonal_ = alpha_ = normalize(v);
  }

  /// |A^H r| at the start.
  [[nodiscard]] double first_gradient() const { return alpha_ * remaining_; }

  /// The norm of the damped residual of LSQR's iterate.
  [[nodiscard]] double residual() const { return std::hypot(remaining_, lost_); }

  void advance() {
    const double beta = extend(u_, next_u_, v, alpha_, false);
    a_norm = std::hypot(a_norm, std::hypot(alpha_, beta, damp_));
    alpha_ = extend(v, next_v_, u_, beta, true);
    const double damped = std::hypot(diagonal_, damp_);
    lost_ = std::hypot(lost_, damp_ / damped * remaining_);
    remaining_ *= diagonal_ / damped;
    rho = std::hypot(damped, beta);
    theta = beta / rho * alpha_;
    diagonal_ = damped / rho * alpha_;
    phi = damped / rho * remaining_;
    remaining_ *= -beta / rho;
  }

  Vector<T> v;
  double rho = 1;     ///< the newest diagonal entry of R
  double theta = 0;   ///< the entry to its right
  double phi = 0;     ///< the right-hand side of its row
  double a_norm = 0;  ///< estimates the Frobenius norm

 private:
  double extend(Vector<T>& last, Vector<T>& next, const Vector<T>& other, double overlap,
                bool adjoint) {
    a_.apply(other, next, adjoint);
    mix(last, 1, next, -overlap);
    return normalize(last);
  }

  const Operator<T>& a_;
  double damp_;
  Vector<T> u_;
  Vector<T> next_u_;
  Vector<T> next_v_;
  double alpha_ = 0;
  double diagonal_ = 0;
  double remaining_ = 0;
  double lost_ = 0;
};

/// LSMR's second QR factorisation, of R^T, and the third, which gives the norm of its residual.
class LsmrRotations {
 public:
  explicit LsmrRotations(double first_gradient) : gradient(first_gradient) {}

  void advance(double rho, double theta, double phi) {
    const double theta_bar = sine_ * rho;
    const double rho_bar = std::hypot(cosine_ * rho, theta);
    kept = -(theta_bar / rho_bar_) * (rho / rho_);
    cosine_ *= rho / rho_bar;
    sine_ = theta / rho_bar;
    const double zeta = cosine_ * gradient;
    gradient *= -sine_;
    step = zeta / rho / rho_bar;

    const double rho_tilde = std::hypot(rho_dot_, theta_bar);
    const double cosine = rho_dot_ / rho_tilde;
    const double sine = theta_bar / rho_tilde;
    tau_ = (zeta_ - theta_tilde_ * tau_) / rho_tilde;
    theta_tilde_ = sine * rho_bar;
    rho_dot_ = cosine * rho_bar;
    beta_dot_ = cosine * phi - sine * beta_dot_;
    excess = beta_dot_ - (zeta - theta_tilde_ * tau_) / rho_dot_;
    rho_ = rho;
    rho_bar_ = rho_bar;
    zeta_ = zeta;
  }

  double gradient;    ///< |A^H r|, up to sign
  double kept = 0;    ///< of the last direction, in the new one
  double step = 0;    ///< along the new direction
  double excess = 0;  ///< of the residual over LSQR's, at right angles to that

 private:
  double cosine_ = 1;
  double sine_ = 0;
  double rho_ = 1;
  double rho_bar_ = 1;
  double zeta_ = 0;
  double rho_dot_ = 1;
  double theta_tilde_ = 0;
  double tau_ = 0;
  double beta_dot_ = 0;
};

}  // namespace detail

/// Converged means that |r| <= btol |b| + atol |A| |x| or |A^H r| <= atol |A| |r|, for the residual
/// r of the damped problem as computed from x.
template <Field T>
Solution<T> least_squares(const Operator<T>& a, std::span<const T> b, std::span<const T> x0,
                          const LeastSquaresOptions& options, Progress& progress) {
  ScaledSystem<T> system(a, b, x0, options.damp > 0);
  Vector<T>& x = system.x;
  const Vector<T> origin = copy_of(x);
  detail::Bidiagonalization<T> process(a, system.r, options.damp);
  detail::LsmrRotations rotations(process.first_gradient());

  const auto within = [&](double residual, double gradient, double x_norm, double a_tolerance,
                          double b_tolerance) {
    return residual <= b_tolerance * system.b_norm + a_tolerance * process.a_norm * x_norm ||
           gradient <= a_tolerance * process.a_norm * residual;
  };
  const auto verified = [&] {
    Vector<T> moved = copy_of(x);
    mix(moved, -options.damp, origin, options.damp);
    const double residual = std::hypot(system.measure(), norm(moved));
    Vector<T> gradient = a(system.r, true);
    mix(gradient, -options.damp, moved, 1);
    return within(residual, norm(gradient), norm(x), options.a_tolerance, options.b_tolerance);
  };
  if (within(system.residual, process.first_gradient(), 0, 0, options.b_tolerance)) {
    return system.finish(true);
  }

  Vector<T> w = copy_of(process.v);
  Vector<T> direction(options.lsmr ? x.size() : 0);
  while (!progress.exhausted()) {
    process.advance();
    if (options.lsmr) rotations.advance(process.rho, process.theta, process.phi);
    const double step = options.lsmr ? rotations.step : process.phi / process.rho;
    if (!std::isfinite(step)) break;
    const double squared = fused<T>(x.size(), [&](Block<T> block) {
      if (options.lsmr) block.mix(direction, 1, w, rotations.kept);
      block.add(x, step, options.lsmr ? direction : w);
      block.mix(w, 1, process.v, -process.theta / process.rho);
      return block.squared_norm(x);
    });
    const double x_norm = norm_from(squared, x.view());
    const double residual = std::hypot(process.residual(), rotations.excess);
    const double gradient =
        std::abs(options.lsmr ? rotations.gradient : process.theta * process.phi);
    progress.count(residual / system.unit);
    if (within(residual, gradient, x_norm, epsilon / 16, epsilon / 16)) break;
    if (within(residual, gradient, x_norm, options.a_tolerance, options.b_tolerance) &&
        verified()) {
      return system.finish(true);
    }
  }
  return system.finish(verified());
}

}  // namespace nonzero::linalg
