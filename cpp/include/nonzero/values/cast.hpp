// Converting values between dtypes, with no undefined behaviour for any input.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// NumPy's cast: complex loses its imaginary part, and floats are truncated. Where NumPy leaves the
/// result to the platform, integers wrap and NaN and infinities give 0, as in a typed array.
template <Scalar To, Scalar From>
NONZERO_INLINE To cast_value(From value) {
  if constexpr (std::same_as<To, Bool>) {
    return to_bool(!is_zero(value));
  } else if constexpr (std::same_as<From, Bool>) {
    return is_zero(value) ? To{} : one<To>();
  } else if constexpr (Complex<To> && !Complex<From>) {
    return To(static_cast<typename To::value_type>(value));
  } else if constexpr (Complex<From> && !Complex<To>) {
    return cast_value<To>(value.real());
  } else if constexpr (Real<From> && Integer<To>) {
    if (std::abs(value) < From{0x1p63}) [[likely]] {
      return static_cast<To>(static_cast<std::int64_t>(value));
    }
    if (!std::isfinite(value)) return 0;
    const auto low_bits = static_cast<std::uint64_t>(std::fmod(std::abs(value), From{0x1p64}));
    return static_cast<To>(value < 0 ? 0 - low_bits : low_bits);
  } else {
    return static_cast<To>(value);
  }
}

/// Whether casting keeps the value. Rounding to a float, or taking the truth of it, counts as kept.
template <Scalar To, Scalar From>
NONZERO_INLINE bool can_hold([[maybe_unused]] From value) {
  if constexpr (std::same_as<To, Bool> || std::same_as<From, Bool> || Complex<To> ||
                (Real<To> && !Complex<From>)) {
    return true;
  } else if constexpr (Complex<From>) {
    return value.imag() == 0 && can_hold<To>(value.real());
  } else if constexpr (Integer<From>) {
    return std::in_range<To>(value);
  } else {
    return static_cast<From>(cast_value<To>(value)) == value;
  }
}

namespace detail {

/// Runs cast_part, which tells whether To held all its values, and finds the first that it did not.
NONZERO_NOINLINE inline std::optional<size_t> cast_in_parts(size_t count,
                                                            FunctionRef<bool(Range)> cast_part) {
  const Partition parts(count, 1);
  std::vector<std::uint8_t> held(parts.chunks());
  parts.for_each([&](Chunk part) { held[part.number] = cast_part(part) ? 1 : 0; });
  const auto lossy = std::ranges::find(held, 0);
  if (lossy == held.end()) return std::nullopt;
  Range search = parts.chunk(static_cast<size_t>(lossy - held.begin()));
  while (search.size() > 1) {
    const Range front{search.begin, search.begin + search.size() / 2};
    search = cast_part(front) ? Range{front.end, search.end} : front;
  }
  return search.begin;
}

}  // namespace detail

/// Casts every value, and returns the position of the first that To cannot hold, if there is one.
template <Scalar To, Scalar From>
std::optional<size_t> cast(std::span<const From> from, std::span<To> to) {
  require_length("out", to.size(), from.size());
  return detail::cast_in_parts(from.size(), [from, to](Range part) {
    const From* source = from.data();
    To* target = to.data();
    unsigned lost = 0;
    for (size_t k = part.begin; k < part.end; ++k) {
      const From value = source[k];
      target[k] = cast_value<To>(value);
      lost |= can_hold<To>(value) ? 0U : 1U;
    }
    return lost == 0;
  });
}

}  // namespace nonzero
