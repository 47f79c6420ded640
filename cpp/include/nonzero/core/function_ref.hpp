#pragma once

#include <type_traits>
#include <utility>

namespace nonzero {

template <class Signature>
class FunctionRef;

/// A borrowed callable. Taking one instead of a template parameter compiles the callee only once.
template <class Result, class... Parameters>
class FunctionRef<Result(Parameters...)> {
 public:
  template <class F>
    requires(!std::is_same_v<F, FunctionRef>)
  FunctionRef(const F& function) : function_(&function), call_(call<F>) {}

  Result operator()(Parameters... arguments) const {
    return call_(function_, std::forward<Parameters>(arguments)...);
  }

 private:
  template <class F>
  static Result call(const void* function, Parameters... arguments) {
    return (*static_cast<const F*>(function))(std::forward<Parameters>(arguments)...);
  }

  const void* function_;
  Result (*call_)(const void*, Parameters...);
};

}  // namespace nonzero
