// Vector registers of doubles, as the dense kernels use them. A complex value takes two lanes.
#pragma once

#include <array>

#include "nonzero/core/simd.hpp"
#include "nonzero/linalg/field.hpp"

namespace nonzero::linalg::detail {

#if NONZERO_GNU_EXTENSIONS
template <class Cpu>
using Register = Pack<double, pack_lanes<double, Cpu>>;
#else
struct LanePair : std::array<double, 2> {
  void operator+=(const LanePair& b) { *this = {(*this)[0] + b[0], (*this)[1] + b[1]}; }
  void operator-=(const LanePair& b) { *this += b * -1; }
  LanePair operator*(double b) const { return {(*this)[0] * b, (*this)[1] * b}; }
  LanePair operator*(const LanePair& b) const { return {(*this)[0] * b[0], (*this)[1] * b[1]}; }
};

template <class Cpu>
using Register = LanePair;
#endif

template <class R>
inline constexpr size_t lanes_of = sizeof(R) / sizeof(double);

/// The block of a product that stays in registers: three registers tall, and as wide as their
/// number allows. AVX-512 and NEON have 32 registers, and the others 16.
template <class Cpu>
struct Tile {
  static constexpr size_t lanes = lanes_of<Register<Cpu>>;
  static constexpr size_t registers = 3;
  static constexpr size_t rows = registers * lanes;
#ifdef __aarch64__
  static constexpr size_t cols = 8;
#else
  static constexpr size_t cols = lanes == 8 ? 8 : 4;
#endif
};

template <class T>
NONZERO_INLINE auto* doubles_at(T* values) {
  return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const double, double>*>(values);
}

/// Loads the first `count` lanes, and zeroes the others without touching their memory.
template <class R>
NONZERO_INLINE void load_first(R& values, const double* from, size_t count) {
  values = R{};
  for (size_t lane = 0; lane < lanes_of<R>; ++lane) {
    if (lane < count) values[lane] = from[lane];
  }
}

/// to[lane] -= values[lane] for the lanes in [first, end). `end` may lie beyond the last lane.
template <class R>
NONZERO_INLINE void subtract_lanes(double* to, const R& values, size_t first, size_t end) {
  for (size_t lane = 0; lane < lanes_of<R>; ++lane) {
    if (lane >= first && lane < end) to[lane] -= values[lane];
  }
}

// The same by masks. These are inlined only once their callers have been inlined into a function
// for their instruction set, so inlining must not be forced.
#if NONZERO_HAS_AVX2

NONZERO_INLINE unsigned lanes_below(size_t end) { return (1U << std::min<size_t>(end, 8)) - 1; }

__attribute__((target("avx512f"))) inline void load_first(Register<Avx512>& values,
                                                          const double* from, size_t count) {
  values = __builtin_ia32_loadupd512_mask(from, Register<Avx512>{}, lanes_below(count));
}

__attribute__((target("avx512f"))) inline void subtract_lanes(double* to,
                                                              const Register<Avx512>& values,
                                                              size_t first, size_t end) {
  const unsigned mask = lanes_below(end) & ~lanes_below(first);
  const Register<Avx512> old = __builtin_ia32_loadupd512_mask(to, Register<Avx512>{}, mask);
  __builtin_ia32_storeupd512_mask(to, old - values, mask);
}

__attribute__((target("avx2"))) inline void load_first(Register<Avx2>& values, const double* from,
                                                       size_t count) {
  using Mask = Pack<long long, 4>;
  const Mask mask = Mask{0, 1, 2, 3} < static_cast<long long>(count);
  values = __builtin_ia32_maskloadpd256(reinterpret_cast<const Register<Avx2>*>(from), mask);
}

#endif

template <class Sums>
NONZERO_INLINE void load_only_after(const double*& /*next*/, Sums& /*sums*/) {}

#if NONZERO_HAS_AVX2 && defined(__clang__)
/// A tile takes all 16 registers. Clang would load from `next` ahead of time, and spill a sum.
__attribute__((target("avx2"))) inline void load_only_after(const double*& next,
                                                            std::array<Register<Avx2>, 3>& sums) {
  __asm__("" : "+r"(next), "+x"(sums[0]), "+x"(sums[1]), "+x"(sums[2]));
}
#endif

template <class R>
NONZERO_INLINE void subtract_register(double* to, const R& values) {
  R old;
  load_pack(old, to);
  old -= values;
  store_pack(to, old);
}

/// sum += i values, for complex lanes.
template <class R>
NONZERO_INLINE void add_times_i(R& sum, const R& values) {
  [&]<size_t... Lane>(std::index_sequence<Lane...>) NONZERO_INLINE_LAMBDA {
    sum += R{values[Lane ^ 1U]...} * R{(Lane % 2 == 0 ? -1.0 : 1.0)...};
  }(std::make_index_sequence<lanes_of<R>>{});
}

/// A sum of registers of T, each times a T. The imaginary parts of the weights have a sum of their
/// own, which saves shuffling lanes for every term.
template <class R, Field T>
struct WeightedSum {
  std::array<R, parts<T>> sums{};

  NONZERO_INLINE void add(const R& values, T weight) {
    sums[0] += values * std::real(weight);
    if constexpr (Complex<T>) sums[1] += values * weight.imag();
  }

  /// To be called once, after the last term.
  NONZERO_INLINE const R& total() {
    if constexpr (Complex<T>) add_times_i(sums[0], sums[1]);
    return sums[0];
  }
};

}  // namespace nonzero::linalg::detail
