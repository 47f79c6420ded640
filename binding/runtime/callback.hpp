// Calling JavaScript from the middle of a computation, under either driver.
#pragma once

#include <js_native_api_types.h>

#include <memory>
#include <span>

namespace nonzero::binding {

class Reference;

/// A function `(question: ArrayBuffer, flag: boolean) => Float64Array`, or undefined.
///
/// It sees copies only, but it can detach any buffer that JavaScript can reach. So an operation
/// that is given a callback must be given private operands too.
class Callback {
 public:
  Callback() = default;
  Callback(napi_env env, napi_value function);

  explicit operator bool() const { return function_ != nullptr; }

  /// For the thread that the computation started on. Throws CancelledError unless the function
  /// returns as many numbers as `answer` holds: that is how it stops the computation.
  void operator()(std::span<const double> question, bool flag, std::span<double> answer) const;

 private:
  napi_env env_ = nullptr;
  /// The bound operands hold the last share, and are destroyed on the JavaScript thread.
  std::shared_ptr<const Reference> function_;
};

}  // namespace nonzero::binding
