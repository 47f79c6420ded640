// Run-time choice of instruction set. A hot loop is written once and compiled for each CPU.
#pragma once

#include <atomic>
#include <cstdlib>
#include <cstring>
#include <string_view>
#include <type_traits>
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

/// AVX-512F. Only the dense kernels use it: sparse ones wait for memory at any width.
struct Avx512 {
  static constexpr size_t vector_bytes = 64;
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

inline bool cpu_has_avx512() {
#if NONZERO_HAS_AVX2
  constexpr unsigned wide_registers = 0xE0;
  if (!cpu_has_avx2()) return false;
  unsigned a = 0;
  unsigned b = 0;
  unsigned c = 0;
  unsigned d = 0;
  __asm__ __volatile__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  if ((a & wide_registers) != wide_registers) return false;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) != 0 && (b & bit_AVX512F) != 0;
#else
  return false;
#endif
}

namespace detail {

inline bool simd_is_limited_to(std::string_view name) {
  const char* requested = std::getenv("NONZERO_SIMD");  // NOLINT(concurrency-mt-unsafe)
  return requested != nullptr && requested == name;
}

inline std::atomic<bool>& avx2_enabled() {
  static std::atomic<bool> enabled = cpu_has_avx2() && !simd_is_limited_to("baseline");
  return enabled;
}

/// Counts only while AVX2 is enabled too.
inline std::atomic<bool>& avx512_enabled() {
  static std::atomic<bool> enabled = cpu_has_avx512() && !simd_is_limited_to("avx2");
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

template <class Loop>
__attribute__((target("avx512f,avx2,fma,bmi,bmi2"), noinline)) auto run_avx512(Loop loop) {
  return loop(Avx512{});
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

/// with_simd(), which also calls loop(Avx512{}) where the CPU allows.
template <class Loop>
auto with_widest_simd(const Loop& loop) {
#if NONZERO_HAS_AVX2
  if (detail::avx512_enabled().load(std::memory_order_relaxed) &&
      detail::avx2_enabled().load(std::memory_order_relaxed)) {
    return detail::run_avx512(loop);
  }
#endif
  return with_simd(loop);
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

#if NONZERO_GNU_EXTENSIONS
/// A pack at any address. GCC would split a memcpy() into 16-byte moves through the stack.
template <class P>
struct __attribute__((packed, may_alias)) Unaligned {
  P pack;
};

template <class P>
concept VectorType = !std::is_class_v<P> && !std::is_scalar_v<P> && !std::is_array_v<P>;
#endif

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
#if NONZERO_GNU_EXTENSIONS
  if constexpr (detail::VectorType<P>) {
    pack = reinterpret_cast<const detail::Unaligned<P>*>(from)->pack;
    return;
  }
#endif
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
#if NONZERO_GNU_EXTENSIONS
  if constexpr (detail::VectorType<P>) {
    reinterpret_cast<detail::Unaligned<P>*>(to)->pack = pack;
    return;
  }
#endif
  std::memcpy(static_cast<void*>(to), &pack, sizeof(P));
}

}  // namespace nonzero
