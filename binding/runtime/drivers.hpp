// The two ways to run an operation. Each takes the Operation as its callback data.
#pragma once

#include "runtime/host.hpp"

namespace nonzero::binding {

/// (...arguments) => result, on the calling thread.
napi_value run_blocking(napi_env env, napi_callback_info info);

/// (callback, ...arguments) => job id. callback(error, result) follows from the event loop.
napi_value run_in_background(napi_env env, napi_callback_info info);

/// (job id) => void.
napi_value cancel_job(napi_env env, napi_callback_info info);

/// (handle) => void. Jobs that are using its resource keep it until they end.
napi_value release_handle(napi_env env, napi_callback_info info);

}  // namespace nonzero::binding
