// The product of dense panels (GEMM, and SYRK or HERK for a lower triangle), where factorisations
// and eigensolvers do most of their arithmetic. It is blocked and packed as in Goto's method.
#pragma once

#include <atomic>
#include <vector>

#include "nonzero/core/parallel.hpp"
#include "nonzero/linalg/blas/registers.hpp"
#include "nonzero/linalg/panels.hpp"

namespace nonzero::linalg {

/// A block diagonal matrix, with blocks of order 1 and 2. It is borrowed.
template <Field T>
struct BlockDiagonal {
  const T* diagonal = nullptr;  ///< null for the identity
  /// Cell (p + 1, p), also for p = -1, or null if all are zero. The cell that faces it is the same
  /// or, if Hermitian, its conjugate.
  const T* below = nullptr;

  [[nodiscard]] BlockDiagonal from(size_t p) const {
    return {diagonal != nullptr ? diagonal + p : nullptr, below != nullptr ? below + p : nullptr};
  }

  /// Cell (i, p) of B D.
  [[nodiscard]] NONZERO_INLINE T applied(Panel<T> b, size_t i, size_t p, bool hermitian) const {
    const T* cell = &b(i, p);
    const T straight = multiply(*cell, diagonal[p]);
    if (below == nullptr) return straight;
    const size_t to_previous = b.stride - b.taper * p;
    if (!is_zero(below[p])) return multiply_add(straight, cell[to_previous - b.taper], below[p]);
    const T above = conjugate_if(hermitian, *(below + p - 1));
    return is_zero(above) ? straight : multiply_add(straight, *(cell - to_previous), above);
  }
};

/// C -= A (B D)^T, where C is rows x cols, A is rows x depth and B is cols x depth.
template <Field T>
struct Product {
  Panel<T> c;
  Panel<T> a;
  Panel<T> b;
  size_t rows;
  size_t cols;
  size_t depth;
  bool lower = false;      ///< cells above the diagonal of C are left alone, and need not exist
  bool conjugate = false;  ///< (B D)^H takes the place of (B D)^T, and D is Hermitian
  BlockDiagonal<T> d{};
};

/// Scratch memory for one product at a time. Keeping it saves allocating for the next.
struct PackingSpace {
  Buffer<double> shared;
  std::vector<Buffer<double>> of_lane;
};

namespace detail {

// Complex panels are packed as real ones of twice the height and depth: column a of A becomes
// a and i a, and value b of B becomes re b and im b. So one real kernel serves both fields.

/// In doubles. A tile's share of B then fits the first cache, and a block of A the second.
inline constexpr size_t packed_depth = 256;
inline constexpr size_t packed_tiles = 8;
inline constexpr size_t packed_cols = 1536;

/// Writes, for each tile of rows, its columns one after another. Spare rows are zero.
template <class Cpu, Field T>
NONZERO_INLINE void pack_left(double* to, Panel<T> a, size_t rows, size_t depth) {
  using Size = Tile<Cpu>;
  const size_t height = rows * parts<T>;
  for (size_t top = 0; top < height; top += Size::rows) {
    Panel<T> source = a;
    const size_t count = height - top;
    for (size_t p = 0; p < depth; ++p, source.advance(), to += Size::rows * parts<T>) {
      const double* from = doubles_at(source.data) + top;
      prefetch_lines<Size::rows / 8>(from, Size::rows);
      NONZERO_UNROLL
      for (size_t first = 0; first < Size::rows; first += Size::lanes) {
        Register<Cpu> values{};
        if (first + Size::lanes <= count) {
          load_pack(values, from + first);
        } else if (first < count) {
          load_first(values, from + first, count - first);
        }
        store_pack(to + first, values);
        if constexpr (Complex<T>) {
          Register<Cpu> turned{};
          add_times_i(turned, values);
          store_pack(to + Size::rows + first, turned);
        }
      }
    }
  }
}

/// The same for the rows of B D, which are the columns of the tiles.
template <class Cpu, Field T>
NONZERO_INLINE void pack_right(double* to, Panel<T> b, BlockDiagonal<T> d, size_t cols,
                               size_t depth, bool conjugate) {
  using Size = Tile<Cpu>;
  for (size_t left = 0; left < cols; left += Size::cols) {
    Panel<T> source = b.from(left, 0);
    const size_t count = std::min(cols - left, Size::cols);
    for (size_t p = 0; p < depth; ++p, source.advance(), to += Size::cols * parts<T>) {
      prefetch(source.data, 2 * Size::cols);
      if constexpr (!Complex<T>) {
        if (d.below == nullptr || (d.below[p] == 0 && *(d.below + p - 1) == 0)) {
          for (size_t first = 0; first < Size::cols; first += Size::lanes) {
            Register<Cpu> values{};
            if (first < count) load_first(values, source.data + first, count - first);
            store_pack(to + first, values * (d.diagonal != nullptr ? d.diagonal[p] : 1));
          }
          continue;
        }
      }
      std::fill_n(to, Size::cols * parts<T>, 0);
      for (size_t j = 0; j < count; ++j) {
        const T value =
            d.diagonal != nullptr ? d.from(p).applied(source, j, 0, conjugate) : source.data[j];
        to[j] = std::real(value);
        if constexpr (Complex<T>) to[Size::cols + j] = conjugate ? -value.imag() : value.imag();
      }
    }
  }
}

template <Field T>
NONZERO_NOINLINE void pack_rows(double* to, Panel<T> b, BlockDiagonal<T> d, size_t cols,
                                size_t depth, bool conjugate) {
  with_widest_simd([=]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
    pack_right<Cpu>(to, b, d, cols, depth, conjugate);
  });
}

/// That of the vector path in use, in doubles.
inline Shape tile_shape() {
  return with_widest_simd(
      []<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA { return Shape{Tile<Cpu>::rows, Tile<Cpu>::cols}; });
}

template <Field T>
Panel<double> in_doubles(Panel<T> a) {
  return {doubles_at(a.data), a.stride * parts<T>, a.taper * parts<T>};
}

/// Where a tile of the product goes, in doubles.
struct TileTarget {
  Panel<double> c;
  size_t rows;
  size_t cols;
  /// Column j of the tile starts at row `diagonal + j * slope`, if that is positive.
  std::int64_t diagonal;
  std::int64_t slope;
};

template <class Cpu, size_t Registers>
NONZERO_INLINE void subtract_tile(TileTarget to, const double* a, const double* b, size_t depth) {
  using Size = Tile<Cpu>;
  std::array<std::array<Register<Cpu>, Registers>, Size::cols> sums{};
  Panel<double> ahead = to.c;
  for (size_t j = 0; j < to.cols; ++j, ahead.advance()) {
    prefetch_lines<Registers * Size::lanes / 8 + 1>(ahead.data, 0);
  }
  for (size_t p = 0; p < depth; ++p, a += Size::rows, b += Size::cols) {
    std::array<Register<Cpu>, Registers> left;
    NONZERO_UNROLL
    for (size_t r = 0; r < Registers; ++r) load_pack(left[r], a + r * Size::lanes);
    NONZERO_UNROLL
    for (size_t j = 0; j < Size::cols; ++j) {
      NONZERO_UNROLL
      for (size_t r = 0; r < Registers; ++r) sums[j][r] += left[r] * b[j];
      load_only_after(b, sums[j]);
    }
  }
  const auto start_of = [&](size_t j) NONZERO_INLINE_LAMBDA {
    return to.diagonal + static_cast<std::int64_t>(j) * to.slope;
  };
  if (to.rows >= Registers * Size::lanes && to.cols == Size::cols && start_of(to.cols - 1) <= 0) {
    NONZERO_UNROLL
    for (size_t j = 0; j < Size::cols; ++j, to.c.advance()) {
      NONZERO_UNROLL
      for (size_t r = 0; r < Registers; ++r) {
        subtract_register(to.c.data + r * Size::lanes, sums[j][r]);
      }
    }
    return;
  }
  std::array<Register<Cpu>, Registers * Size::cols> edge;
  NONZERO_UNROLL
  for (size_t k = 0; k < edge.size(); ++k) edge[k] = sums[k / Registers][k % Registers];
  for (size_t j = 0; j < to.cols; ++j, to.c.advance()) {
    for (size_t r = 0; r < Registers; ++r) {
      const size_t top = r * Size::lanes;
      const auto first = std::max<std::int64_t>(start_of(j) - static_cast<std::int64_t>(top), 0);
      subtract_lanes(to.c.data + top, edge[j * Registers + r], first, to.rows - top);
    }
  }
}

/// All the tiles of a packed block.
NONZERO_NOINLINE inline void subtract_packed(TileTarget block, const double* a, const double* b,
                                             size_t depth) {
  with_widest_simd([=]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
    using Size = Tile<Cpu>;
    for (size_t left = 0; left < block.cols; left += Size::cols) {
      const std::int64_t diagonal = block.diagonal + static_cast<std::int64_t>(left) * block.slope;
      // Whole registers above the diagonal are skipped.
      size_t top = static_cast<size_t>(std::max<std::int64_t>(diagonal, 0));
      for (top -= top % Size::lanes; top < block.rows; top += Size::rows - top % Size::rows) {
        const size_t skipped = top % Size::rows;
        const TileTarget to{block.c.from(top, left),
                            std::min(Size::rows - skipped, block.rows - top),
                            std::min(Size::cols, block.cols - left),
                            diagonal - static_cast<std::int64_t>(top), block.slope};
        const double* rows = a + (top - skipped) * depth + skipped;
        if (to.rows > 2 * Size::lanes) {
          subtract_tile<Cpu, 3>(to, rows, b + left * depth, depth);
        } else if (to.rows > Size::lanes) {
          subtract_tile<Cpu, 2>(to, rows, b + left * depth, depth);
        } else {
          subtract_tile<Cpu, 1>(to, rows, b + left * depth, depth);
        }
      }
    }
  });
}

/// One slice of the depth, for some columns of C. B is packed once, for all lanes.
template <Field T>
void subtract_slice(const Product<T>& p, Shape tile, PackingSpace& space) {
  const size_t steps = p.depth * parts<T>;
  const size_t lanes = lanes_for(p.rows * p.cols * steps * parts<T> / (p.lower ? 128 : 64));
  const size_t col_tiles = divide_up(p.cols, tile.cols);
  double* right = space.shared.at_least(col_tiles * tile.cols * steps);
  for_each_lane(lanes, [&](size_t lane) {
    const Range own = even_share(col_tiles, lane, lanes);
    const size_t first = std::min(own.begin * tile.cols, p.cols);
    const size_t count = std::min(own.end * tile.cols, p.cols) - first;
    pack_rows(right + first * steps, p.b.from(first, 0), p.d, count, p.depth, p.conjugate);
  });

  const size_t row_tiles = divide_up(p.rows * parts<T>, tile.rows);
  const size_t tiles = std::min(packed_tiles, divide_up(row_tiles, lanes == 1 ? 1 : 4 * lanes));
  const size_t height = tiles * tile.rows / parts<T>;
  const size_t blocks = divide_up(p.rows, height);
  if (space.of_lane.size() < lanes) space.of_lane.resize(lanes);
  std::atomic<size_t> taken = 0;
  for_each_lane(lanes, [&](size_t lane) {
    double* left = space.of_lane[lane].at_least(tiles * tile.rows * steps);
    for (size_t number = 0; (number = taken++) < blocks;) {
      if (blocks > 1) throw_if_cancelled();
      // From the bottom, where the rows of a triangle are longest.
      const size_t top = (blocks - 1 - number) * height;
      const size_t rows = std::min(height, p.rows - top);
      with_widest_simd([&]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
        pack_left<Cpu>(left, p.a.from(top, 0), rows, p.depth);
      });
      subtract_packed({in_doubles(p.c.from(top, 0)), rows * parts<T>,
                       p.lower ? std::min(p.cols, top + rows) : p.cols,
                       -static_cast<std::int64_t>(top * parts<T>),
                       static_cast<std::int64_t>(p.lower ? parts<T> : 0)},
                      left, right, steps);
    }
  });
}

}  // namespace detail

/// Does the product, on several threads if it is large. Their number does not affect the result.
template <Field T>
NONZERO_NOINLINE void subtract_product(const Product<T>& p, PackingSpace& space) {
  using namespace detail;
  if (p.rows == 0 || p.depth == 0) return;
  const Shape tile = tile_shape();
  const size_t slices = divide_up(p.depth * parts<T>, packed_depth);
  for (size_t left = 0; left < p.cols; left += packed_cols) {
    const size_t top = p.lower ? left : 0;
    for (size_t slice = 0; slice < slices; ++slice) {
      const Range depth = slices == 1 ? Range{0, p.depth} : even_share(p.depth, slice, slices);
      subtract_slice<T>(
          {p.c.from(top, left), p.a.from(top, depth.begin), p.b.from(left, depth.begin),
           p.rows - top, std::min(packed_cols, p.cols - left), depth.size(), p.lower, p.conjugate,
           p.d.from(depth.begin)},
          tile, space);
    }
  }
}

}  // namespace nonzero::linalg
