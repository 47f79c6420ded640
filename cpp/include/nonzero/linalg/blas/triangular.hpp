// Dividing a dense panel by a triangle (TRSM).
#pragma once

#include "nonzero/linalg/blas/product.hpp"

namespace nonzero::linalg {

/// X = X L^-T, where X is rows x order, and L is lower triangular with ones for its diagonal.
template <Field T>
struct Division {
  Panel<T> x;
  Panel<T> l;
  size_t rows;
  size_t order;
  bool conjugate = false;  ///< L^-H takes the place of L^-T
};

namespace detail {

/// The columns of one tile, once the earlier ones have been subtracted from them. Each is also
/// added to `packed`, as pack_left() would write it.
template <class Cpu, Field T>
NONZERO_INLINE void finish_columns(Panel<T> x, Panel<T> l, size_t height, size_t count,
                                   bool conjugate, double* packed) {
  using Size = Tile<Cpu>;
  for (size_t j = 0; j < count; ++j, x.advance()) {
    std::array<WeightedSum<Register<Cpu>, T>, Size::registers> sums{};
    Panel<T> row = l.from(j, 0);
    for (size_t p = 0; p < j; ++p, row.advance()) {
      NONZERO_UNROLL
      for (size_t r = 0; r < Size::registers; ++r) {
        Register<Cpu> known;
        load_pack(known, packed + p * parts<T> * Size::rows + r * Size::lanes);
        sums[r].add(known, conjugate_if(conjugate, *row.data));
      }
    }
    NONZERO_UNROLL
    for (size_t r = 0; r < Size::registers; ++r) {
      const size_t top = r * Size::lanes;
      Register<Cpu> values{};
      if (top < height) {
        load_first(values, doubles_at(x.data) + top, height - top);
        const Register<Cpu>& sum = sums[r].total();
        values -= sum;
        subtract_lanes(doubles_at(x.data) + top, sum, 0, height - top);
      }
      double* to = packed + j * parts<T> * Size::rows + top;
      store_pack(to, values);
      if constexpr (Complex<T>) {
        Register<Cpu> turned{};
        add_times_i(turned, values);
        store_pack(to + Size::rows, turned);
      }
    }
  }
}

/// For a triangle of up to packed_depth doubles. Rows of X do not depend on one another, so each
/// tile of them crosses the whole triangle while it is in the cache.
template <Field T>
void divide_by_block(const Division<T>& d, PackingSpace& space) {
  const Shape tile = tile_shape();
  // The strip of L that starts at row `first` has `first` columns left of its diagonal block.
  const auto strip_start = [&](size_t first) { return first * (first - tile.cols) / 2 * parts<T>; };
  double* right = space.shared.at_least(strip_start(d.order + 2 * tile.cols));
  for (size_t first = tile.cols; first < d.order; first += tile.cols) {
    pack_rows(right + strip_start(first), d.l.from(first, 0), {},
              std::min(tile.cols, d.order - first), first, d.conjugate);
  }
  const size_t height = d.rows * parts<T>;
  const Partition partition(divide_up(height, tile.rows),
                            tile.rows * d.order * d.order * parts<T> / 64);
  if (space.of_lane.size() < partition.lanes()) space.of_lane.resize(partition.lanes());
  partition.for_each([&](Chunk tiles) {
    double* left = space.of_lane[tiles.lane].at_least(tile.rows * d.order * parts<T>);
    for (size_t top = tiles.begin * tile.rows; top < tiles.end * tile.rows; top += tile.rows) {
      const size_t rows = std::min(tile.rows, height - top);
      for (size_t first = 0; first < d.order; first += tile.cols) {
        const size_t cols = std::min(tile.cols, d.order - first);
        const Panel<T> x = d.x.from(top / parts<T>, first);
        subtract_packed({in_doubles(x), rows, cols, 0, 0}, left, right + strip_start(first),
                        first * parts<T>);
        with_widest_simd([&]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
          finish_columns<Cpu>(x, d.l.from(first, first), rows, cols, d.conjugate,
                              left + first * parts<T> * tile.rows);
        });
      }
    }
  });
}

}  // namespace detail

/// Does the division, on several threads if it is large. Their number does not affect the result.
template <Field T>
NONZERO_NOINLINE void divide_by_triangle(const Division<T>& d, PackingSpace& space) {
  constexpr size_t block = detail::packed_depth / parts<T>;
  for (size_t first = 0; first < d.order; first += block) {
    const size_t end = std::min(first + block, d.order);
    const Panel<T> known = d.x.from(0, first);
    detail::divide_by_block<T>({known, d.l.from(first, first), d.rows, end - first, d.conjugate},
                               space);
    if (end == d.order) break;
    subtract_product<T>({d.x.from(0, end), known, d.l.from(end, first), d.rows, d.order - end,
                         end - first, false, d.conjugate},
                        space);
  }
}

}  // namespace nonzero::linalg
