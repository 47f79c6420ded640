// Forward and backward substitution with the columns of one front, for one right-hand side or for
// a block of them.
#pragma once

#include "nonzero/linalg/blas/columns.hpp"
#include "nonzero/linalg/direct/factors.hpp"

namespace nonzero::linalg::detail {

/// Columns of L, or of U^T, and the row of X that belongs to each of their rows.
template <Field T>
struct FrontColumns {
  Panel<T> cells;
  const Node* rows;
  size_t height;
  size_t width;
};

/// x = L^-1 x. `part` has room for the height.
template <class Cpu, Field T>
NONZERO_INLINE void forward_vector(FrontColumns<T> f, T* x, T* part) {
  constexpr size_t together = 8;
  for (size_t i = 0; i < f.height; ++i) part[i] = x[f.rows[i]];
  for (size_t first = 0; first < f.width; first += together) {
    const size_t end = std::min(first + together, f.width);
    for (size_t i = first + 1; i < end; ++i) {
      Panel<T> row = f.cells.from(i, first);
      T rest = part[i];
      for (size_t j = first; j < i; ++j, row.advance()) rest -= multiply(*row.data, part[j]);
      part[i] = rest;
    }
    subtract_columns<Cpu>(part + end, f.cells.from(end, first), part + first, f.height - end,
                          end - first);
  }
  for (size_t i = 0; i < f.height; ++i) x[f.rows[i]] = part[i];
}

/// x = L^-T x.
template <class Cpu, Field T>
NONZERO_INLINE void backward_vector(FrontColumns<T> f, T* x, T* part) {
  constexpr size_t together = 4;
  for (size_t i = 0; i < f.height; ++i) part[i] = x[f.rows[i]];
  for (size_t end = f.width; end > 0;) {
    const size_t first = end - std::min(end, together);
    if (end - first == together) {
      subtract_dots<Cpu, together>(part + first, f.cells.from(end, first), part + end,
                                   f.height - end);
    } else {
      for (size_t j = first; j < end; ++j) {
        subtract_dots<Cpu, 1>(part + j, f.cells.from(end, j), part + end, f.height - end);
      }
    }
    for (size_t j = end; j-- > first;) {
      const T* column = f.cells.column(j);
      T rest = part[j];
      for (size_t i = end; --i > j;) rest -= multiply(column[i], part[i]);
      x[f.rows[j]] = part[j] = rest;
    }
    end = first;
  }
}

/// For Count rows of the block X from `target` on, subtracts the rows in `sources`, each times
/// a cell of the front: (target, source) or, if Transposed, (source, target).
template <class Cpu, size_t Count, bool Transposed, Field T>
NONZERO_INLINE void subtract_block_rows(FrontColumns<T> f, T* x, size_t target, Range sources) {
  using Size = Tile<Cpu>;
  constexpr size_t row_doubles = block_width<T> * parts<T>;
  const auto row_of = [&](size_t i)
                          NONZERO_INLINE_LAMBDA { return doubles_at(x) + f.rows[i] * row_doubles; };
  std::array<const T*, Count> columns{};
  for (size_t c = 0; Transposed && c < Count; ++c) columns[c] = f.cells.column(target + c);
  for (size_t left = 0; left < row_doubles; left += Size::rows) {
    std::array<std::array<WeightedSum<Register<Cpu>, T>, Size::registers>, Count> sums{};
    Panel<T> across = Transposed ? f.cells : f.cells.from(target, sources.begin);
    for (size_t p = sources.begin; p < sources.end; ++p) {
      std::array<Register<Cpu>, Size::registers> known;
      NONZERO_UNROLL
      for (size_t r = 0; r < Size::registers; ++r)
        load_pack(known[r], row_of(p) + left + r * Size::lanes);
      NONZERO_UNROLL
      for (size_t c = 0; c < Count; ++c) {
        const T weight = Transposed ? columns[c][p] : across.data[c];
        NONZERO_UNROLL
        for (size_t r = 0; r < Size::registers; ++r) sums[c][r].add(known[r], weight);
      }
      if constexpr (!Transposed) across.advance();
    }
    NONZERO_UNROLL
    for (size_t c = 0; c < Count; ++c) {
      NONZERO_UNROLL
      for (size_t r = 0; r < Size::registers; ++r) {
        subtract_register(row_of(target + c) + left + r * Size::lanes, sums[c][r].total());
      }
    }
  }
}

/// The same for a range of rows.
template <bool Transposed, Field T>
NONZERO_NOINLINE void subtract_block(const FrontColumns<T>& front, T* x, Range targets,
                                     Range sources) {
  if (sources.empty()) return;
  with_widest_simd([=, &front]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
    constexpr size_t together = 4 / parts<T>;
    const FrontColumns<T> f = front;
    size_t i = targets.begin;
    for (; i + together <= targets.end; i += together) {
      subtract_block_rows<Cpu, together, Transposed>(f, x, i, sources);
    }
    for (; i < targets.end; ++i) subtract_block_rows<Cpu, 1, Transposed>(f, x, i, sources);
  });
}

/// The rows that a pass over some columns reads again and again then stay in the first cache.
inline constexpr size_t block_depth = 32;

template <Field T>
void forward_block(const FrontColumns<T>& f, T* x) {
  for (size_t first = 0; first < f.width; first += block_depth) {
    const size_t end = std::min(first + block_depth, f.width);
    for (size_t top = first; top < end; top += 4) {
      const size_t bottom = std::min(top + 4, end);
      subtract_block<false>(f, x, {top, bottom}, {first, top});
      for (size_t i = top + 1; i < bottom; ++i) subtract_block<false>(f, x, {i, i + 1}, {top, i});
    }
    subtract_block<false>(f, x, {end, f.height}, {first, end});
  }
}

template <Field T>
void backward_block(const FrontColumns<T>& f, T* x) {
  for (size_t end = f.width, first = 0; end > 0; end = first) {
    first = end - std::min(end, block_depth);
    for (size_t top = end; top < f.height; top += 4 * block_depth) {
      subtract_block<true>(f, x, {first, end}, {top, std::min(top + 4 * block_depth, f.height)});
    }
    for (size_t bottom = end, top = 0; bottom > first; bottom = top) {
      top = bottom - std::min<size_t>(bottom - first, 4);
      subtract_block<true>(f, x, {top, bottom}, {bottom, end});
      for (size_t j = bottom - 1; j-- > top;)
        subtract_block<true>(f, x, {j, j + 1}, {j + 1, bottom});
    }
  }
}

}  // namespace nonzero::linalg::detail
