#include "runtime/arguments.hpp"

#include <cmath>

#include "nonzero/values/cast.hpp"
#include "runtime/environment.hpp"

namespace nonzero::binding {

namespace {

/// 0 for a kind of typed array that no dtype uses.
size_t element_bytes(napi_typedarray_type type) {
  switch (type) {
    case napi_int8_array:
    case napi_uint8_array:
    case napi_uint8_clamped_array:
      return 1;
    case napi_int16_array:
    case napi_uint16_array:
      return 2;
    case napi_int32_array:
    case napi_uint32_array:
    case napi_float32_array:
      return 4;
    case napi_float64_array:
    case napi_bigint64_array:
    case napi_biguint64_array:
      return 8;
    default:
      return 0;
  }
}

}  // namespace

napi_value Arguments::take() {
  if (taken_ == values_.size()) fail<ArgumentError>("Expected more than ", taken_, " arguments");
  return values_[taken_++];
}

void Arguments::finish() const {
  if (taken_ == values_.size()) return;
  fail<ArgumentError>("Expected ", taken_, " arguments of a kernel, received ", values_.size());
}

void Arguments::expect(bool satisfied, const char* kind) const {
  if (!satisfied) fail<ArgumentError>("Expected argument ", taken_, " of a kernel to be ", kind);
}

void Arguments::read(bool& flag) {
  expect(napi_get_value_bool(env_, take(), &flag) == napi_ok, "a boolean");
}

void Arguments::read(double& number) {
  expect(napi_get_value_double(env_, take(), &number) == napi_ok, "a number");
}

void Arguments::read(std::int64_t& integer) {
  const auto number = next<double>();
  expect(std::abs(number) < 0x1p53, "a safe integer");
  integer = static_cast<std::int64_t>(number);
}

void Arguments::read(size_t& count) {
  const auto integer = next<std::int64_t>();
  expect(integer >= 0, "a count");
  count = static_cast<size_t>(integer);
}

size_t Arguments::read_code(const Codes& codes) {
  const auto code = next<size_t>();
  expect(codes.has(code), "a known code");
  return code;
}

void Arguments::read(std::string& text) {
  napi_value value = take();
  size_t length = 0;
  expect(napi_get_value_string_utf8(env_, value, nullptr, 0, &length) == napi_ok, "a string");
  text.resize(length);
  check(napi_get_value_string_utf8(env_, value, text.data(), length + 1, &length));
}

void Arguments::read(Array& array) {
  napi_value value = take();
  // Node leaves the type untouched for a kind it does not know, so the default is the narrowest.
  napi_typedarray_type type = napi_uint8_array;
  size_t length = 0;
  const napi_status status =
      napi_get_typedarray_info(env_, value, &type, &length, &array.data, nullptr, nullptr);
  array.element_bytes = element_bytes(type);
  expect(status == napi_ok && array.element_bytes != 0, "a typed array");
  array.bytes = length * array.element_bytes;
  if (length != 0) return;

  array.data = nullptr;
  napi_value buffer = nullptr;
  bool detached = false;
  check(napi_get_typedarray_info(env_, value, nullptr, nullptr, nullptr, &buffer, nullptr));
  check(napi_is_detached_arraybuffer(env_, buffer, &detached));
  if (detached) {
    fail<ArgumentError>("An operand's ArrayBuffer is detached. Transferring a buffer empties it: ",
                        "clone or share it instead");
  }
}

void Arguments::read(Indices& indices) {
  read(indices.array);
  expect(indices.array.element_bytes >= sizeof(std::int32_t), "an index array");
}

void Arguments::read(AnyScalar& scalar) {
  napi_value value = take();
  double real = 0;
  if (napi_get_value_double(env_, value, &real) == napi_ok) {
    scalar = {real, cast_value<std::uint64_t>(real)};
    return;
  }
  bool lossless = false;
  if (napi_get_value_bigint_uint64(env_, value, &scalar.integer, &lossless) == napi_ok) return;

  Array parts;
  --taken_;
  read(parts);
  expect(parts.bytes == sizeof(scalar.number), "a scalar");
  scalar.number = parts.as<std::complex<double>>()[0];
}

void Arguments::read(Handle& handle) { handle = Environment::of(env_).handles().find(take()); }

void Arguments::read(Callback& callback) {
  napi_value value = take();
  napi_valuetype type = napi_undefined;
  check(napi_typeof(env_, value, &type));
  if (type == napi_undefined) return;
  expect(type == napi_function, "a function");
  callback = Callback(env_, value);
}

}  // namespace nonzero::binding
