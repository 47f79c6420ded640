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

 private:
  void read(bool& flag);
  void read(double& number);
  void read(std::int64_t& integer);
  void read(size_t& count);
  void read(std::string& text);
  void read(DType& dtype) { dtype = next<Choice<DType::complex128>>().value; }
  void read(Array& array);
  void read(Indices& indices);
  void read(AnyScalar& scalar);
  void read(Handle& handle);
  void read(Callback& callback);
  void read(Shape& shape) { read_all(shape.rows, shape.cols); }
  void read(Values& values) { read_all(values.dtype, values.array); }
  void read(CsrPatternOperand& a) { read_all(a.shape, a.indptr, a.indices); }
  void read(CsrOperand& a) { read_all(a.pattern, a.data); }
  void read(CooPatternOperand& a) { read_all(a.shape, a.row, a.col); }
  void read(CooOperand& a) { read_all(a.shape, a.row, a.col, a.data); }
  void read(DiaOperand& a) { read_all(a.shape, a.offsets, a.width, a.data, a.transposed); }
  void read(ProductOperand& p) { read_all(p.x, p.y, p.columns, p.alpha, p.beta, p.conjugate); }

  template <auto Last>
  void read(Choice<Last>& choice) {
    const auto code = next<size_t>();
    expect(code <= static_cast<size_t>(Last), "a known code");
    choice.value = static_cast<decltype(Last)>(code);
  }

  /// A count, and then that many items.
  template <class T>
  void read(std::vector<T>& items) {
    for (auto count = next<size_t>(); count > 0; --count) items.push_back(next<T>());
  }

  /// An operand that an operation defines for itself.
  template <class T>
    requires requires(Arguments& arguments) { T::read(arguments); }
  void read(T& operand) {
    operand = T::read(*this);
  }

  template <class... Fields>
  void read_all(Fields&... fields) {
    (read(fields), ...);
  }

  napi_value take();
  void expect(bool satisfied, const char* kind) const;

  napi_env env_;
  std::span<const napi_value> values_;
  size_t taken_ = 0;
};

}  // namespace nonzero::binding
