// The one translator from C++ exceptions to JavaScript errors.
#pragma once

#include <exception>

#include "runtime/host.hpp"

namespace nonzero::binding {

/// An Error with the failure's `nativeCode` (and `line`), which lib turns into a public error.
/// Null if the environment can no longer make one.
napi_value translate(napi_env env, const std::exception_ptr& failure) noexcept;

/// Runs the body of a function that JavaScript called, and throws there what it throws here.
template <class Body>
napi_value guarded(napi_env env, const Body& body) noexcept {
  try {
    return body();
  } catch (...) {
    if (napi_value error = translate(env, std::current_exception())) napi_throw(env, error);
    return nullptr;
  }
}

}  // namespace nonzero::binding
