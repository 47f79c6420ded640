#include "runtime/threads.hpp"

#include <atomic>
#include <system_error>
#include <thread>

#ifndef _WIN32
#include <pthread.h>
#include <unistd.h>
#endif

#include "nonzero/core/parallel.hpp"

namespace nonzero::binding {

#ifdef _WIN32

bool start_job_thread(void (*body)()) {
  try {
    std::thread(body).detach();
    return true;
  } catch (const std::system_error&) {
    return false;
  }
}

#else

bool start_job_thread(void (*body)()) {
  // Eigen puts arrays of up to 128 KB on the stack, which is all that musl gives a thread.
  constexpr size_t stack_bytes = size_t{8} << 20U;
  const auto run = [](void* erased) -> void* {
#ifdef __linux__
    // The event loop and its garbage collector then go first when every core is busy.
    constexpr int niceness = 10;
    [[maybe_unused]] const int reached = nice(niceness);
#endif
    reinterpret_cast<void (*)()>(erased)();
    return nullptr;
  };
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_t thread{};
  const bool started =
      pthread_attr_setstacksize(&attributes, stack_bytes) == 0 &&
      pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED) == 0 &&
      pthread_create(&thread, &attributes, run, reinterpret_cast<void*>(body)) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

#endif

void start_pool() {
  static std::atomic<size_t> started = 0;
  const size_t threads = num_threads();
  if (started.exchange(threads) != threads) for_each_lane(threads, [](size_t) {});
}

}  // namespace nonzero::binding
