// The process-wide pool. Kernels use it through parallel.hpp.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "nonzero/core/cancellation.hpp"
#include "nonzero/core/function_ref.hpp"
#include "nonzero/core/machine.hpp"

namespace nonzero {

/// Runs the lanes of a batch on the calling thread and on whichever workers are free. The caller
/// takes every lane that no worker took, so any number of threads may submit at once, batches may
/// nest, and work gets done even where no thread can be started. While the caller waits for the
/// workers' lanes, it helps with the batches that those submit.
class ThreadPool {
 public:
  static constexpr size_t max_threads = 1024;

  /// Never destroyed, and its threads are detached: exiting does not wait for it.
  static ThreadPool& instance() {
    static auto* const pool = new ThreadPool;
    return *pool;
  }

  /// The calling thread counts as one.
  [[nodiscard]] size_t threads() const { return threads_.load(std::memory_order_relaxed); }

  void set_threads(size_t count) {
    if (count < 1 || count > max_threads) {
      fail<ArgumentError>("Expected a thread count from 1 to ", max_threads, ", received ", count);
    }
    const std::lock_guard lock(mutex_);
    threads_ = count;
    work_ready_.notify_all();
  }

  /// Calls task(lane) for each lane below `lanes` and waits. Rethrows the lowest lane's exception.
  NONZERO_NOINLINE void run(size_t lanes, FunctionRef<void(size_t)> task) {
    Batch batch{.task = task,
                .cancel = CancelScope::current(),
                .outer = running_batch(),
                .lanes = lanes,
                .pending = lanes};
    std::unique_lock lock(mutex_);
    open_.push_back(&batch);
    has_work_ = true;
    if (batch.outer != nullptr) {
      ++nested_batches_;
      batch_changed_.notify_all();
    }
    rouse_workers(lanes - 1, lock);
    while (batch.next < lanes) run_next_lane(batch, lock);
    help_until_finished(batch, lock);
    if (batch.error) std::rethrow_exception(batch.error);
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  struct Batch {
    FunctionRef<void(size_t)> task;
    const CancelFlag* cancel;
    const Batch* outer;  ///< the batch whose lane submitted this one, if any
    size_t lanes;
    std::atomic<size_t> pending;
    size_t next = 0;
    std::exception_ptr error = nullptr;
    size_t error_lane = 0;
  };

  /// Waking a sleeping thread takes tens of microseconds, as long as a mid-sized product.
  static constexpr std::chrono::microseconds spin_time{100};

  ThreadPool() {
    const char* requested = std::getenv("NONZERO_NUM_THREADS");  // NOLINT(concurrency-mt-unsafe)
    const auto count = detail::leading_count(requested != nullptr ? requested : "");
    threads_ = std::min(count ? *count : available_cores(), max_threads);
  }

  static const Batch*& running_batch() {
    static thread_local const Batch* batch = nullptr;
    return batch;
  }

  /// Only work that `batch` itself waits for, so helping never delays its caller.
  [[nodiscard]] Batch* open_batch_within(const Batch& batch) const {
    for (Batch* open : open_) {
      for (const Batch* outer = open->outer; outer != nullptr; outer = outer->outer) {
        if (outer == &batch) return open;
      }
    }
    return nullptr;
  }

  void help_until_finished(const Batch& batch, Lock& lock) {
    while (batch.pending != 0) {
      if (Batch* inner = open_batch_within(batch)) {
        run_next_lane(*inner, lock);
        continue;
      }
      const size_t seen = nested_batches_;
      const auto changed = [&] { return batch.pending == 0 || nested_batches_ != seen; };
      spin_unlocked(lock, changed);
      batch_changed_.wait(lock, changed);
    }
  }

  /// The mutex is held for nanoseconds, so trying a few times beats sleeping on it.
  static void relock(Lock& lock) {
    for (int attempt = 0; attempt < 64; ++attempt) {
      if (lock.try_lock()) return;
      spin_pause();
    }
    lock.lock();
  }

  static void spin_unlocked(Lock& lock, FunctionRef<bool()> done) {
    if (done()) return;
    lock.unlock();
    const auto deadline = std::chrono::steady_clock::now() + spin_time;
    while (!done() && std::chrono::steady_clock::now() < deadline) spin_pause();
    relock(lock);
  }

  /// Linux tends to wake a thread on its waker's core if that has been idle, as a server's is, and
  /// the two then take turns for milliseconds. So the waker yields, and the worker moves away.
  void rouse_workers(size_t wanted, Lock& lock) noexcept {
    size_t roused = std::min(sleepers_, wanted);
    for (size_t woken = 0; woken < roused; ++woken) work_ready_.notify_one();
    for (; workers_ < std::min(wanted, threads() - 1) && start_worker(); ++workers_) ++roused;
    if (roused == 0) return;
    waker_core_ = current_core();
    lock.unlock();
    std::this_thread::yield();
    relock(lock);
  }

  /// Without threads, the callers run the lanes themselves.
  bool start_worker() noexcept {
    try {
      std::thread([this] { work(); }).detach();
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  void leave_waker(Lock& lock) const {
    const int core = waker_core_;
    lock.unlock();
    leave_core(core);
    relock(lock);
  }

  void run_next_lane(Batch& batch, Lock& lock) {
    const size_t lane = batch.next++;
    if (batch.next == batch.lanes) {
      std::erase(open_, &batch);
      has_work_ = !open_.empty();
    }
    lock.unlock();
    std::exception_ptr error;
    const Batch* const before = std::exchange(running_batch(), &batch);
    try {
      const CancelScope scope(batch.cancel);
      batch.task(lane);
    } catch (...) {
      error = std::current_exception();
    }
    running_batch() = before;
    relock(lock);
    if (error && (!batch.error || lane < batch.error_lane)) {
      batch.error = std::move(error);
      batch.error_lane = lane;
    }
    if (--batch.pending == 0) batch_changed_.notify_all();
  }

  void work() {
    Lock lock(mutex_);
    leave_waker(lock);
    while (workers_ < threads()) {
      spin_unlocked(lock, [this] { return has_work_.load(); });
      if (open_.empty()) {
        ++sleepers_;
        if (workers_ < threads()) work_ready_.wait(lock);
        --sleepers_;
        leave_waker(lock);
      } else {
        run_next_lane(*open_.front(), lock);
      }
    }
    --workers_;
  }

  std::mutex mutex_;
  std::condition_variable work_ready_;
  std::condition_variable batch_changed_;
  std::vector<Batch*> open_;  // batches with a lane that nobody has taken
  std::atomic<bool> has_work_ = false;
  std::atomic<size_t> nested_batches_ = 0;  // how many there have been
  std::atomic<size_t> threads_ = 1;
  size_t workers_ = 0;
  size_t sleepers_ = 0;
  int waker_core_ = -1;
};

inline size_t num_threads() { return ThreadPool::instance().threads(); }
inline void set_num_threads(size_t count) { ThreadPool::instance().set_threads(count); }

}  // namespace nonzero
