// What every addon on this runtime exports. An addon's entry point is the one line
//
//   NAPI_MODULE_INIT() { return nonzero::binding::initialize(env, exports); }
#pragma once

#include "runtime/host.hpp"

namespace nonzero::binding {

/// Gives `exports` the addon's operations and the functions that serve them, which docs/cpp.md
/// lists. It runs once for each main thread or worker that loads the addon.
napi_value initialize(napi_env env, napi_value exports) noexcept;

}  // namespace nonzero::binding
