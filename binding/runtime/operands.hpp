// What an operation can take from JavaScript. Each is one or more positional arguments, in the
// order of its fields: reading properties costs more than a small product, and could run a getter.
#pragma once

#include <complex>
#include <cstdint>
#include <memory>
#include <span>

#include "nonzero/core/index.hpp"
#include "nonzero/core/scalar.hpp"

namespace nonzero::binding {

/// In the order of DTYPES in lib/core/dtypes.ts.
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
  [[nodiscard]] std::span<const I> as() const {
    if (array.element_bytes != sizeof(I)) fail<ArgumentError>("Expected indices of one width");
    return array.as<I>();
  }
};

struct Values {
  DType dtype;
  Array array;
};

/// The code of one of the enumerators up to `Last`.
template <auto Last>
struct Choice {
  decltype(Last) value;
};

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

struct CsrPatternOperand {
  Shape shape;
  Indices indptr;
  Indices indices;
};

struct CsrOperand {
  CsrPatternOperand pattern;
  Values data;
};

struct CooPatternOperand {
  Shape shape;
  Indices row;
  Indices col;
};

struct CooOperand {
  Shape shape;
  Indices row;
  Indices col;
  Values data;
};

struct DiaOperand {
  Shape shape;
  Indices offsets;
  size_t width;
  Values data;
  bool transposed;  ///< stands for the transpose of the array described
};

/// The dense side of Y = alpha A X + beta Y, in the dtype of A.
struct ProductOperand {
  Array x;
  Array y;
  size_t columns;
  AnyScalar alpha;
  AnyScalar beta;
  bool conjugate;
};

}  // namespace nonzero::binding
