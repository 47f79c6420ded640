// Stopping a running kernel from another thread. Kernels look between chunks of work.
#pragma once

#include <atomic>
#include <utility>

#include "nonzero/core/errors.hpp"

namespace nonzero {

using CancelFlag = std::atomic<bool>;

/// While this lives, kernels called on this thread throw CancelledError soon after `flag` is set.
class CancelScope {
 public:
  explicit CancelScope(const CancelFlag* flag) : previous_(std::exchange(current(), flag)) {}
  CancelScope(const CancelScope&) = delete;
  CancelScope& operator=(const CancelScope&) = delete;
  ~CancelScope() { current() = previous_; }

  static const CancelFlag*& current() {
    static thread_local const CancelFlag* flag = nullptr;
    return flag;
  }

 private:
  const CancelFlag* previous_;
};

inline void throw_if_cancelled() {
  const CancelFlag* flag = CancelScope::current();
  if (flag != nullptr && flag->load(std::memory_order_relaxed)) throw CancelledError();
}

}  // namespace nonzero
