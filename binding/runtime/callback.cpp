#include "runtime/callback.hpp"

#include <algorithm>
#include <array>

#include "runtime/job.hpp"

namespace nonzero::binding {

namespace {

napi_value copy_to_javascript(napi_env env, std::span<const double> numbers) {
  napi_value buffer = Environment::of(env).new_array_buffer(numbers.size_bytes());
  void* data = nullptr;
  check(napi_get_arraybuffer_info(env, buffer, &data, nullptr));
  std::ranges::copy(numbers, static_cast<double*>(data));
  return buffer;
}

void copy_from_javascript(napi_env env, napi_value array, std::span<double> numbers) {
  napi_typedarray_type type = napi_uint8_array;
  size_t length = 0;
  void* data = nullptr;
  if (napi_get_typedarray_info(env, array, &type, &length, &data, nullptr, nullptr) != napi_ok ||
      type != napi_float64_array || length != numbers.size()) {
    throw CancelledError();
  }
  std::copy_n(static_cast<const double*>(data), length, numbers.data());
}

}  // namespace

Callback::Callback(napi_env env, napi_value function)
    : env_(env), function_(std::make_shared<const Reference>(env, function)) {}

void Callback::operator()(std::span<const double> question, bool flag,
                          std::span<double> answer) const {
  Job::on_javascript_thread([&] {
    const ValueScope scope(env_);
    std::array<napi_value, 2> arguments{copy_to_javascript(env_, question)};
    check(napi_get_boolean(env_, flag, &arguments[1]));
    napi_value receiver = nullptr;
    check(napi_get_undefined(env_, &receiver));
    napi_value result = nullptr;
    check(napi_call_function(env_, receiver, function_->get(), arguments.size(), arguments.data(),
                             &result));
    copy_from_javascript(env_, result, answer);
  });
}

}  // namespace nonzero::binding
