#include "runtime/job.hpp"

#include <array>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

#include "nonzero/core/thread_pool.hpp"
#include "runtime/errors.hpp"
#include "runtime/threads.hpp"

namespace nonzero::binding {

namespace {

thread_local Job* running_job = nullptr;

}  // namespace

/// The waiting jobs of every environment, first come first served.
class JobQueue {
 public:
  /// Never destroyed, and its threads are detached: exiting does not wait for it.
  static JobQueue& instance() {
    static auto* const queue = new JobQueue;
    return *queue;
  }

  void push(Job& job) {
    const std::lock_guard lock(mutex_);
    if (idle_ <= waiting_.size() && runners_ < std::max(least_runners, num_threads())) add_runner();
    waiting_.push_back(&job);
    has_job_.notify_one();
  }

  /// Finishes a job as cancelled if no runner has taken it yet.
  void withdraw(Job& job) {
    const std::lock_guard lock(mutex_);
    if (std::erase(waiting_, &job) == 0) return;
    finish(job);
  }

  void wait(const Job& job) {
    std::unique_lock lock(mutex_);
    job_finished_.wait(lock, [&] { return job.finished_; });
  }

 private:
  /// Enough that a short job need not wait behind one or two long ones.
  static constexpr size_t least_runners = 4;

  void add_runner() {
    if (start_job_thread([] { instance().run_jobs(); })) ++runners_;
    if (runners_ == 0) fail<TooLargeError>("The system could not start a thread for the job");
  }

  void finish(Job& job) {
    job.announce();
    job.finished_ = true;
    job_finished_.notify_all();
  }

  [[noreturn]] void run_jobs() {
    std::unique_lock lock(mutex_);
    for (;;) {
      ++idle_;
      has_job_.wait(lock, [this] { return !waiting_.empty(); });
      --idle_;
      Job& job = *waiting_.front();
      waiting_.pop_front();
      lock.unlock();
      job.run();
      lock.lock();
      finish(job);
    }
  }

  std::mutex mutex_;
  std::condition_variable has_job_;
  std::condition_variable job_finished_;
  std::deque<Job*> waiting_;
  size_t runners_ = 0;
  size_t idle_ = 0;
};

Job::Job(Environment& environment, std::uint32_t id, const Operation& operation,
         Arguments arguments, std::span<const napi_value> held, napi_value callback)
    : environment_(environment),
      id_(id),
      computation_(operation, arguments),
      callback_(environment.env(), callback),
      allocator_(environment, Thread::background),
      results_(operation.fields, allocator_) {
  for (napi_value value : held) {
    bool is_array = false;
    check(napi_is_typedarray(environment.env(), value, &is_array));
    if (is_array) held_.emplace_back(environment.env(), value);
  }
}

void Job::start() {
  start_pool();
  JobQueue::instance().push(*this);
}

void Job::cancel() {
  {
    const std::lock_guard lock(request_mutex_);
    cancelled_ = true;
  }
  request_ended_.notify_one();
  JobQueue::instance().withdraw(*this);
}

void Job::wait() { JobQueue::instance().wait(*this); }

void Job::run() noexcept {
  started_ = true;
  running_job = this;
  try {
    const CancelScope scope(&cancelled_);
    computation_.run(results_);
  } catch (...) {
    failure_ = std::current_exception();
  }
  running_job = nullptr;
}

void Job::on_javascript_thread(FunctionRef<void()> work) {
  if (running_job == nullptr) {
    work();
  } else {
    running_job->ask(work);
  }
}

void Job::ask(FunctionRef<void()> work) {
  std::unique_lock lock(request_mutex_);
  throw_if_cancelled();
  request_ = &work;
  served_ = false;
  announce();
  // Work that has been taken uses this thread's memory, so even a cancelled job waits for it.
  request_ended_.wait(lock, [this] { return served_ || (cancelled_ && request_ != nullptr); });
  request_ = nullptr;
  if (request_failure_) std::rethrow_exception(request_failure_);
  throw_if_cancelled();
}

bool Job::serve() {
  std::unique_lock lock(request_mutex_);
  const auto* work = std::exchange(request_, nullptr);
  if (work == nullptr) return false;
  lock.unlock();
  std::exception_ptr failure;
  try {
    (*work)();
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  request_failure_ = std::move(failure);
  served_ = true;
  request_ended_.notify_one();
  return true;
}

void Job::settle() {
  napi_env env = environment_.env();
  napi_value undefined = nullptr;
  check(napi_get_undefined(env, &undefined));
  napi_value result = nullptr;
  try {
    if (!started_) throw CancelledError();
    if (!failure_) result = wrap(env, results_, allocator_);
  } catch (...) {
    failure_ = std::current_exception();
  }
  napi_value error = failure_ ? translate(env, failure_) : undefined;
  if (error == nullptr) return;
  const std::array arguments{error, result != nullptr ? result : undefined};
  check(napi_call_function(env, undefined, callback_.get(), arguments.size(), arguments.data(),
                           nullptr));
}

}  // namespace nonzero::binding
