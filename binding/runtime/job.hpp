// An operation running off the event loop.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <list>
#include <mutex>

#include "nonzero/core/cancellation.hpp"
#include "nonzero/core/function_ref.hpp"
#include "runtime/allocator.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

/// Jobs run on threads of our own, a few at a time, and share the kernels' pool from there. libuv's
/// four threads stay free for files and DNS. Methods are for the JavaScript thread unless static.
class Job {
 public:
  /// Reads the arguments, and keeps the typed arrays among `held` alive. callback(error, result)
  /// settles the job.
  Job(Environment& environment, std::uint32_t id, const Operation& operation, Arguments arguments,
      std::span<const napi_value> held, napi_value callback);

  void start();

  /// Makes the job finish soon, with CancelledError unless it was nearly done.
  void cancel();

  /// Blocks until no other thread touches the job.
  void wait();

  /// Calls back with the result or the error.
  void settle();

  /// For a computation: runs `work` on its JavaScript thread, waits, and throws what that threw.
  static void on_javascript_thread(FunctionRef<void()> work);

  /// Runs the work that the job is waiting for. False if there is none: the job is then finishing.
  bool serve();

 private:
  friend class JobQueue;

  void run() noexcept;
  void ask(FunctionRef<void()> work);
  void announce() const { environment_.post(id_); }

  Environment& environment_;
  std::uint32_t id_;
  Computation computation_;
  std::list<Reference> held_;
  Reference callback_;
  ResultAllocator allocator_;
  Results results_;
  std::exception_ptr failure_;
  CancelFlag cancelled_ = false;
  bool started_ = false;
  bool finished_ = false;  // guarded by the queue's mutex

  std::mutex request_mutex_;  // guards the three fields below
  const FunctionRef<void()>* request_ = nullptr;
  bool served_ = false;
  std::exception_ptr request_failure_;
  std::condition_variable request_ended_;
};

}  // namespace nonzero::binding
