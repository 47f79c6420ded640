// What an operation can take from JavaScript: a bool, double, int64_t, size_t or std::string, a
// std::span over a typed array, an enumeration that has Codes, a std::vector, a Callback, and the
// types below.
//
// Any struct becomes an operand through an overload of list_fields(), from which it is both read
// and declared. It travels as one positional argument after another, because reading properties
// costs more than a small product, and could run a getter.
#pragma once

#include <complex>
#include <cstdint>
#include <memory>
#include <span>

#include "nonzero/core/index.hpp"
#include "nonzero/core/scalar.hpp"
#include "runtime/codes.hpp"

namespace nonzero::binding {

enum class DType : std::uint8_t {
  boolean,
  int8,
  uint8,
  int16,
  uint16,
  int32,
  uint32,
  int64,
  uint64,
  float32,
  float64,
  complex64,
  complex128,
};

template <>
inline constexpr Codes codes_of<DType>{"Dtype",
                                       {{"bool", DType::boolean},
                                        {"int8", DType::int8},
                                        {"uint8", DType::uint8},
                                        {"int16", DType::int16},
                                        {"uint16", DType::uint16},
                                        {"int32", DType::int32},
                                        {"uint32", DType::uint32},
                                        {"int64", DType::int64},
                                        {"uint64", DType::uint64},
                                        {"float32", DType::float32},
                                        {"float64", DType::float64},
                                        {"complex64", DType::complex64},
                                        {"complex128", DType::complex128}}};

/// The memory of a typed array.
struct Array {
  void* data = nullptr;
  size_t bytes = 0;
  size_t element_bytes = 1;

  /// Throws ArgumentError unless the elements are as wide as the parts of T.
  template <Value T>
  [[nodiscard]] std::span<T> writable() const {
    if (bytes % sizeof(T) != 0 || element_bytes % alignof(T) != 0) {
      fail<ArgumentError>("Expected an array of ", sizeof(T), "-byte values, received ", bytes,
                          " bytes in elements of ", element_bytes);
    }
    return {static_cast<T*>(data), bytes / sizeof(T)};
  }

  template <Value T>
  [[nodiscard]] std::span<const T> as() const {
    return writable<T>();
  }
};

/// An Int32Array or a BigInt64Array.
struct Indices {
  Array array;

  [[nodiscard]] bool wide() const { return array.element_bytes == sizeof(std::int64_t); }

  /// Throws ArgumentError unless I is the array's own type.
  template <Index I>
  [[nodiscard]] std::span<I> writable() const {
    if (array.element_bytes != sizeof(I)) fail<ArgumentError>("Expected indices of one width");
    return array.writable<I>();
  }

  template <Index I>
  [[nodiscard]] std::span<const I> as() const {
    return writable<I>();
  }
};

struct Values {
  DType dtype;
  Array array;
};

void list_fields(auto& in, Values& values) {
  in.record("ValuesArgs").field("dtype", values.dtype).field("array", values.array);
}

/// A value of the operation's dtype: a number, a bigint, or a Float64Array of re and im.
struct AnyScalar {
  std::complex<double> number;
  std::uint64_t integer = 0;  ///< two's complement

  template <Scalar T>
  [[nodiscard]] T as() const {
    if constexpr (Complex<T>) {
      return static_cast<T>(number);
    } else if constexpr (Real<T>) {
      return static_cast<T>(number.real());
    } else {
      return static_cast<T>(integer);
    }
  }
};

/// Native memory that outlives an operation. It never changes, so any number of jobs may share it.
struct Resource {
  Resource() = default;
  Resource(const Resource&) = delete;
  Resource& operator=(const Resource&) = delete;
  virtual ~Resource() = default;

  [[nodiscard]] virtual size_t bytes() const = 0;
};

/// As a result, an opaque value that owns the resource. As an operand, a share in it, which lasts
/// even if JavaScript releases the value meanwhile.
using Handle = std::shared_ptr<const Resource>;

void list_fields(auto& in, Shape& shape) {
  in.record("ShapeArgs").field("rows", shape.rows).field("cols", shape.cols);
}

struct CsrPatternOperand {
  Shape shape;
  Indices indptr;
  Indices indices;
};

void list_fields(auto& in, CsrPatternOperand& a) {
  in.record("PatternArgs")
      .field("shape", a.shape)
      .field("indptr", a.indptr)
      .field("indices", a.indices);
}

struct CsrOperand {
  CsrPatternOperand pattern;
  Values data;
};

void list_fields(auto& in, CsrOperand& a) {
  in.record("CsrArgs").field("pattern", a.pattern).field("data", a.data);
}

struct CooPatternOperand {
  Shape shape;
  Indices row;
  Indices col;
};

void list_fields(auto& in, CooPatternOperand& a) {
  in.record("CooPatternArgs").field("shape", a.shape).field("row", a.row).field("col", a.col);
}

struct CooOperand {
  Shape shape;
  Indices row;
  Indices col;
  Values data;
};

void list_fields(auto& in, CooOperand& a) {
  in.record("CooArgs")
      .field("shape", a.shape)
      .field("row", a.row)
      .field("col", a.col)
      .field("data", a.data);
}

struct DiaOperand {
  Shape shape;
  Indices offsets;
  size_t width;
  Values data;
  bool transposed;  ///< stands for the transpose of the array described
};

void list_fields(auto& in, DiaOperand& a) {
  in.record("DiaArgs")
      .field("shape", a.shape)
      .field("offsets", a.offsets)
      .field("width", a.width)
      .field("data", a.data)
      .field("transposed", a.transposed);
}

/// The dense side of Y = alpha A X + beta Y, in the dtype of A.
struct ProductOperand {
  Array x;
  Array y;
  size_t columns;
  AnyScalar alpha;
  AnyScalar beta;
  bool conjugate;
};

void list_fields(auto& in, ProductOperand& p) {
  in.record("ProductArgs")
      .field("x", p.x)
      .field("y", p.y)
      .field("columns", p.columns)
      .field("alpha", p.alpha)
      .field("beta", p.beta)
      .field("conjugate", p.conjugate);
}

}  // namespace nonzero::binding
