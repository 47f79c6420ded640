// The addon's entry point. Its operations add themselves, through their Exports.
#include "runtime/module.hpp"

NAPI_MODULE_INIT() { return nonzero::binding::initialize(env, exports); }
