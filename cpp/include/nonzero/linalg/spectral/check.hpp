// Judging a computed eigenpair or singular triplet by the size of the terms that it involves. The
// norm of the whole matrix is no measure: one penalty of 1e30 would excuse any residual.
#pragma once

#include "nonzero/linalg/operator.hpp"

namespace nonzero::linalg {

/// x times random weights. The terms of A times this do not cancel, so its norm is about that of
/// |A| |x|.
template <Field T>
Vector<T> scrambled(const Vector<T>& x, Random& random) {
  const Vector<double> weights = random.unit_vector<double>(x.size());
  const double length = std::sqrt(static_cast<double>(x.size()));
  Vector<T> y(x.size());
  parallel_for(x.size(), 1, [&](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) y[k] = x[k] * (weights[k] * length);
  });
  return y;
}

/// x without the elements that are only noise. A vector that should lie on a few empty rows has
/// nothing else to be measured against.
template <Field T>
Vector<T> without_noise(const Vector<T>& x) {
  const double noise = 1e-8 * largest_part(x.view());
  Vector<T> y(x.size());
  for (size_t k = 0; k < x.size(); ++k) y[k] = magnitude(x[k]) > noise ? x[k] : T{};
  return y;
}

/// Removes what lies along those leading vectors whose values dwarf `value`. No vector can be
/// stored so exactly that A does not magnify its noise along them, but that noise does not move its
/// value. It borrows the orthonormal `vectors`, and is not given if none is that large.
template <Field T, Field Value>
Operator<T> without_dominant(const Basis<T>& vectors, const std::vector<Value>& values,
                             double value) {
  size_t count = 0;
  while (count < values.size() && std::abs(values[count]) > 1e8 * value) ++count;
  if (count == 0) return {};
  const Columns<T> dominant(vectors.data(), count);
  return {{vectors[0].size(), vectors[0].size()}, [=](const Vector<T>& x, Vector<T>& y, bool) {
            mix(y, 1, x, 0);
            for (int pass = 0; pass < 3; ++pass)
              add_combination(y, -1, dominant, project(dominant, y).data());
          }};
}

struct Residual {
  double size = 0;   ///< the norm of A x - lambda M x
  double terms = 0;  ///< about that of |A| |x| + |lambda| |M| |x|
  double image = 0;  ///< that of lambda M x

  [[nodiscard]] double relative() const { return size == 0 ? 0 : size / terms; }

  /// Either the value has digits to spare, or rounding those terms allows no better.
  [[nodiscard]] bool passes(double tolerance) const {
    return size <= std::max(1e-6, 10 * tolerance) * image + 1e-11 * terms;
  }
};

/// The pencil (A, M), where M may not be given.
template <Field T>
struct PairCheck {
  const Operator<T>& a;
  const Operator<T>& m;
  double tolerance;
  Random& random;
  /// What the values were computed from, if anything. It limits their digits.
  const Complex128* shift = nullptr;

  [[nodiscard]] double from_shift(T value) const {
    return shift != nullptr ? std::abs(value - *shift) : 0;
  }

  [[nodiscard]] Residual measure(T value, const Vector<T>& x) const {
    Vector<T> room;
    Vector<T> rest = a(x);
    const Vector<T>& image = m.apply_if_given(x, room);
    const double length = norm(image);
    mix(rest, -value, image, 1);
    const Vector<T> probe = scrambled(x, random);
    const double distance = from_shift(value);
    const double of_m = std::max(length, norm(m.apply_if_given(probe, room)));
    return {norm(rest), norm(a(probe)) + (std::abs(value) + distance / 64) * of_m,
            (std::abs(value) + (tolerance > 0 ? distance : 0)) * length};
  }

  /// measure(), but where that fails and the pair passes without its noise, it becomes that pair.
  Residual judge(T& value, Vector<T>& x) const {
    const Residual first = measure(value, x);
    if (first.passes(tolerance)) return first;
    Vector<T> clean = without_noise(x);
    Vector<T> room;
    const T quotient = dot(clean, a(clean)) / dot(clean, m.apply_if_given(clean, room));
    // The value stays, unless it was only noise itself: any other would belong to another pair.
    const T cleaned = std::abs(quotient) <= 1e-3 * std::abs(value) ? quotient : value;
    const Residual second = measure(cleaned, clean);
    if (!second.passes(tolerance)) return first;
    value = cleaned;
    x = std::move(clean);
    return second;
  }

  /// measure() for the standard problem, within the range of a projection.
  [[nodiscard]] Residual measure_within(const Operator<T>& projection, T value,
                                        const Vector<T>& x) const {
    const Operator<T> projected = compose(projection, a);
    return PairCheck{projected, projection, tolerance, random}.measure(value, x);
  }
};

}  // namespace nonzero::linalg
