// Calling Node-API. The runtime uses the C functions where a worker may be terminating:
// node-addon-api's wrappers answer some failures of that kind by aborting the process.
#pragma once

#include <node_api.h>

#include <cstdint>
#include <exception>
#include <string_view>

namespace nonzero::binding {

/// A Node-API call failed: an exception is pending, or the environment is shutting down.
struct HostError : std::exception {
  [[nodiscard]] const char* what() const noexcept override { return "A Node-API call failed"; }
};

inline void check(napi_status status) {
  if (status != napi_ok) throw HostError();
}

inline napi_value make_number(napi_env env, double number) {
  napi_value value = nullptr;
  check(napi_create_double(env, number, &value));
  return value;
}

inline napi_value make_string(napi_env env, std::string_view text) {
  napi_value value = nullptr;
  check(napi_create_string_utf8(env, text.data(), text.size(), &value));
  return value;
}

/// Whether the worker is being terminated, or the process is exiting. Node-API has no call for
/// that, but then refuses each one that could run JavaScript.
inline bool is_stopping(napi_env env) {
  napi_value nothing = nullptr;
  bool equal = false;
  return napi_get_undefined(env, &nothing) != napi_ok ||
         napi_strict_equals(env, nothing, nothing, &equal) != napi_ok;
}

/// Gives an object an own property. Unlike assignment, this cannot run a setter on a prototype.
inline void define(napi_env env, napi_value object, const char* name, napi_value value) {
  const napi_property_descriptor property{
      name, nullptr, nullptr, nullptr, nullptr, value, napi_default_jsproperty, nullptr};
  check(napi_define_properties(env, object, 1, &property));
}

/// Frees the values made while it lives, which would otherwise last until the addon returns.
class ValueScope {
 public:
  explicit ValueScope(napi_env env) : env_(env) { check(napi_open_handle_scope(env, &scope_)); }
  ValueScope(const ValueScope&) = delete;
  ValueScope& operator=(const ValueScope&) = delete;
  ~ValueScope() { napi_close_handle_scope(env_, scope_); }

 private:
  napi_env env_;
  napi_handle_scope scope_ = nullptr;
};

enum class Hold : std::uint8_t { weak, strong };

/// Keeps a JavaScript object alive or, if weak, gives null once it has been collected. Made and
/// destroyed on the JavaScript thread.
class Reference {
 public:
  Reference(napi_env env, napi_value object, Hold hold = Hold::strong) : env_(env) {
    check(napi_create_reference(env, object, hold == Hold::strong ? 1 : 0, &reference_));
  }
  Reference(const Reference&) = delete;
  Reference& operator=(const Reference&) = delete;
  ~Reference() { napi_delete_reference(env_, reference_); }

  [[nodiscard]] napi_value get() const {
    napi_value object = nullptr;
    check(napi_get_reference_value(env_, reference_, &object));
    return object;
  }

 private:
  napi_env env_;
  napi_ref reference_ = nullptr;
};

}  // namespace nonzero::binding
