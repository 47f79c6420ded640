#include "runtime/errors.hpp"

#include <new>
#include <stdexcept>

#include "nonzero/core/errors.hpp"

namespace nonzero::binding {

namespace {

constexpr const char* out_of_memory =
    "The operation ran out of memory. Free some, or work on a part of the array at a time";

napi_value make_error(napi_env env, const char* code, const char* text) {
  napi_value error = nullptr;
  check(napi_create_error(env, nullptr, make_string(env, text), &error));
  if (code != nullptr) define(env, error, "nativeCode", make_string(env, code));
  return error;
}

napi_value describe(napi_env env, const std::exception_ptr& failure) {
  bool pending = false;
  check(napi_is_exception_pending(env, &pending));
  if (pending) {
    napi_value thrown = nullptr;
    check(napi_get_and_clear_last_exception(env, &thrown));
    return thrown;
  }
  try {
    std::rethrow_exception(failure);
  } catch (const ParseError& error) {
    napi_value result = make_error(env, error.code(), error.what());
    define(env, result, "line", make_number(env, static_cast<double>(error.line)));
    return result;
  } catch (const Error& error) {
    return make_error(env, error.code(), error.what());
  } catch (const std::bad_alloc&) {
    return make_error(env, "TOO_LARGE", out_of_memory);
  } catch (const std::length_error&) {
    return make_error(env, "TOO_LARGE", out_of_memory);
  } catch (const std::exception& error) {
    return make_error(env, nullptr, error.what());
  }
}

}  // namespace

napi_value translate(napi_env env, const std::exception_ptr& failure) noexcept {
  try {
    return describe(env, failure);
  } catch (...) {
    return nullptr;
  }
}

}  // namespace nonzero::binding
