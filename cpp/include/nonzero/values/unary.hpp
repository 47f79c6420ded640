// The functions of one value that keep zero at zero, with NumPy's semantics.
#pragma once

#include <cmath>
#include <complex>
#include <cstdint>
#include <numbers>
#include <span>

#include "nonzero/core/arithmetic.hpp"
#include "nonzero/core/parallel.hpp"

namespace nonzero {

template <Scalar T, class Function>
auto apply_unary(std::span<const T> values, Function function, size_t work,
                 Allocator& allocator = heap()) {
  Buffer<decltype(function(T{}))> result(values.size(), allocator);
  parallel_for(values.size(), work,
               [source = values.data(), function, out = result.data()](Range part) {
                 auto* __restrict target = out;
                 for (size_t k = part.begin; k < part.end; ++k) target[k] = function(source[k]);
               });
  return result;
}

/// Real for a complex value. The most negative integer stays as it is.
template <Scalar T>
auto magnitude(T value) {
  if constexpr (Inexact<T>) {
    return std::abs(value);
  } else {
    return is_less(value, T{}) ? negate(value) : value;
  }
}

/// z / |z| for a complex value.
template <Scalar T>
T sign(T value) {
  if (is_zero(value) || is_nan(value)) return value;
  if constexpr (Complex<T>) {
    return value / std::abs(value);
  } else {
    return is_less(value, T{}) ? negate(one<T>()) : one<T>();
  }
}

/// The functions of floats. Those from `ceil` on are not defined for complex values.
enum class MathFunction : std::uint8_t {
  sqrt,
  sin,
  tan,
  sinh,
  tanh,
  arcsin,
  arctan,
  arcsinh,
  arctanh,
  expm1,
  log1p,
  rint,
  ceil,
  floor,
  trunc,
  deg2rad,
  rad2deg,
  log,  ///< for stored values alone, as it does not keep zero
};

namespace detail {

template <Real R>
std::complex<R> complex_expm1(std::complex<R> z) {
  const R half_sine = std::sin(z.imag() / 2);
  return {std::expm1(z.real()) * std::cos(z.imag()) - 2 * half_sine * half_sine,
          z.imag() == 0 ? z.imag() : std::exp(z.real()) * std::sin(z.imag())};
}

template <Real R>
std::complex<R> complex_log1p(std::complex<R> z) {
  if (!(std::abs(z) < R{0.5})) return std::log(R{1} + z);
  return {std::log1p(z.real() * (2 + z.real()) + z.imag() * z.imag()) / 2,
          std::atan2(z.imag(), 1 + z.real())};
}

/// Throws ArgumentError if the function is not defined for T.
template <Inexact T>
T (*math_function(MathFunction function))(T) {
  using enum MathFunction;
  // clang-format off
  switch (function) {
    case sqrt:    return [](T v) { return std::sqrt(v); };
    case sin:     return [](T v) { return std::sin(v); };
    case tan:     return [](T v) { return std::tan(v); };
    case sinh:    return [](T v) { return std::sinh(v); };
    case tanh:    return [](T v) { return std::tanh(v); };
    case arcsin:  return [](T v) { return std::asin(v); };
    case arctan:  return [](T v) { return std::atan(v); };
    case arcsinh: return [](T v) { return std::asinh(v); };
    case arctanh: return [](T v) { return std::atanh(v); };
    default:      break;
  }
  if constexpr (Complex<T>) {
    if (function == expm1) return complex_expm1;
    if (function == log1p) return complex_log1p;
    if (function == rint) return [](T v) { return T(std::rint(v.real()), std::rint(v.imag())); };
  } else {
    switch (function) {
      case expm1:   return [](T v) { return std::expm1(v); };
      case log1p:   return [](T v) { return std::log1p(v); };
      case rint:    return [](T v) { return std::rint(v); };
      case log:     return [](T v) { return std::log(v); };
      case ceil:    return [](T v) { return std::ceil(v); };
      case floor:   return [](T v) { return std::floor(v); };
      case trunc:   return [](T v) { return std::trunc(v); };
      case deg2rad: return [](T v) { return v * (std::numbers::pi_v<T> / 180); };
      case rad2deg: return [](T v) { return v * (180 / std::numbers::pi_v<T>); };
      default:      break;
    }
  }
  // clang-format on
  fail<ArgumentError>("This function is not defined for these values");
}

}  // namespace detail

template <Inexact T>
Buffer<T> apply_math(std::span<const T> values, MathFunction function,
                     Allocator& allocator = heap()) {
  // The one function that the CPU has a vector instruction for everywhere.
  if (function == MathFunction::sqrt) {
    return apply_unary(values, [](T value) { return std::sqrt(value); }, 2, allocator);
  }
  return apply_unary(values, detail::math_function<T>(function), 8, allocator);
}

}  // namespace nonzero
