// An operation running off the event loop.
#pragma once

#include <cstdint>
#include <exception>
#include <list>

#include "nonzero/core/cancellation.hpp"
#include "runtime/allocator.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

/// Jobs run on threads of our own, a few at a time, and share the kernels' pool from there. libuv's
/// four threads stay free for files and DNS. All methods are for the JavaScript thread.
class Job {
 public:
  /// `held` are the typed arrays that `compute` reads and writes. callback(error, result) settles
  /// it.
  Job(Environment& environment, std::uint32_t id, Compute compute, std::span<const napi_value> held,
      napi_value callback);

  void start();

  /// Makes the job finish soon, with CancelledError unless it was nearly done.
  void cancel();

  /// Blocks until no other thread touches the job.
  void wait();

  /// Calls back with the result or the error.
  void settle();

 private:
  friend class JobQueue;

  void run() noexcept;
  void announce() const { environment_.post_finished(id_); }

  Environment& environment_;
  std::uint32_t id_;
  Compute compute_;
  std::list<Reference> held_;
  Reference callback_;
  ResultAllocator allocator_;
  Results results_;
  std::exception_ptr failure_;
  CancelFlag cancelled_ = false;
  bool finished_ = false;  // guarded by the queue's mutex
};

}  // namespace nonzero::binding
