// The two element types that linear algebra is done in, and its errors.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <span>

#include "nonzero/core/index.hpp"
#include "nonzero/core/scalar.hpp"

namespace nonzero::linalg {

using Complex128 = std::complex<double>;

template <class T>
concept Field = std::same_as<T, double> || std::same_as<T, Complex128>;

/// How many doubles make one T.
template <Field T>
inline constexpr size_t parts = Complex<T> ? 2 : 1;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct SingularError : Error {
  explicit SingularError(const std::string& text) : Error("SINGULAR", text) {}
};

struct NotPositiveDefiniteError : Error {
  explicit NotPositiveDefiniteError(const std::string& text)
      : Error("NOT_POSITIVE_DEFINITE", text) {}
};

/// Unlike std::conj, keeps a real value real.
template <Field T>
NONZERO_INLINE T conjugate(T value) {
  return conjugate_if(true, value);
}

/// Within a factor of sqrt(2) of the absolute value, and far cheaper for a complex one.
template <Field T>
NONZERO_INLINE double magnitude(T value) {
  if constexpr (Complex<T>) {
    return std::abs(value.real()) + std::abs(value.imag());
  } else {
    return std::abs(value);
  }
}

/// The value of absolute value 1 in the same direction; 1 for zero.
template <Field T>
T phase(T value) {
  return is_zero(value) ? T{1} : value / std::abs(value);
}

template <Field T>
NONZERO_INLINE bool is_finite(T value) {
  return std::isfinite(std::real(value)) && std::isfinite(std::imag(value));
}

/// The values as doubles, re and im in turn if complex.
template <class T>
auto as_doubles(std::span<T> values) {
  using Part = std::conditional_t<std::is_const_v<T>, const double, double>;
  return std::span(reinterpret_cast<Part*>(values.data()), values.size_bytes() / sizeof(double));
}

/// The largest real or imaginary part, in absolute value. Infinite if any is not finite.
template <Field T>
double largest_part(std::span<const T> values) {
  double largest = 0;
  for (const double part : as_doubles(values)) {
    if (std::abs(part) <= largest) [[likely]] {
      continue;
    }
    if (!std::isfinite(part)) return infinity;
    largest = std::abs(part);
  }
  return largest;
}

[[noreturn]] inline void fail_not_finite(const char* name) {
  fail<ArgumentError>("Expected every value of ", name, " to be finite, found NaN or an infinity");
}

/// largest_part(), or ArgumentError if that is infinite.
template <Field T>
double require_finite(const char* name, std::span<const T> values) {
  const double largest = largest_part(values);
  if (largest == infinity) fail_not_finite(name);
  return largest;
}

/// The power of two that brings `size` near 1. Scaling by it does not round.
inline double unit_scale(double size) {
  return size == 0 ? 1 : std::ldexp(1.0, -std::clamp(std::ilogb(size), -1022, 1022));
}

}  // namespace nonzero::linalg
