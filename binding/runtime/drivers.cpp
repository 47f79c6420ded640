#include "runtime/drivers.hpp"

#include <array>

#include "runtime/errors.hpp"
#include "runtime/job.hpp"

namespace nonzero::binding {

namespace {

/// The arguments and the callback data of a call.
class Call {
 public:
  Call(napi_env env, napi_callback_info info) {
    check(napi_get_cb_info(env, info, &count_, few_.data(), nullptr, &data_));
    if (count_ <= few_.size()) return;
    many_.resize(count_);
    check(napi_get_cb_info(env, info, &count_, many_.data(), nullptr, nullptr));
  }

  [[nodiscard]] std::span<const napi_value> values() const {
    return {many_.empty() ? few_.data() : many_.data(), count_};
  }

  [[nodiscard]] const Operation& operation() const { return *static_cast<const Operation*>(data_); }

 private:
  std::array<napi_value, 16> few_;
  std::vector<napi_value> many_;
  size_t count_ = few_.size();
  void* data_ = nullptr;
};

}  // namespace

napi_value run_blocking(napi_env env, napi_callback_info info) {
  return guarded(env, [&] {
    const Call call(env, info);
    Arguments arguments(env, call.values());
    const Computation computation(call.operation(), arguments);
    ResultAllocator allocator(Environment::of(env), Thread::javascript);
    Results results(call.operation().fields, allocator);
    // worker.terminate() and process.exit() wait for this thread.
    const auto stopping = [env] { return is_stopping(env); };
    const CancelPoll poll(stopping);
    computation.run(results);
    return wrap(env, results, allocator);
  });
}

napi_value run_in_background(napi_env env, napi_callback_info info) {
  return guarded(env, [&] {
    const Call call(env, info);
    if (call.values().empty()) fail<ArgumentError>("Expected a callback");
    const auto operands = call.values().subspan(1);
    Environment& environment = Environment::of(env);
    const std::uint32_t id = environment.next_job_id();
    environment.adopt(
        id, std::make_unique<Job>(environment, id, call.operation(), Arguments(env, operands),
                                  operands, call.values().front()));
    return make_number(env, id);
  });
}

napi_value cancel_job(napi_env env, napi_callback_info info) {
  return guarded(env, [&]() -> napi_value {
    const Call call(env, info);
    const auto id = Arguments(env, call.values()).next<size_t>();
    Environment::of(env).cancel(static_cast<std::uint32_t>(id));
    return nullptr;
  });
}

napi_value release_handle(napi_env env, napi_callback_info info) {
  return guarded(env, [&]() -> napi_value {
    const Call call(env, info);
    for (napi_value handle : call.values()) Environment::of(env).handles().release(handle);
    return nullptr;
  });
}

}  // namespace nonzero::binding
