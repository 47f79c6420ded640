// exp(t A) x by Taylor series over short steps, after Al-Mohy and Higham (2011).
#pragma once

#include <numeric>

#include "nonzero/linalg/norms.hpp"

namespace nonzero::linalg {

template <Field T>
class Exponential {
 public:
  /// `shift` only affects the cost, which is least near the mean of the diagonal.
  Exponential(const Operator<T>& a, T t, T shift) : a_(a), t_(t), shift_(shift) {
    a.require_order("A", a.shape.rows);
    const Operator<T> exponent{a.shape, [&](const Vector<T>& x, Vector<T>& y, bool adjoint) {
                                 a.apply(x, y, adjoint);
                                 mix(y, conjugate_if(adjoint, -t * shift), x,
                                     conjugate_if(adjoint, t));
                               }};
    double reach = estimate_one_norm(exponent);
    if (reach > 16 * reach_per_step) {
      // The series converges by the norms of the powers, which can be far below those of A.
      const Operator<T> square = compose(exponent, exponent);
      const Operator<T> fourth = compose(square, square);
      const double fifth = estimate_one_norm(compose(fourth, exponent), 1);
      reach = std::min(
          reach, std::max(std::pow(estimate_one_norm(fourth, 1), 0.25), std::pow(fifth, 0.2)));
    }
    if (!(reach < 1e9)) {
      fail<TooLargeError>("Expected t A to have a norm below 1e9: the work grows in proportion");
    }
    // The factor exp(t shift / steps) has to stay in range as well.
    steps_ = std::max(reach / reach_per_step, std::min(magnitude(t * shift) / 500, 8.0));
  }

  /// x = exp(t A) x. Throws ArgumentError if that overflows.
  void apply(Vector<T>& x) const { apply(x, t_); }

  /// The same for another t, which is no larger than the one that this was made for.
  void apply(Vector<T>& x, T t) const {
    if (is_zero(t)) return;
    const size_t n = x.size();
    const auto steps = static_cast<size_t>(std::max(1.0, std::ceil(steps_ * std::abs(t / t_))));
    const T step = t / static_cast<double>(steps);
    Vector<T> next(n);
    for (size_t done = 0; done < steps; ++done) {
      Vector<T> term = copy_of(x);
      double previous = infinity;
      for (size_t degree = 1; degree <= most_terms; ++degree) {
        a_.apply(term, next);
        const T weight = step / static_cast<double>(degree);
        const auto [added, total] = fused<T>(n, [&](Block<T> block) {
          block.mix(term, weight, next, -weight * shift_);
          block.add(x, 1, term);
          return std::array<T, 2>{block.squared_norm(term), block.squared_norm(x)};
        });
        const double size = norm_from(std::real(added), term.view());
        if (!(size + previous > epsilon / 2 * norm_from(std::real(total), x.view()))) break;
        previous = size;
      }
      scale(x, std::exp(step * shift_));
      if (largest_part(x.view()) == infinity) {
        fail<ArgumentError>("exp(t A) B overflows float64. Use a smaller t, or shift A");
      }
    }
  }

 private:
  /// About 40 terms. A longer step takes fewer products, and loses more digits to cancellation.
  static constexpr double reach_per_step = 6;
  static constexpr size_t most_terms = 200;

  Operator<T> a_;
  T t_;
  T shift_;
  double steps_ = 1;  // for t_
};

/// Calls take(k, exp(times[k] A) columns) for each time. They are taken by rising size, and each
/// starts from the one before where that lies on the way.
template <Field T>
void exponential_at_times(const Operator<T>& a, const Basis<T>& columns, std::span<const T> times,
                          T shift, FunctionRef<void(size_t, const Basis<T>&)> take) {
  if (times.empty()) return;
  std::vector<size_t> order(times.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, {}, [&](size_t k) { return std::pair(std::real(times[k]) < 0, std::abs(times[k])); });
  const Exponential<T> exponential(a, std::ranges::max(times, {}, [](T t) { return std::abs(t); }),
                                   shift);
  Basis<T> current;
  T reached{};
  for (const size_t k : order) {
    const bool is_on_the_way =
        std::abs(reached) + std::abs(times[k] - reached) <= 1.001 * std::abs(times[k]);
    if (current.empty() || !is_on_the_way) {
      current.clear();
      for (const Vector<T>& column : columns) current.push_back(copy_of(column));
      reached = T{};
    }
    for (Vector<T>& column : current) exponential.apply(column, times[k] - reached);
    reached = times[k];
    take(k, current);
  }
}

}  // namespace nonzero::linalg
