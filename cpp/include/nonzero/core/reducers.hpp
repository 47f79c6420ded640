// What a reduction computes, apart from which entries it runs over. A reducer has:
//
//   State                 value-initialised, it stands for no entries
//   add(state, value)     takes in one stored value
//   merge(state, other)   takes in the entries of a later state
//   finish(state)         the result, with the line's absent cells counted as zeros
#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <limits>

#include "nonzero/core/arithmetic.hpp"
#include "nonzero/core/index.hpp"

namespace nonzero {

/// Single precision is summed in double precision.
template <Scalar T>
using Precise =
    std::conditional_t<Complex<T>, std::complex<double>, std::conditional_t<Real<T>, double, T>>;

template <Scalar T>
struct Sum {
  using State = Precise<T>;

  NONZERO_INLINE void add(State& state, T value) const { merge(state, static_cast<State>(value)); }
  NONZERO_INLINE void merge(State& state, State other) const { state = nonzero::add(state, other); }
  [[nodiscard]] T finish(State state) const { return static_cast<T>(state); }
};

/// For integers whose sum would wrap, without a widened copy of them.
template <Scalar T>
struct SumAsDouble : Sum<double> {
  NONZERO_INLINE void add(State& state, T value) const {
    if constexpr (std::same_as<T, Bool>) {
      state += static_cast<double>(!is_zero(value));
    } else {
      state += static_cast<double>(value);
    }
  }
};

template <Scalar T>
struct CountNonzero {
  using State = std::int64_t;

  NONZERO_INLINE void add(State& state, T value) const { state += is_zero(value) ? 0 : 1; }
  void merge(State& state, State other) const { state += other; }
  [[nodiscard]] std::int64_t finish(State state) const { return state; }
};

struct ExtremeOptions {
  double length = 0;         ///< the cells in a line, which can pass 2^64
  bool skip_nan = false;     ///< NaN only if a line has nothing else
  bool stored_only = false;  ///< absent cells do not compete; a line with no entry gives zero
};

/// The least or the greatest value. The entries must have no duplicates.
template <Scalar T, bool Greatest>
struct Extreme {
  ExtremeOptions options;

  struct State {
    T best = worst();
    size_t count = 0;
  };

  /// Whether `value` replaces `best`. A tie does not.
  [[nodiscard]] NONZERO_INLINE bool beats(T value, T best) const {
    if (is_nan(value) || is_nan(best)) [[unlikely]] {
      return options.skip_nan ? !is_nan(value) : !is_nan(best);
    }
    return Greatest ? is_less(best, value) : is_less(value, best);
  }

  NONZERO_INLINE void add(State& state, T value) const {
    if constexpr (Real<T>) {
      // In the form that compiles to one instruction, with no branch on which is better.
      if (!std::isunordered(value, state.best)) [[likely]] {
        state.best = Greatest ? std::max(state.best, value) : std::min(state.best, value);
        ++state.count;
        return;
      }
    }
    merge(state, {value, 1});
  }

  NONZERO_INLINE void merge(State& state, State other) const {
    if (other.count != 0 && (state.count == 0 || beats(other.best, state.best)))
      state.best = other.best;
    state.count += other.count;
  }

  [[nodiscard]] NONZERO_INLINE T finish(State state) const {
    const bool has_absent =
        static_cast<double>(static_cast<std::int64_t>(state.count)) < options.length;
    if (state.count == 0 || (has_absent && !options.stored_only)) add(state, T{});
    return state.best;
  }

 private:
  static constexpr T worst() {
    if constexpr (Real<T>) return std::numeric_limits<T>::infinity() * (Greatest ? -1 : 1);
    return T{};
  }
};

/// By Welford's update, which loses nothing to cancellation. The entries must have no duplicates.
template <Inexact T>
struct Variance {
  double length = 0;
  double ddof = 0;  ///< the divisor is length - ddof

  struct State {
    Precise<T> mean{};
    double squares = 0;
    double count = 0;
  };

  NONZERO_INLINE void add(State& state, T value) const {
    merge(state, {static_cast<Precise<T>>(value), 0, 1});
  }

  NONZERO_INLINE void merge(State& state, State other) const {
    if (other.count == 0) return;
    const Precise<T> shift = other.mean - state.mean;
    const double share = other.count / (state.count + other.count);
    state.squares +=
        other.squares + (state.count == 0 ? 0 : std::norm(shift) * state.count * share);
    state.mean += shift * share;
    state.count += other.count;
  }

  [[nodiscard]] double finish(State state) const {
    merge(state, {{}, 0, length - state.count});
    if (!std::isfinite(std::abs(state.mean))) return std::numeric_limits<double>::quiet_NaN();
    return state.squares / std::max(0.0, length - ddof);
  }
};

}  // namespace nonzero
