// What all sparse times dense products share: their operands and the update y = alpha A x + beta y.
#pragma once

#include <algorithm>
#include <span>

#include "nonzero/core/index.hpp"
#include "nonzero/core/scalar.hpp"
#include "nonzero/core/simd.hpp"

namespace nonzero {

/// The dense side of Y = alpha A X + beta Y. X and Y are row-major and must not overlap each other
/// or A. When beta is zero, Y is not read and may be uninitialised.
template <Scalar T>
struct DenseProduct {
  std::span<const T> x;
  std::span<T> y;
  size_t columns = 1;  ///< of X and of Y; 1 for vectors
  T alpha = one<T>();
  T beta = T{};
  bool conjugate = false;  ///< use the complex conjugate of A's values

  /// Throws ShapeError unless the lengths suit an A of this shape.
  NONZERO_NOINLINE void require_shape(Shape a) const {
    require_length("x", x.size(), saturating_product(a.cols, columns));
    require_length("y", y.size(), saturating_product(a.rows, columns));
  }

  [[nodiscard]] NONZERO_INLINE bool is_plain() const { return alpha == one<T>() && is_zero(beta); }

  /// alpha * value. Skipped for 1, where a complex product would turn an infinity into NaN.
  [[nodiscard]] NONZERO_INLINE T scaled(T value) const {
    return Complex<T> && alpha == one<T>() ? value : multiply(alpha, value);
  }

  /// beta * target, without reading it if beta is zero.
  [[nodiscard]] NONZERO_INLINE T kept(const T& target) const {
    if (is_zero(beta)) return T{};
    return Complex<T> && beta == one<T>() ? target : multiply(beta, target);
  }

  /// target = alpha * sum + beta * target.
  NONZERO_INLINE void update(T& target, T sum) const {
    target = is_zero(beta) ? scaled(sum) : add(scaled(sum), kept(target));
  }

  /// update() for the Lanes elements at `target`.
  template <size_t Lanes>
  NONZERO_INLINE void update_pack(T* target, const Pack<T, Lanes>& sums) const {
    if constexpr (Lanes == 1) {
      update(*target, sums);
    } else {
      Pack<T, Lanes> result = alpha * sums;
      if (!is_zero(beta)) {
        Pack<T, Lanes> old;
        load_pack(old, target);
        result += beta * old;
      }
      store_pack(target, result);
    }
  }

  /// y = beta * y over a range of elements: the start of a product that accumulates into y.
  void start(Range elements) const {
    T* const target = y.data();
    if (is_zero(beta)) {
      std::fill(target + elements.begin, target + elements.end, T{});
    } else if (beta != one<T>()) {
      for (size_t k = elements.begin; k < elements.end; ++k) target[k] = kept(target[k]);
    }
  }
};

/// target += factor * source, over `count` elements that do not overlap.
template <Scalar T>
NONZERO_INLINE void add_scaled(T* __restrict target, T factor, const T* __restrict source,
                               size_t count) {
  for (size_t k = 0; k < count; ++k) target[k] = multiply_add(target[k], factor, source[k]);
}

}  // namespace nonzero
