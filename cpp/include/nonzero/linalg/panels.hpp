// The product of dense panels, where Cholesky and the eigensolvers do most of their arithmetic.
// Eigen fixes its instruction set when it is compiled; this picks one at run time.
#pragma once

#include <array>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/simd.hpp"
#include "nonzero/linalg/field.hpp"

namespace nonzero::linalg {

/// A borrowed column-major matrix.
template <class T>
struct Panel {
  T* data;
  size_t stride;

  NONZERO_INLINE T& operator()(size_t i, size_t j) const { return data[j * stride + i]; }
  [[nodiscard]] Panel from(size_t i, size_t j) const { return {data + j * stride + i, stride}; }
};

/// C -= A B^H, over the first `cols` rows of B and `depth` columns of both.
template <Field T>
struct PanelUpdate {
  Panel<T> c;
  Panel<T> a;
  Panel<T> b;
  size_t cols;
  size_t depth;
  bool lower = false;  ///< cells above the diagonal need not be updated
  /// If not null, cell (i, j) of the product goes to (places[i], places[j]) of C. Ascending.
  const std::int32_t* places = nullptr;

  [[nodiscard]] NONZERO_INLINE size_t place(size_t i) const {
    return places == nullptr ? i : static_cast<size_t>(places[i]);
  }
};

namespace detail {

// Complex panels are packed as real ones of twice the height and depth: column a of A becomes
// a and i a, and value b of B becomes re b and -im b. So one real kernel serves both fields.

inline constexpr size_t tile_cols = 4;
inline constexpr size_t tile_packs = 3;
inline constexpr size_t packed_depth = 128;
inline constexpr size_t packed_cols = 112;

template <size_t Height, Field T>
NONZERO_INLINE void pack_left(T* to, Panel<T> a, size_t height, size_t depth) {
  for (size_t p = 0; p < depth; ++p, to += Height * parts<T>) {
    if (height == Height) {
      std::memcpy(static_cast<void*>(to), &a(0, p), Height * sizeof(T));
    } else {
      for (size_t i = 0; i < Height; ++i) to[i] = i < height ? a(i, p) : T{};
    }
    if constexpr (Complex<T>) {
      for (size_t i = 0; i < Height; ++i) to[Height + i] = {-to[i].imag(), to[i].real()};
    }
  }
}

template <Field T>
NONZERO_INLINE void pack_right(double* to, Panel<T> b, size_t cols, size_t depth) {
  for (size_t first = 0; first < cols; first += tile_cols) {
    for (size_t p = 0; p < depth; ++p, to += tile_cols * parts<T>) {
      for (size_t j = 0; j < tile_cols; ++j) {
        // The spare columns of the last tile are computed and never stored.
        const T value = b(std::min(first + j, cols - 1), p);
        to[j] = std::real(value);
        if constexpr (Complex<T>) to[tile_cols + j] = -value.imag();
      }
    }
  }
}

template <size_t Lanes>
NONZERO_INLINE void multiply_packed(double* tile, const double* a, const double* b, size_t depth) {
  using P = Pack<double, Lanes>;
  std::array<P, tile_packs * tile_cols> sums{};
  for (size_t p = 0; p < depth; ++p, a += tile_packs * Lanes, b += tile_cols) {
    std::array<P, tile_packs> left;
    for (size_t t = 0; t < tile_packs; ++t) load_pack(left[t], a + t * Lanes);
    for (size_t j = 0; j < tile_cols; ++j) {
      for (size_t t = 0; t < tile_packs; ++t) sums[j * tile_packs + t] += left[t] * b[j];
    }
  }
  for (size_t k = 0; k < sums.size(); ++k) store_pack(tile + k * Lanes, sums[k]);
}

template <class Cpu, Field T>
NONZERO_INLINE void subtract_packed(PanelUpdate<T> u, Range rows, Range cols, Range depth,
                                    double* right) {
  constexpr size_t lanes = pack_lanes<double, Cpu>;
  constexpr size_t tall = tile_packs * lanes / parts<T>;
  alignas(cache_line) std::array<double, tile_packs * lanes * packed_depth> left;
  alignas(cache_line) std::array<T, tall * tile_cols> tile;
  const size_t steps = depth.size() * parts<T>;
  pack_right(right, u.b.from(cols.begin, depth.begin), cols.size(), depth.size());
  for (size_t top = rows.begin; top < rows.end; top += tall) {
    const size_t height = std::min(tall, rows.end - top);
    const size_t end = u.lower ? std::min(cols.end, top + height) : cols.end;
    const bool contiguous = height == tall && u.place(top + tall - 1) - u.place(top) == tall - 1;
    pack_left<tall>(reinterpret_cast<T*>(left.data()), u.a.from(top, depth.begin), height,
                    depth.size());
    for (size_t first = cols.begin; first < end; first += tile_cols) {
      multiply_packed<lanes>(reinterpret_cast<double*>(tile.data()), left.data(),
                             right + (first - cols.begin) * steps, steps);
      for (size_t j = 0; j < std::min(tile_cols, end - first); ++j) {
        T* column = &u.c(0, u.place(first + j));
        if (contiguous) {
          column += u.place(top);
          for (size_t i = 0; i < tall; ++i) column[i] -= tile[j * tall + i];
        } else {
          for (size_t i = 0; i < height; ++i) column[u.place(top + i)] -= tile[j * tall + i];
        }
      }
    }
  }
}

template <Field T>
void subtract_unpacked(const PanelUpdate<T>& u, Range rows) {
  for (size_t j = 0; j < u.cols; ++j) {
    T* column = &u.c(0, u.place(j));
    for (size_t i = u.lower ? std::max(j, rows.begin) : rows.begin; i < rows.end; ++i) {
      T sum{};
      for (size_t p = 0; p < u.depth; ++p) sum = multiply_add(sum, u.a(i, p), conjugate(u.b(j, p)));
      column[u.place(i)] -= sum;
    }
  }
}

}  // namespace detail

/// Does the update for some rows of A, on this thread. `scratch` may be kept between calls.
template <Field T>
void subtract_product(const PanelUpdate<T>& u, Range rows, Buffer<double>& scratch) {
  using namespace detail;
  constexpr bool has_packs = NONZERO_GNU_EXTENSIONS;
  if (!has_packs || rows.size() * u.cols * u.depth < 128) return subtract_unpacked(u, rows);
  if constexpr (has_packs) {
    double* right = scratch.at_least(packed_cols * packed_depth);
    for (size_t p = 0; p < u.depth; p += packed_depth / parts<T>) {
      const Range depth{p, std::min(u.depth, p + packed_depth / parts<T>)};
      for (size_t j = 0; j < u.cols; j += packed_cols) {
        const Range cols{j, std::min(u.cols, j + packed_cols)};
        with_simd([=]<class Cpu>(Cpu)
                      NONZERO_INLINE_LAMBDA { subtract_packed<Cpu>(u, rows, cols, depth, right); });
      }
    }
  }
}

}  // namespace nonzero::linalg
