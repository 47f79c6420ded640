#include "runtime/environment.hpp"

#include <utility>

#include "nonzero/core/errors.hpp"
#include "runtime/errors.hpp"
#include "runtime/job.hpp"

namespace nonzero::binding {

namespace {

napi_value global_property(napi_env env, const char* name) {
  napi_value global = nullptr;
  napi_value value = nullptr;
  check(napi_get_global(env, &global));
  check(napi_get_named_property(env, global, name, &value));
  return value;
}

bool host_allows_external(napi_env env) {
  auto probe = std::make_unique<char>();
  const auto finalize = [](napi_env, void* data, void*) { delete static_cast<char*>(data); };
  napi_value buffer = nullptr;
  if (napi_create_external_arraybuffer(env, probe.get(), 1, finalize, nullptr, &buffer) !=
      napi_ok) {
    return false;
  }
  return probe.release() != nullptr;
}

}  // namespace

Environment::Environment(napi_env env)
    : env_(env),
      array_buffer_(env, global_property(env, "ArrayBuffer")),
      handles_(env),
      allows_external_(host_allows_external(env)) {
  check(napi_create_threadsafe_function(env, nullptr, nullptr, make_string(env, "nonzero"), 0, 1,
                                        nullptr, nullptr, nullptr, on_message, &messages_));
  check(napi_unref_threadsafe_function(env, messages_));
}

Environment::~Environment() = default;

void Environment::attach(napi_env env) {
  auto* self = new Environment(env);
  check(napi_set_instance_data(env, self, nullptr, nullptr));
  // Hooks run last to first, so this one runs while the message queue and the operands still exist.
  check(napi_add_env_cleanup_hook(env, on_teardown, self));
}

Environment& Environment::of(napi_env env) {
  void* self = nullptr;
  check(napi_get_instance_data(env, &self));
  if (self == nullptr) throw HostError();
  return *static_cast<Environment*>(self);
}

void Environment::on_teardown(void* self) {
  auto* environment = static_cast<Environment*>(self);
  for (const auto& [id, job] : environment->jobs_) job->cancel();
  for (const auto& [id, job] : environment->jobs_) job->wait();
  napi_set_instance_data(environment->env_, nullptr, nullptr, nullptr);
  delete environment;
}

napi_value Environment::new_array_buffer(std::size_t bytes) const {
  napi_value length = make_number(env_, static_cast<double>(bytes));
  napi_value buffer = nullptr;
  if (napi_new_instance(env_, array_buffer_.get(), 1, &length, &buffer) != napi_ok) {
    napi_value refusal = nullptr;
    check(napi_get_and_clear_last_exception(env_, &refusal));
    fail<TooLargeError>("Node could not allocate ", bytes,
                        " bytes. Free some memory, or work on a part of the array at a time");
  }
  return buffer;
}

bool Environment::spend_on_external(std::size_t bytes) {
  if (budget_.is_untouched()) post(loop_turned);
  return budget_.spend(bytes);
}

std::uint32_t Environment::next_job_id() {
  do {
    ++last_job_id_;
  } while (last_job_id_ == loop_turned || jobs_.contains(last_job_id_));
  return last_job_id_;
}

void Environment::adopt(std::uint32_t id, std::unique_ptr<Job> job) {
  Job& adopted = *jobs_.emplace(id, std::move(job)).first->second;
  try {
    adopted.start();
  } catch (...) {
    jobs_.erase(id);
    throw;
  }
  check(napi_ref_threadsafe_function(env_, messages_));
}

void Environment::cancel(std::uint32_t id) {
  if (const auto found = jobs_.find(id); found != jobs_.end()) found->second->cancel();
}

void Environment::post(std::uint32_t id) const {
  // The id travels as the pointer, so a message that is never delivered owns nothing.
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  void* message = reinterpret_cast<void*>(static_cast<std::uintptr_t>(id));
  napi_call_threadsafe_function(messages_, message, napi_tsfn_nonblocking);
}

void Environment::on_message(napi_env env, napi_value /*function*/, void* /*context*/,
                             void* message) {
  if (env == nullptr) return;
  guarded(env, [&]() -> napi_value {
    Environment& self = of(env);
    const auto id = static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(message));
    if (id == loop_turned) {
      self.budget_ = {};
    } else if (const auto found = self.jobs_.find(id);
               found != self.jobs_.end() && !found->second->serve()) {
      const auto finished = self.jobs_.extract(found);
      finished.mapped()->wait();
      if (self.jobs_.empty()) check(napi_unref_threadsafe_function(env, self.messages_));
      finished.mapped()->settle();
    }
    return nullptr;
  });
}

}  // namespace nonzero::binding
