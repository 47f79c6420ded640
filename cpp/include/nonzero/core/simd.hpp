// Run-time choice of instruction set. A hot loop is written once and compiled for each CPU.
#pragma once

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <utility>

#include "nonzero/core/index.hpp"
#include "nonzero/core/scalar.hpp"

#if NONZERO_GNU_EXTENSIONS && defined(__x86_64__)
#include <cpuid.h>
#define NONZERO_HAS_AVX2 1
#else
#define NONZERO_HAS_AVX2 0
#endif

namespace nonzero {

/// SSE2 on x86-64, NEON on arm64.
struct Baseline {
  static constexpr size_t vector_bytes = 16;
};

/// AVX2 with FMA and the bit instructions that came with it.
struct Avx2 {
  static constexpr size_t vector_bytes = 32;
};

/// By CPUID itself: __builtin_cpu_supports finds nothing in a library that Zig has linked.
inline bool cpu_has_avx2() {
#if NONZERO_HAS_AVX2
  constexpr unsigned basic = bit_FMA | bit_OSXSAVE | bit_AVX;
  constexpr unsigned extended = bit_AVX2 | bit_BMI | bit_BMI2;
  constexpr unsigned vector_registers = 6;
  unsigned a = 0;
  unsigned b = 0;
  unsigned c = 0;
  unsigned d = 0;
  if (__get_cpuid(1, &a, &b, &c, &d) == 0 || (c & basic) != basic) return false;
  // Which registers the operating system saves.
  __asm__ __volatile__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  if ((a & vector_registers) != vector_registers) return false;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) != 0 && (b & extended) == extended;
#else
  return false;
#endif
}

namespace detail {

inline std::atomic<bool>& avx2_enabled() {
  static std::atomic<bool> enabled = [] {
    const char* requested = std::getenv("NONZERO_SIMD");  // NOLINT(concurrency-mt-unsafe)
    return cpu_has_avx2() && (requested == nullptr || std::string_view(requested) != "baseline");
  }();
  return enabled;
}

template <class Loop>
NONZERO_NOINLINE auto run_baseline(Loop loop) {
  return loop(Baseline{});
}

#if NONZERO_HAS_AVX2
template <class Loop>
__attribute__((target("avx2,fma,bmi,bmi2"), noinline)) auto run_avx2(Loop loop) {
  return loop(Avx2{});
}
#endif

}  // namespace detail

/// Turns the per-CPU paths off or, where the CPU has them, on. NONZERO_SIMD sets the default.
inline void set_vector_paths(bool enabled) { detail::avx2_enabled() = enabled && cpu_has_avx2(); }

inline const char* simd_name() { return detail::avx2_enabled() ? "avx2" : "baseline"; }

/// Calls loop(Avx2{}) compiled for AVX2 if `Tuned` and the CPU allows, else loop(Baseline{}).
/// Only inlined code is compiled for the CPU, so `loop` is a NONZERO_INLINE_LAMBDA and what it
/// calls is NONZERO_INLINE. Pass views by value, which keeps their fields in registers.
template <bool Tuned = true, class Loop>
auto with_simd(const Loop& loop) {
#if NONZERO_HAS_AVX2
  if constexpr (Tuned) {
    if (detail::avx2_enabled().load(std::memory_order_relaxed)) return detail::run_avx2(loop);
  }
#endif
  return detail::run_baseline(loop);
}

namespace detail {

template <class T, size_t Lanes>
struct PackOf {
#if NONZERO_GNU_EXTENSIONS
  // An alias declaration would drop the attribute from a dependent type.
  typedef T Type __attribute__((vector_size(Lanes * sizeof(T))));  // NOLINT(modernize-use-using)
#endif
};

template <class T>
struct PackOf<T, 1> {
  using Type = T;
};

}  // namespace detail

/// `Lanes` values of T in one register, with element-wise operators. One lane is a plain T.
template <class T, size_t Lanes>
using Pack = typename detail::PackOf<T, Lanes>::Type;

/// How many T fill a register of Cpu; 1 where the compiler has no vector types.
template <class T, class Cpu>
inline constexpr size_t pack_lanes = NONZERO_GNU_EXTENSIONS ? Cpu::vector_bytes / sizeof(T) : 1;

// Packs go by reference: their by-value calling convention differs between the instruction sets.

template <class P, class T>
NONZERO_INLINE void load_pack(P& pack, const T* from) {
  std::memcpy(static_cast<void*>(&pack), from, sizeof(P));
}

/// base[offsets[0]], base[offsets[1]] and so on, by plain loads: gather instructions are slower.
template <class P, class T, class Offset>
NONZERO_INLINE void gather_pack(P& pack, const T* base, const Offset* offsets) {
  [&]<size_t... Lane>(std::index_sequence<Lane...>) NONZERO_INLINE_LAMBDA {
    pack = P{base[offsets[Lane]]...};
  }(std::make_index_sequence<sizeof(P) / sizeof(T)>{});
}

template <class P, class T>
NONZERO_INLINE void store_pack(T* to, const P& pack) {
  std::memcpy(static_cast<void*>(to), &pack, sizeof(P));
}

}  // namespace nonzero
