// What the addon keeps for each main thread or worker that loads it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <unordered_map>

#include "runtime/handles.hpp"
#include "runtime/host.hpp"
#include "runtime/turn_budget.hpp"

namespace nonzero::binding {

class Job;

class Environment {
 public:
  /// Makes the state for `env`, which then owns it.
  static void attach(napi_env env);
  static Environment& of(napi_env env);

  [[nodiscard]] napi_env env() const { return env_; }
  [[nodiscard]] HandleTable& handles() { return handles_; }

  /// A zeroed ArrayBuffer that the runtime owns. Throws TooLargeError where
  /// napi_create_arraybuffer would abort the process.
  napi_value new_array_buffer(std::size_t bytes) const;

  /// Whether the host takes external ArrayBuffers at all. Electron does not.
  [[nodiscard]] bool allows_external() const { return allows_external_; }

  /// Whether one more external buffer may be handed out before the event loop turns. If so it is
  /// counted, with the `bytes` of memory that it holds.
  [[nodiscard]] bool spend_on_external(std::size_t bytes);

  /// Owns a job, and keeps the event loop alive, until it has been settled.
  void adopt(std::uint32_t id, std::unique_ptr<Job> job);
  [[nodiscard]] std::uint32_t next_job_id();
  void cancel(std::uint32_t id);

  /// Has the JavaScript thread serve a job's request, or else settle the job. Callable from any
  /// thread.
  void post(std::uint32_t id) const;

  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;

 private:
  /// The message that marks a turn of the event loop. Any other is a job's id.
  static constexpr std::uint32_t loop_turned = 0;

  explicit Environment(napi_env env);
  ~Environment();

  static void on_message(napi_env env, napi_value, void*, void* message);
  static void on_teardown(void* self);

  napi_env env_;
  Reference array_buffer_;
  HandleTable handles_;
  bool allows_external_;
  napi_threadsafe_function messages_ = nullptr;
  TurnBudget budget_;
  std::uint32_t last_job_id_ = loop_turned;
  std::unordered_map<std::uint32_t, std::unique_ptr<Job>> jobs_;
};

}  // namespace nonzero::binding
