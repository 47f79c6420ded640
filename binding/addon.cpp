// The addon's entry point. It runs once for each main thread or worker that loads the library.
#include <napi.h>

#include "runtime/allocator.hpp"
#include "runtime/drivers.hpp"
#include "runtime/errors.hpp"
#include "runtime/mapping.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

namespace {

Napi::Function make_function(Napi::Env env, const char* name, napi_callback driver, void* data) {
  napi_value function = nullptr;
  check(napi_create_function(env, name, NAPI_AUTO_LENGTH, driver, data, &function));
  return {env, function};
}

/// Every operation, under one driver.
Napi::Object make_functions(Napi::Env env, napi_callback driver) {
  Napi::Object functions = Napi::Object::New(env);
  for (Operation& operation : Exports::all()) {
    define(env, functions, operation.name, make_function(env, operation.name, driver, &operation));
  }
  return functions;
}

napi_value initialize(napi_env env, napi_value exports) {
  return guarded(env, [&] {
    Environment::attach(env);
    define(env, exports, "blocking", make_functions(env, run_blocking));
    define(env, exports, "background", make_functions(env, run_in_background));
    define(env, exports, "cancel", make_function(env, "cancel", cancel_job, nullptr));
    define(env, exports, "mapFile", make_function(env, "mapFile", map_file, nullptr));
    define(env, exports, "release", make_function(env, "release", release_handle, nullptr));
    define(env, exports, "smallestExternal", make_number(env, smallest_external));
    return exports;
  });
}

}  // namespace

}  // namespace nonzero::binding

NAPI_MODULE_INIT() { return nonzero::binding::initialize(env, exports); }
