#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include "nonzero/core/index.hpp"
#include "nonzero/core/scalar.hpp"

namespace nonzero {

/// Whether a result of this size has left the caches by the time that anything reads it.
inline bool outgrows_cache(size_t bytes) { return bytes >= size_t{16} << 20U; }

namespace detail {

/// std::memcpy whose stores bypass the cache, where the CPU has such. For a cache line or more.
NONZERO_NOINLINE inline void stream_bytes(const char* source, size_t bytes, char* target) {
  size_t done = 0;
#if defined(__SSE2__)
  done = -reinterpret_cast<std::uintptr_t>(target) % cache_line;
  std::memcpy(target, source, done);
  for (; done + cache_line <= bytes; done += cache_line) {
    prefetch(source, done + 2048);
    for (size_t k = done; k < done + cache_line; k += sizeof(__m128i)) {
      _mm_stream_si128(reinterpret_cast<__m128i*>(target + k),
                       _mm_loadu_si128(reinterpret_cast<const __m128i*>(source + k)));
    }
  }
  _mm_sfence();
#endif
  std::memcpy(target + done, source + done, bytes - done);
}

}  // namespace detail

/// std::copy_n. With `streaming` the stores bypass the cache, which saves reading each line first.
template <Value T>
void bulk_copy(const T* from, size_t count, T* to, bool streaming) {
  if (streaming && count * sizeof(T) >= 4 * cache_line) {
    detail::stream_bytes(reinterpret_cast<const char*>(from), count * sizeof(T),
                         reinterpret_cast<char*>(to));
  } else {
    std::copy_n(from, count, to);
  }
}

}  // namespace nonzero
