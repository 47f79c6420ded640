// Stopping a running kernel from another thread. Kernels look between chunks of work.
#pragma once

#include <atomic>
#include <utility>

#include "nonzero/core/errors.hpp"
#include "nonzero/core/function_ref.hpp"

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

/// A CancelScope for a host that only the calling thread can ask whether to stop. Kernels ask every
/// few milliseconds, and never during a small operation.
class CancelPoll {
 public:
  explicit CancelPoll(FunctionRef<bool()> should_stop)
      : should_stop_(should_stop), previous_(std::exchange(current(), this)) {}
  CancelPoll(const CancelPoll&) = delete;
  CancelPoll& operator=(const CancelPoll&) = delete;
  ~CancelPoll() { current() = previous_; }

  static void ask_if_due() {
    constexpr unsigned checks_per_question = 16;
    CancelPoll* poll = current();
    if (poll != nullptr && ++poll->checks_ % checks_per_question == 0 && poll->should_stop_()) {
      poll->flag_ = true;
    }
  }

 private:
  static CancelPoll*& current() {
    static thread_local CancelPoll* poll = nullptr;
    return poll;
  }

  FunctionRef<bool()> should_stop_;
  CancelPoll* previous_;
  unsigned checks_ = 0;
  CancelFlag flag_ = false;
  CancelScope scope_{&flag_};
};

NONZERO_NOINLINE inline void throw_if_cancelled() {
  CancelPoll::ask_if_due();
  const CancelFlag* flag = CancelScope::current();
  if (flag != nullptr && flag->load(std::memory_order_relaxed)) throw CancelledError();
}

/// The same in a serial loop over rows, at every 4096th.
inline void throw_if_cancelled_at(std::size_t row) {
  if (row % 4096 == 0) throw_if_cancelled();
}

}  // namespace nonzero
