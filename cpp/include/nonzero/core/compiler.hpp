// The few compiler extensions that the kernels use, each with a portable fallback.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__GNUC__) || defined(__clang__)
#define NONZERO_GNU_EXTENSIONS 1
#define NONZERO_NOINLINE __attribute__((noinline))
#define NONZERO_COLD __attribute__((noinline, cold))
#else
#define NONZERO_GNU_EXTENSIONS 0
#define NONZERO_NOINLINE
#define NONZERO_COLD
#endif

// Forced inlining would only make an unoptimised build slower to compile.
#if NONZERO_GNU_EXTENSIONS && defined(__OPTIMIZE__)
#define NONZERO_INLINE inline __attribute__((always_inline))
#define NONZERO_INLINE_LAMBDA __attribute__((always_inline))
#else
#define NONZERO_INLINE inline
#define NONZERO_INLINE_LAMBDA
#endif

// For a short loop over an array that has to stay in registers.
#if defined(__clang__) && defined(__OPTIMIZE__)
#define NONZERO_UNROLL _Pragma("unroll")
#elif NONZERO_GNU_EXTENSIONS && defined(__OPTIMIZE__)
#define NONZERO_UNROLL _Pragma("GCC unroll 24")
#else
#define NONZERO_UNROLL
#endif

#if defined(__SANITIZE_ADDRESS__)
#define NONZERO_ASAN 1
#elif defined(__has_feature)
#define NONZERO_ASAN __has_feature(address_sanitizer)
#else
#define NONZERO_ASAN 0
#endif

namespace nonzero {

static_assert(sizeof(std::size_t) == 8, "nonzero counts sizes in 64 bits");

inline constexpr std::size_t cache_line = 64;

/// Hints that base[offset] is needed soon. Any offset is allowed: nothing is dereferenced.
template <class T>
NONZERO_INLINE void prefetch([[maybe_unused]] const T* base, [[maybe_unused]] std::size_t offset) {
#if NONZERO_GNU_EXTENSIONS
  // Integer arithmetic, because forming an out-of-range pointer is undefined.
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(base) + offset * sizeof(T);
  __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
#endif
}

/// prefetch() for that many cache lines, from base[offset] on.
template <std::size_t Lines, class T>
NONZERO_INLINE void prefetch_lines(const T* base, std::size_t offset) {
  for (std::size_t line = 0; line < Lines; ++line) {
    prefetch(base, offset + line * (cache_line / sizeof(T)));
  }
}

/// The same number, hidden from the optimiser: Clang would turn a choice made by it into a branch.
NONZERO_INLINE std::size_t opaque(std::size_t number) {
#ifdef __clang__
  __asm__("" : "+r"(number));
#endif
  return number;
}

/// Tells the core that this thread is spinning.
NONZERO_INLINE void spin_pause() {
#if NONZERO_GNU_EXTENSIONS && defined(__x86_64__)
  __builtin_ia32_pause();
#elif NONZERO_GNU_EXTENSIONS && defined(__aarch64__)
  __asm__ __volatile__("yield");
#endif
}

}  // namespace nonzero
