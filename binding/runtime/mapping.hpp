// Parts of files as external ArrayBuffers.
#pragma once

#include "runtime/host.hpp"

namespace nonzero::binding {

/// mapFile(descriptor, offset, bytes): an ArrayBuffer over that part of an open file,
/// copy-on-write, which outlives the descriptor and is unmapped when collected. Undefined where the
/// system or the host cannot do it, or the TurnBudget is spent, and the caller then reads the
/// bytes.
napi_value map_file(napi_env env, napi_callback_info info);

}  // namespace nonzero::binding
