// The binary operations on values, as functors with NumPy's semantics.
#pragma once

#include <cmath>
#include <complex>

#include "nonzero/core/scalar.hpp"

namespace nonzero {

template <class T>
concept Inexact = Real<T> || Complex<T>;

template <Scalar T>
NONZERO_INLINE bool is_nan([[maybe_unused]] T value) {
  if constexpr (Complex<T>) {
    return std::isnan(value.real()) || std::isnan(value.imag());
  } else if constexpr (Real<T>) {
    return std::isnan(value);
  } else {
    return false;
  }
}

/// Complex values compare by real and then by imaginary part. False if either is NaN.
template <Scalar T>
NONZERO_INLINE bool is_less(T a, T b) {
  if constexpr (Complex<T>) {
    return !is_nan(a) && !is_nan(b) &&
           (a.real() < b.real() || (a.real() == b.real() && a.imag() < b.imag()));
  } else if constexpr (std::same_as<T, Bool>) {
    return is_zero(a) && !is_zero(b);
  } else {
    return a < b;
  }
}

template <Scalar T>
NONZERO_INLINE bool is_equal(T a, T b) {
  if constexpr (std::same_as<T, Bool>) {
    return is_zero(a) == is_zero(b);
  } else {
    return a == b;
  }
}

struct Add {
  template <Scalar T>
  NONZERO_INLINE T operator()(T a, T b) const {
    return add(a, b);
  }
};

/// Exclusive or for Bool.
struct Subtract {
  template <Scalar T>
  NONZERO_INLINE T operator()(T a, T b) const {
    if constexpr (std::same_as<T, Bool>) {
      return to_bool(!is_equal(a, b));
    } else {
      return add(a, negate(b));
    }
  }
};

struct Multiply {
  template <Scalar T>
  NONZERO_INLINE T operator()(T a, T b) const {
    return multiply(a, b);
  }
};

struct Divide {
  template <Real T>
  NONZERO_INLINE T operator()(T a, T b) const {
    return a / b;
  }

  /// Smith's method, which avoids the overflow of squaring b.
  template <Complex T>
  T operator()(T a, T b) const {
    if (is_zero(b)) return {a.real() / std::abs(b.real()), a.imag() / std::abs(b.real())};
    if (std::abs(b.real()) >= std::abs(b.imag())) {
      const auto ratio = b.imag() / b.real();
      const auto scale = b.real() + b.imag() * ratio;
      return {(a.real() + a.imag() * ratio) / scale, (a.imag() - a.real() * ratio) / scale};
    }
    const auto ratio = b.real() / b.imag();
    const auto scale = b.real() * ratio + b.imag();
    return {(a.real() * ratio + a.imag()) / scale, (a.imag() * ratio - a.real()) / scale};
  }
};

/// An integer exponent must not be negative.
struct Power {
  template <Scalar T>
  T operator()(T base, T exponent) const {
    if constexpr (Real<T>) {
      return exponent == 2 ? base * base : std::pow(base, exponent);
    } else if constexpr (Complex<T>) {
      // Small whole exponents are multiplied out, which is exact where the polar form is not.
      const auto count = std::abs(exponent.real());
      if (exponent.imag() != 0 || !(count < 100) || count != std::floor(count)) {
        return is_zero(base) && exponent.real() > 0 ? T{} : std::pow(base, exponent);
      }
      const T power = by_squaring(base, static_cast<std::uint64_t>(count));
      return exponent.real() < 0 ? Divide{}(one<T>(), power) : power;
    } else {
      return by_squaring(base, static_cast<std::uint64_t>(exponent));
    }
  }

 private:
  template <Scalar T>
  static T by_squaring(T base, std::uint64_t exponent) {
    if (exponent == 0) return one<T>();
    for (; exponent % 2 == 0; exponent /= 2) base = multiply(base, base);
    T power = base;
    for (exponent /= 2; exponent != 0; exponent /= 2) {
      base = multiply(base, base);
      if (exponent % 2 == 1) power = multiply(power, base);
    }
    return power;
  }
};

/// NaN wins.
struct Maximum {
  template <Scalar T>
  NONZERO_INLINE T operator()(T a, T b) const {
    if (is_nan(b)) [[unlikely]] {
      return is_nan(a) ? a : b;
    }
    return is_less(a, b) ? b : a;
  }
};

/// NaN wins.
struct Minimum {
  template <Scalar T>
  NONZERO_INLINE T operator()(T a, T b) const {
    if (is_nan(b)) [[unlikely]] {
      return is_nan(a) ? a : b;
    }
    return is_less(b, a) ? b : a;
  }
};

struct Equal {
  template <Scalar T>
  NONZERO_INLINE Bool operator()(T a, T b) const {
    return to_bool(is_equal(a, b));
  }
};

struct NotEqual {
  template <Scalar T>
  NONZERO_INLINE Bool operator()(T a, T b) const {
    return to_bool(!is_equal(a, b));
  }
};

/// Greater is this with the operands swapped.
struct Less {
  template <Scalar T>
  NONZERO_INLINE Bool operator()(T a, T b) const {
    return to_bool(is_less(a, b));
  }
};

struct LessOrEqual {
  template <Scalar T>
  NONZERO_INLINE Bool operator()(T a, T b) const {
    return to_bool(is_less(a, b) || is_equal(a, b));
  }
};

/// b where a is not zero, and zero elsewhere.
struct WhereNonzero {
  template <Scalar T>
  NONZERO_INLINE T operator()(T a, T b) const {
    return is_zero(a) ? T{} : b;
  }
};

/// The opposite of NumPy's isclose.
struct NotClose {
  double relative = 0;
  double absolute = 0;
  bool equal_nan = false;

  template <Inexact T>
  Bool operator()(T a, T b) const {
    if (a == b || (equal_nan && is_nan(a) && is_nan(b))) return Bool::no;
    const double distance = std::abs(a - b);
    return to_bool(!std::isfinite(distance) || distance > absolute + relative * std::abs(b));
  }
};

}  // namespace nonzero
