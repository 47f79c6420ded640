// Step one of an operation: reading its arguments, on the JavaScript thread.
#pragma once

#include <js_native_api_types.h>

#include <span>
#include <string>
#include <vector>

#include "runtime/callback.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

/// Reads arguments left to right. A missing or mistyped one is an ArgumentError.
class Arguments {
 public:
  Arguments(napi_env env, std::span<const napi_value> values) : env_(env), values_(values) {}

  template <class T>
  T next() {
    T value{};
    read(value);
    return value;
  }

  /// Throws ArgumentError if an argument is left over.
  void finish() const;

  // These two are for list_fields().

  Arguments& record(const char* /*name*/) { return *this; }

  template <class T>
  Arguments& field(const char* /*name*/, T& value) {
    read(value);
    return *this;
  }

 private:
  void read(bool& flag);
  void read(double& number);
  void read(std::int64_t& integer);
  void read(size_t& count);
  void read(std::string& text);
  void read(Array& array);
  void read(Indices& indices);
  void read(AnyScalar& scalar);
  void read(Handle& handle);
  void read(Callback& callback);
  size_t read_code(const Codes& codes);

  template <CodedEnum Enum>
  void read(Enum& choice) {
    choice = static_cast<Enum>(read_code(codes_of<Enum>));
  }

  template <class T>
  void read(std::span<T>& items) {
    using Item = std::remove_const_t<T>;
    if constexpr (Index<Item>) {
      items = next<Indices>().writable<Item>();
    } else {
      items = next<Array>().writable<Item>();
    }
  }

  /// A count, and then that many items.
  template <class T>
  void read(std::vector<T>& items) {
    for (auto count = next<size_t>(); count > 0; --count) items.push_back(next<T>());
  }

  template <class T>
    requires requires(Arguments& in, T& operand) { list_fields(in, operand); }
  void read(T& operand) {
    list_fields(*this, operand);
  }

  napi_value take();
  void expect(bool satisfied, const char* kind) const;

  napi_env env_;
  std::span<const napi_value> values_;
  size_t taken_ = 0;
};

}  // namespace nonzero::binding
