// The element types and their arithmetic: integers wrap, bool is OR and AND, as in NumPy.
#pragma once

#include <complex>
#include <concepts>
#include <cstdint>
#include <type_traits>

#include "nonzero/core/compiler.hpp"

namespace nonzero {

/// One byte, true when nonzero. A C++ bool would be undefined for bytes other than 0 and 1.
enum class Bool : std::uint8_t { no = 0, yes = 1 };

constexpr Bool to_bool(bool value) { return static_cast<Bool>(value); }

template <class T>
concept Real = std::same_as<T, float> || std::same_as<T, double>;

template <class T>
concept Complex = std::same_as<T, std::complex<float>> || std::same_as<T, std::complex<double>>;

template <class T>
concept Integer = std::integral<T> && !std::same_as<T, bool>;

/// One of the 13 dtypes.
template <class T>
concept Scalar = Real<T> || Complex<T> || Integer<T> || std::same_as<T, Bool>;

/// Anything that a kernel can move without looking at it.
template <class T>
concept Value = std::is_trivially_copyable_v<T>;

/// The unsigned integer that is as wide as T.
template <Real T>
using BitsOf = std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t>;

/// At least as wide as unsigned int, so that arithmetic is never promoted to (overflowing) int.
template <Integer T>
using Wrapping = std::common_type_t<std::make_unsigned_t<T>, unsigned>;

template <Scalar T>
constexpr T one() {
  return static_cast<T>(1);
}

template <Scalar T>
NONZERO_INLINE bool is_zero(T value) {
  return value == T{};
}

template <Scalar T>
NONZERO_INLINE T add(T a, T b) {
  if constexpr (std::same_as<T, Bool>) {
    return to_bool(!is_zero(a) || !is_zero(b));
  } else if constexpr (Integer<T>) {
    return static_cast<T>(static_cast<Wrapping<T>>(a) + static_cast<Wrapping<T>>(b));
  } else {
    return a + b;
  }
}

template <Scalar T>
NONZERO_INLINE T multiply(T a, T b) {
  if constexpr (std::same_as<T, Bool>) {
    return to_bool(!is_zero(a) && !is_zero(b));
  } else if constexpr (Integer<T>) {
    return static_cast<T>(static_cast<Wrapping<T>>(a) * static_cast<Wrapping<T>>(b));
  } else if constexpr (Complex<T>) {
    // The textbook formula, as NumPy uses. operator* calls the runtime to recover infinities.
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  } else {
    return a * b;
  }
}

/// Bool is its own negation, as its subtraction is exclusive or.
template <Scalar T>
NONZERO_INLINE T negate(T value) {
  if constexpr (std::same_as<T, Bool>) {
    return value;
  } else if constexpr (Integer<T>) {
    return static_cast<T>(0 - static_cast<Wrapping<T>>(value));
  } else {
    return -value;
  }
}

/// sum + a * b.
template <Scalar T>
NONZERO_INLINE T multiply_add(T sum, T a, T b) {
  return add(sum, multiply(a, b));
}

template <Scalar T>
NONZERO_INLINE T conjugate_if([[maybe_unused]] bool wanted, T value) {
  if constexpr (Complex<T>) {
    return wanted ? std::conj(value) : value;
  } else {
    return value;
  }
}

}  // namespace nonzero
