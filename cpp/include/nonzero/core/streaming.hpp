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

/// std::copy_n. With `streaming` the stores bypass the cache, which saves reading each line first.
template <Value T>
void bulk_copy(const T* from, size_t count, T* to, [[maybe_unused]] bool streaming) {
#if defined(__SSE2__)
  if (streaming && count * sizeof(T) >= 4 * cache_line) {
    const auto* source = reinterpret_cast<const char*>(from);
    auto* target = reinterpret_cast<char*>(to);
    const size_t bytes = count * sizeof(T);
    size_t done = -reinterpret_cast<std::uintptr_t>(target) % cache_line;
    std::memcpy(target, source, done);
    for (; done + cache_line <= bytes; done += cache_line) {
      prefetch(source, done + 2048);
      for (size_t k = done; k < done + cache_line; k += sizeof(__m128i)) {
        _mm_stream_si128(reinterpret_cast<__m128i*>(target + k),
                         _mm_loadu_si128(reinterpret_cast<const __m128i*>(source + k)));
      }
    }
    std::memcpy(target + done, source + done, bytes - done);
    _mm_sfence();
    return;
  }
#endif
  std::copy_n(from, count, to);
}

}  // namespace nonzero
