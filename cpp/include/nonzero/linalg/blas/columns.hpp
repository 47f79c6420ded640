// Products of a dense panel with one vector. The loops are for use within with_widest_simd().
#pragma once

#include "nonzero/linalg/blas/registers.hpp"
#include "nonzero/linalg/panels.hpp"

namespace nonzero::linalg::detail {

/// y -= A weights, where A is rows x depth. It is fastest for a few dozen columns at most.
template <class Cpu, Field T>
NONZERO_INLINE void subtract_columns(T* y, Panel<T> a, const T* weights, size_t rows,
                                     size_t depth) {
  using R = Register<Cpu>;
  constexpr size_t lanes = lanes_of<R>;
  constexpr size_t together = 4;
  const size_t height = rows * parts<T>;
  size_t top = 0;
  for (; top + together * lanes <= height; top += together * lanes) {
    std::array<WeightedSum<R, T>, together> sums{};
    Panel<T> source = a;
    for (size_t p = 0; p < depth; ++p, source.advance()) {
      NONZERO_UNROLL
      for (size_t r = 0; r < together; ++r) {
        R values;
        load_pack(values, doubles_at(source.data) + top + r * lanes);
        sums[r].add(values, weights[p]);
      }
    }
    NONZERO_UNROLL
    for (size_t r = 0; r < together; ++r) {
      subtract_register(doubles_at(y) + top + r * lanes, sums[r].total());
    }
  }
  for (; top < height; top += lanes) {
    WeightedSum<R, T> sum;
    Panel<T> source = a;
    for (size_t p = 0; p < depth; ++p, source.advance()) {
      R values;
      load_first(values, doubles_at(source.data) + top, height - top);
      sum.add(values, weights[p]);
    }
    subtract_lanes(doubles_at(y) + top, sum.total(), 0, height - top);
  }
}

/// y -= A^T x, where A is rows x Count.
template <class Cpu, size_t Count, Field T>
NONZERO_INLINE void subtract_dots(T* y, Panel<T> a, const T* x, size_t rows) {
  using R = Register<Cpu>;
  constexpr size_t lanes = lanes_of<R>;
  const size_t height = rows * parts<T>;
  std::array<const double*, Count> columns;
  for (size_t c = 0; c < Count; ++c, a.advance()) columns[c] = doubles_at(a.data);
  std::array<R, Count> straight{};
  [[maybe_unused]] std::array<R, Count> turned{};
  const auto add_terms = [&](size_t top, const auto& load) NONZERO_INLINE_LAMBDA {
    R right;
    load(right, doubles_at(x) + top);
    [[maybe_unused]] R right_turned{};
    if constexpr (Complex<T>) add_times_i(right_turned, right);
    NONZERO_UNROLL
    for (size_t c = 0; c < Count; ++c) {
      R left;
      load(left, columns[c] + top);
      straight[c] += left * right;
      if constexpr (Complex<T>) turned[c] += left * right_turned;
    }
  };
  size_t top = 0;
  for (; top + lanes <= height; top += lanes) {
    add_terms(top, [](R& to, const double* from) NONZERO_INLINE_LAMBDA { load_pack(to, from); });
  }
  if (top < height) {
    add_terms(top, [&](R& to, const double* from)
                       NONZERO_INLINE_LAMBDA { load_first(to, from, height - top); });
  }
  NONZERO_UNROLL
  for (size_t c = 0; c < Count; ++c) {
    T sum{};
    NONZERO_UNROLL
    for (size_t lane = 0; lane < lanes; lane += 2) {
      if constexpr (Complex<T>) {
        sum += T{straight[c][lane] - straight[c][lane + 1], turned[c][lane + 1] - turned[c][lane]};
      } else {
        sum += straight[c][lane] + straight[c][lane + 1];
      }
    }
    y[c] -= sum;
  }
}

}  // namespace nonzero::linalg::detail
