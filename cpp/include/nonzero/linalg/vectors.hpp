// Dense vector arithmetic. Steps are fused by running all of them on one block of elements, while
// that is in the cache, before the next block. So a few vectorised loops serve every solver.
#pragma once

#include <array>
#include <vector>

#include "nonzero/core/parallel.hpp"
#include "nonzero/core/simd.hpp"
#include "nonzero/linalg/field.hpp"
#include "nonzero/values/random.hpp"

namespace nonzero::linalg {

template <Field T>
using Vector = Buffer<T>;

namespace detail {

/// sums[c] += x[c]^H y, over `count` elements.
template <size_t Count, class Cpu, Field T>
NONZERO_INLINE void add_dots(std::array<const T*, Count> x, const T* y, size_t count, T* sums) {
  constexpr size_t lanes = pack_lanes<double, Cpu>;
  constexpr size_t packs = std::max<size_t>(1, 4 / Count);
  size_t done = 0;
  if constexpr (lanes > 1) {
    using P = Pack<double, lanes>;
    constexpr size_t step = lanes / parts<T>;
    std::array<P, Count * packs> straight{};
    [[maybe_unused]] std::array<P, Count * packs> crossed{};
    for (; done + packs * step <= count; done += packs * step) {
      for (size_t p = 0; p < packs; ++p) {
        P right;
        load_pack(right, y + done + p * step);
        [[maybe_unused]] P swapped{};
        for (size_t lane = 0; lane < lanes; ++lane) swapped[lane] = right[lane ^ 1U];
        for (size_t c = 0; c < Count; ++c) {
          P left;
          load_pack(left, x[c] + done + p * step);
          straight[c * packs + p] += left * right;
          if constexpr (Complex<T>) crossed[c * packs + p] += left * swapped;
        }
      }
    }
    for (size_t k = 0; done > 0 && k < Count * packs; ++k) {
      for (size_t lane = 0; lane < lanes; lane += 2) {
        sums[k / packs] += straight[k][lane] + straight[k][lane + 1];
        if constexpr (Complex<T>) sums[k / packs] += T{0, crossed[k][lane] - crossed[k][lane + 1]};
      }
    }
  }
  for (; done < count; ++done) {
    for (size_t c = 0; c < Count; ++c) sums[c] += multiply(conjugate(x[c][done]), y[done]);
  }
}

template <size_t Count, Field T>
NONZERO_NOINLINE void dot_arrays(std::array<const T*, Count> x, const T* y, size_t count, T* sums) {
  with_widest_simd([=]<class Cpu>(Cpu)
                       NONZERO_INLINE_LAMBDA { add_dots<Count, Cpu>(x, y, count, sums); });
}

/// y = kept y + the sum of weights[c] x[c]. y is not read if `kept` is zero, and may be an x.
template <size_t Count, Field T>
NONZERO_NOINLINE void mix_arrays(T* y, T kept, std::array<const T*, Count> x,
                                 std::array<T, Count> weights, size_t count) {
  with_simd([=](auto) NONZERO_INLINE_LAMBDA {
    const auto plus_terms = [&](T sum, size_t k, size_t first) NONZERO_INLINE_LAMBDA {
      for (size_t c = first; c < Count; ++c) sum = multiply_add(sum, weights[c], x[c][k]);
      return sum;
    };
    if (is_zero(kept)) {
      for (size_t k = 0; k < count; ++k) y[k] = plus_terms(multiply(weights[0], x[0][k]), k, 1);
    } else {
      for (size_t k = 0; k < count; ++k) y[k] = plus_terms(multiply(kept, y[k]), k, 0);
    }
  });
}

}  // namespace detail

/// Arithmetic on one range of the elements of vectors.
template <Field T>
struct Block : Range {
  using V = Vector<T>;

  /// y = a x + b y. y is not read if b is zero.
  void mix(V& y, T a, const V& x, T b) const {
    detail::mix_arrays<1>(y.data() + begin, b, {x.data() + begin}, {a}, size());
  }

  /// y = a x + b z + c y.
  void mix(V& y, T a, const V& x, T b, const V& z, T c) const {
    detail::mix_arrays<2>(y.data() + begin, c, {x.data() + begin, z.data() + begin}, {a, b},
                          size());
  }

  void add(V& y, T a, const V& x) const { mix(y, a, x, 1); }
  void scale(V& y, T a) const { mix(y, a, y, 0); }

  /// y += weight times the sum of weights[c] columns[c].
  void add(V& y, T weight, std::span<const V> columns, const T* weights) const {
    size_t c = 0;
    for (; c + 4 <= columns.size(); c += 4) {
      std::array<T, 4> scaled;
      for (size_t k = 0; k < 4; ++k) scaled[k] = weight * weights[c + k];
      detail::mix_arrays<4>(y.data() + begin, T{1}, four(columns, c), scaled, size());
    }
    for (; c < columns.size(); ++c) add(y, weight * weights[c], columns[c]);
  }

  /// x^H y.
  [[nodiscard]] T dot(const V& x, const V& y) const {
    T sum{};
    detail::dot_arrays<1>({x.data() + begin}, y.data() + begin, size(), &sum);
    return sum;
  }

  /// sums[c] += columns[c]^H y.
  void dots(std::span<const V> columns, const V& y, T* sums) const {
    size_t c = 0;
    for (; c + 4 <= columns.size(); c += 4) {
      detail::dot_arrays<4>(four(columns, c), y.data() + begin, size(), sums + c);
    }
    for (; c < columns.size(); ++c) sums[c] += dot(columns[c], y);
  }

  [[nodiscard]] double squared_norm(const V& x) const {
    const auto flat = as_doubles(x.view().subspan(begin, size()));
    double sum = 0;
    detail::dot_arrays<1>({flat.data()}, flat.data(), flat.size(), &sum);
    return sum;
  }

 private:
  [[nodiscard]] std::array<const T*, 4> four(std::span<const V> columns, size_t c) const {
    return {columns[c].data() + begin, columns[c + 1].data() + begin, columns[c + 2].data() + begin,
            columns[c + 3].data() + begin};
  }
};

/// Runs body(block, totals) over [0, length) in parallel; it touches about `vectors` vectors, and
/// adds to `totals`. Those end up in `sums`, in an order that only the thread count affects.
template <Field T>
NONZERO_NOINLINE void sweep(size_t length, size_t vectors, std::span<T> sums,
                            FunctionRef<void(Block<T>, T*)> body) {
  constexpr size_t line = cache_line / sizeof(T);
  constexpr size_t block = 128 * line;
  const auto run = [&](Range lines, T* totals) {
    const size_t end = std::min(length, lines.end * line);
    for (size_t k = lines.begin * line; k < end; k += block) {
      body({{k, std::min(k + block, end)}}, totals);
    }
  };
  std::ranges::fill(sums, T{});
  const Partition partition(divide_up(length, line), 2 * vectors);
  if (partition.chunks() == 1) return run(partition.chunk(0), sums.data());
  const size_t stride = sums.size() + line;
  std::vector<T> totals(partition.chunks() * stride);
  partition.for_each([&](Chunk chunk) { run(chunk, &totals[chunk.number * stride]); });
  for (size_t first = 0; first < totals.size(); first += stride) {
    for (size_t k = 0; k < sums.size(); ++k) sums[k] += totals[first + k];
  }
}

/// Runs body(block) over [0, length). Returns the total of what that returns: nothing, a number or
/// an array of T.
template <Field T, class Body>
auto fused(size_t length, const Body& body) {
  constexpr size_t vectors = 4;
  using Result = std::invoke_result_t<Body, Block<T>>;
  if constexpr (std::is_void_v<Result>) {
    sweep<T>(length, vectors, {}, [&](Block<T> block, T*) { body(block); });
  } else if constexpr (Field<Result>) {
    T sum;
    sweep<T>(length, vectors, {&sum, 1}, [&](Block<T> block, T* total) { *total += body(block); });
    if constexpr (Complex<Result>) {
      return sum;
    } else {
      return std::real(sum);
    }
  } else {
    Result sums;
    sweep<T>(length, vectors, sums, [&](Block<T> block, T* totals) {
      for (const T term : body(block)) *totals++ += term;
    });
    return sums;
  }
}

template <Field T>
Vector<T> zeros(size_t length) {
  Vector<T> x(length);
  parallel_fill(x.span(), T{});
  return x;
}

template <Field T>
Vector<T> copy_of(const Vector<T>& x) {
  return parallel_copy(x.view());
}

template <Field T>
T dot(const Vector<T>& x, const Vector<T>& y) {
  return fused<T>(x.size(), [&](Block<T> block) { return block.dot(x, y); });
}

/// y = a x + b y.
template <Field T>
void mix(Vector<T>& y, std::type_identity_t<T> a, const Vector<T>& x, std::type_identity_t<T> b) {
  fused<T>(y.size(), [&](Block<T> block) { block.mix(y, a, x, b); });
}

template <Field T>
void scale(Vector<T>& x, std::type_identity_t<T> factor) {
  mix(x, factor, x, 0);
}

/// The 2-norm of x, given its sum of squares, which may have overflowed or underflowed.
template <Field T>
double norm_from(double squared, std::span<const T> x) {
  if ((squared > 1e-280 && squared < infinity) || std::isnan(squared)) return std::sqrt(squared);
  const double unit = unit_scale(largest_part(x));
  double sum = 0;
  for (const double part : as_doubles(x)) sum += (part * unit) * (part * unit);
  return std::sqrt(sum) / unit;
}

template <Field T>
double norm(const Vector<T>& x) {
  return norm_from(fused<T>(x.size(), [&](Block<T> block) { return block.squared_norm(x); }),
                   x.view());
}

/// Scales x to norm 1 unless it is zero, and returns the norm that it had.
template <Field T>
double normalize(Vector<T>& x) {
  const double length = norm(x);
  if (length < std::numeric_limits<double>::min()) return 0;
  scale(x, 1 / length);
  return length;
}

/// Column j of a row-major matrix.
template <Field T>
Vector<T> column_of(std::span<const T> cells, size_t columns, size_t j) {
  Vector<T> x(cells.size() / columns);
  for (size_t i = 0; i < x.size(); ++i) x[i] = cells[i * columns + j];
  return x;
}

template <Field T>
void set_column(std::span<T> cells, size_t columns, size_t j, const Vector<T>& x) {
  for (size_t i = 0; i < x.size(); ++i) cells[i * columns + j] = x[i];
}

/// The same seed gives the same vectors on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : bits_(seed, 0) {}

  template <Field T>
  Vector<T> unit_vector(size_t length) {
    Vector<T> x(length);
    for (double& part : as_doubles(x.span())) {
      part = static_cast<double>(static_cast<std::int64_t>(bits_[drawn_++])) * 0x1p-63;
    }
    normalize(x);
    return x;
  }

 private:
  RandomBits bits_;
  std::uint64_t drawn_ = 0;
};

}  // namespace nonzero::linalg
