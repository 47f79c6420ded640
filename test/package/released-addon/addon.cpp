// The example of release 0.1, which uses the headers with node-addon-api. It must keep compiling.
#include <napi.h>

#include <cmath>
#include <numeric>

#include "nonzero/csr/matvec.hpp"

namespace {

template <class T>
std::span<T> span_of(const Napi::Value& value, napi_typedarray_type type) {
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != type) {
    throw Napi::TypeError::New(value.Env(), "Expected float64 values and int32 indices");
  }
  auto array = value.As<Napi::TypedArrayOf<T>>();
  return {array.Data(), array.ElementLength()};
}

/// Moves x towards the dominant eigenvector, and returns the magnitude of its eigenvalue.
double iterate(nonzero::CsrView<std::int32_t, double> a, std::span<double> x, std::uint32_t steps) {
  nonzero::Buffer<double> y(x.size());
  double norm = 0;
  for (; steps > 0; --steps) {
    nonzero::matvec(a, nonzero::DenseProduct<double>{x, y.span()});
    norm = std::sqrt(std::inner_product(y.begin(), y.end(), y.begin(), 0.0));
    std::ranges::transform(y, x.begin(), [norm](double value) { return value / norm; });
  }
  return norm;
}

/// (indptr, indices, data, x, steps) => number. The view checks each index as it is loaded.
Napi::Value power_iteration(const Napi::CallbackInfo& info) {
  const auto x = span_of<double>(info[3], napi_float64_array);
  const std::uint32_t steps = info[4].As<Napi::Number>();
  try {
    const nonzero::CsrView<std::int32_t, double> a({x.size(), x.size()},
                                                   span_of<std::int32_t>(info[0], napi_int32_array),
                                                   span_of<std::int32_t>(info[1], napi_int32_array),
                                                   span_of<double>(info[2], napi_float64_array));
    return Napi::Number::New(info.Env(), iterate(a, x, steps));
  } catch (const nonzero::Error& error) {
    throw Napi::Error::New(info.Env(), error.what());
  } catch (const std::bad_alloc&) {
    throw Napi::RangeError::New(info.Env(), "Out of memory");
  }
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exports.Set("powerIteration", Napi::Function::New(env, power_iteration));
  return exports;
}

}  // namespace

NODE_API_MODULE(power_iteration, initialize)
