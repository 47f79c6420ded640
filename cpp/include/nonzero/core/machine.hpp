// How many cores and how much memory this process may use, container limits included.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <string>
#include <thread>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif
#ifdef __linux__
#include <sched.h>
#endif

#include "nonzero/core/control_group.hpp"

namespace nonzero {

/// The CPU affinity of the process, capped by its control group's quota. At least 1.
NONZERO_COLD inline size_t available_cores() {
  size_t cores = std::thread::hardware_concurrency();
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0) {
    cores = static_cast<size_t>(CPU_COUNT(&allowed));
  }
#endif
  return std::max<size_t>(1, std::min(cores, ControlGroup().cores()));
}

/// The core that this thread is on, or -1 where the system does not say.
inline int current_core() {
#ifdef __linux__
  return sched_getcpu();
#else
  return -1;
#endif
}

/// Moves this thread to another core if it is on `core`, and leaves it free to run anywhere again.
inline void leave_core([[maybe_unused]] int core) {
#ifdef __linux__
  cpu_set_t allowed;
  if (core < 0 || core != current_core() || sched_getaffinity(0, sizeof(allowed), &allowed) != 0)
    return;
  cpu_set_t others = allowed;
  CPU_CLR(core, &others);
  if (sched_setaffinity(0, sizeof(others), &others) == 0)
    sched_setaffinity(0, sizeof(allowed), &allowed);
#endif
}

/// The most bytes that one result may take: physical memory, capped by the control group. The
/// system would grant more, and then kill the process when the pages are touched.
NONZERO_NOINLINE inline size_t memory_limit() {
  static const size_t limit = [] {
    size_t bytes = size_t{1} << 46U;
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0) bytes = static_cast<size_t>(pages) * static_cast<size_t>(sysconf(_SC_PAGESIZE));
#endif
    return std::min(bytes, ControlGroup().memory_bytes());
  }();
  return limit;
}

/// The memory of this process that the system cannot take back, or 0 where it does not say.
NONZERO_NOINLINE inline size_t resident_memory() {
#ifdef __linux__
  const std::string pages = detail::read_small_file("/proc/self/statm");
  char* rest = nullptr;
  static_cast<void>(std::strtoull(pages.c_str(), &rest, 10));
  const size_t resident = std::strtoull(rest, &rest, 10);
  const size_t of_files = std::strtoull(rest, nullptr, 10);
  return (resident - std::min(resident, of_files)) * static_cast<size_t>(sysconf(_SC_PAGESIZE));
#else
  return 0;
#endif
}

/// Throws TooLargeError if `count` items of `item_bytes` each cannot fit in memory.
NONZERO_NOINLINE inline void require_memory(size_t count, size_t item_bytes) {
  if (saturating_product(count, item_bytes) > memory_limit()) {
    fail<TooLargeError>("Cannot allocate ", count, " elements of ", item_bytes,
                        " bytes: this process may use ", memory_limit() >> 20U,
                        " MB. Work on a part of the array at a time");
  }
}

}  // namespace nonzero
