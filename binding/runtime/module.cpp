#include "runtime/module.hpp"

#include "runtime/allocator.hpp"
#include "runtime/declarations.hpp"
#include "runtime/drivers.hpp"
#include "runtime/errors.hpp"
#include "runtime/mapping.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

namespace {

napi_value make_function(napi_env env, const char* name, napi_callback driver, void* data) {
  napi_value function = nullptr;
  check(napi_create_function(env, name, NAPI_AUTO_LENGTH, driver, data, &function));
  return function;
}

/// Every operation, under one driver.
napi_value make_functions(napi_env env, napi_callback driver) {
  napi_value functions = nullptr;
  check(napi_create_object(env, &functions));
  for (Operation& operation : Exports::all()) {
    define(env, functions, operation.name, make_function(env, operation.name, driver, &operation));
  }
  return functions;
}

napi_value write_declarations(napi_env env, napi_callback_info /*info*/) {
  return guarded(env, [&] { return make_string(env, Declarations::of(Exports::all())); });
}

}  // namespace

napi_value initialize(napi_env env, napi_value exports) noexcept {
  return guarded(env, [&] {
    Environment::attach(env);
    define(env, exports, "blocking", make_functions(env, run_blocking));
    define(env, exports, "background", make_functions(env, run_in_background));
    define(env, exports, "cancel", make_function(env, "cancel", cancel_job, nullptr));
    define(env, exports, "declarations",
           make_function(env, "declarations", write_declarations, nullptr));
    define(env, exports, "mapFile", make_function(env, "mapFile", map_file, nullptr));
    define(env, exports, "release", make_function(env, "release", release_handle, nullptr));
    define(env, exports, "smallestExternal", make_number(env, smallest_external));
    return exports;
  });
}

}  // namespace nonzero::binding
