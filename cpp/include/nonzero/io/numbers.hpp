// Numbers in text. Each scan_ function reads the number at the start of [at, end) and returns where
// it stops, or null if there is none. What may follow a number is for the caller to say.
#pragma once

#include <fast_float/fast_float.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>

#include "nonzero/values/cast.hpp"

namespace nonzero {

constexpr bool is_digit(char c) { return static_cast<unsigned>(c - '0') < 10; }
constexpr bool is_sign(char c) { return c == '-' || c == '+'; }

/// A whole number, exactly.
struct WholeNumber {
  std::uint64_t magnitude = 0;
  bool negative = false;
};

/// Digits with an optional sign, if they fit 64 bits.
NONZERO_INLINE const char* scan_whole(const char* at, const char* end, WholeNumber& whole) {
  if (at == end) return nullptr;
  whole.negative = *at == '-';
  // '-' is '+' plus 2. A branch on the sign would be hard to predict.
  at += static_cast<size_t>(((*at - '+') & ~2) == 0);
  if (std::endian::native == std::endian::little && end - at >= 8) {
    // Up to seven digits at once, as the bytes of one word, with no branch on their count.
    constexpr std::uint64_t each = 0x0101010101010101U;
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    word ^= '0' * each;
    const std::uint64_t non_digits = (word | (word + (0x80 - 10) * each)) & (0x80 * each);
    const auto count = static_cast<unsigned>(std::countr_zero(non_digits)) / 8;
    if (count == 0) return nullptr;
    if (count < 8) {
      word <<= 64 - 8 * count;
      word = (word * 10 + (word >> 8U)) & 0x00ff00ff00ff00ffU;
      word = (word * 100 + (word >> 16U)) & 0x0000ffff0000ffffU;
      whole.magnitude = (word * 10000 + (word >> 32U)) & 0xffffffffU;
      return at + count;
    }
  }
  const char* digits = at;
  std::uint64_t magnitude = 0;
  for (unsigned digit = 0; at != end && (digit = static_cast<unsigned>(*at - '0')) < 10; ++at) {
    constexpr std::uint64_t most = ~std::uint64_t{0};
    if (magnitude >= most / 10 && magnitude > (most - digit) / 10) [[unlikely]] {
      return nullptr;
    }
    magnitude = magnitude * 10 + digit;
  }
  whole.magnitude = magnitude;
  return at == digits ? nullptr : at;
}

namespace detail {

constexpr bool is_fortran_exponent(char c) { return c == 'D' || c == 'd'; }

/// For a number that starts at `at` and has a D at `letter`.
NONZERO_NOINLINE inline const char* scan_fortran_real(const char* at, const char* letter,
                                                      const char* end, double& value) {
  const char* stop = letter + 1;
  if (stop != end && is_sign(*stop)) ++stop;
  std::string text(at, std::find_if_not(stop, end, is_digit));
  text[static_cast<size_t>(letter - at)] = 'e';
  const char* first = text.data();
  return at + (fast_float::from_chars(first, first + text.size(), value).ptr - first);
}

/// Whether T holds the number exactly.
template <Scalar T>
NONZERO_INLINE bool hold_whole(WholeNumber whole, T& value) {
  const T size = static_cast<T>(whole.magnitude);
  value = whole.negative ? negate(size) : size;
  if constexpr (Integer<T>) {
    return whole.magnitude == 0 || (value < T{1}) == whole.negative;
  } else {
    return cast_value<std::uint64_t>(size) == whole.magnitude;
  }
}

}  // namespace detail

/// A decimal number, nan or inf, correctly rounded. Takes a leading + and Fortran's D exponent.
NONZERO_INLINE const char* scan_real(const char* at, const char* end, double& value) {
  if (end - at > 1 && at[0] == '+' && at[1] != '-') ++at;
  const char* stop = fast_float::from_chars(at, end, value).ptr;
  if (stop == at) return nullptr;
  if (stop != end && detail::is_fortran_exponent(*stop)) [[unlikely]] {
    return detail::scan_fortran_real(at, stop, end, value);
  }
  return stop;
}

/// A value as a double or a 64-bit integer. Clears `fits` if T cannot hold it, which for a double
/// means that it would round a whole number although `keep_digits` is set.
template <Scalar T>
NONZERO_INLINE const char* scan_value(const char* at, const char* end, bool keep_digits, T& value,
                                      bool& fits) {
  bool too_many_digits = false;
  if (Integer<T> || keep_digits) {
    WholeNumber whole;
    const char* stop = scan_whole(at, end, whole);
    if (Integer<T> && stop != nullptr && stop != end && *stop == '.') {
      stop = std::find_if(stop + 1, end, [](char c) { return c != '0'; });
    }
    const auto continues = [](char c) {
      return c == '.' || c == 'e' || c == 'E' || is_digit(c) || detail::is_fortran_exponent(c);
    };
    if (stop != nullptr && (stop == end || !continues(*stop))) {
      fits &= detail::hold_whole(whole, value);
      return stop;
    }
    too_many_digits = stop == nullptr;
  }
  double real = 0;
  const char* stop = scan_real(at, end, real);
  if (stop == nullptr) return nullptr;
  value = cast_value<T>(real);
  fits &= can_hold<T>(real) && !(too_many_digits && std::all_of(at + 1, stop, is_digit));
  return stop;
}

}  // namespace nonzero
