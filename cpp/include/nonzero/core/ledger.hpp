// Arrays that each fit in memory may not fit together. The system grants them all, and kills the
// process once their pages are written, so each large one is checked against what is held already.
#pragma once

#include <algorithm>
#include <atomic>

#include "nonzero/core/machine.hpp"

namespace nonzero {

class Ledger {
 public:
  static constexpr size_t smallest_entry = size_t{16} << 20U;

  /// At least what the process holds. Pages that are still unwritten count only in the ledger, and
  /// the host's only as resident.
  static size_t in_use() { return std::max(resident_memory(), entered().load()); }

  [[nodiscard]] static bool has_room(size_t bytes) {
    return bytes < smallest_entry || saturating_sum(in_use(), bytes) <= memory_limit();
  }

  /// Throws TooLargeError unless has_room(bytes).
  static void require_room(size_t bytes) {
    if (has_room(bytes)) return;
    fail<TooLargeError>("Cannot allocate ", bytes >> 20U, " MB more: this process holds ",
                        in_use() >> 20U, " of the ", memory_limit() >> 20U,
                        " MB that it may use. Work on a part of the array at a time");
  }

  static void enter(size_t bytes) noexcept {
    if (bytes >= smallest_entry) entered() += bytes;
  }

  static void strike(size_t bytes) noexcept {
    if (bytes >= smallest_entry) entered() -= bytes;
  }

 private:
  static std::atomic<size_t>& entered() {
    static std::atomic<size_t> bytes = 0;
    return bytes;
  }
};

}  // namespace nonzero
