// Products that add each entry's term into a scattered row of the result.
#pragma once

#include <array>

#include "nonzero/core/product.hpp"
#include "nonzero/core/simd.hpp"
#include "nonzero/core/window.hpp"
#include "nonzero/entries/sources.hpp"

namespace nonzero {

namespace detail {

/// The reach() of a source's units. Through this and a function for the inner loop, the steps
/// around that loop are compiled once for each value type, and not for each source.
using Reach = FunctionRef<Range(Range)>;

/// add_terms(units, y) adds the terms of some units into a vector.
template <Scalar T>
NONZERO_NOINLINE void scatter_in_lanes(const Partition& units, const DenseProduct<T>& p,
                                       Reach reach, FunctionRef<void(Range, T*)> add_terms) {
  const size_t rows = p.y.size();
  const size_t spare_lanes = units.lanes() - 1;
  Buffer<T> partial;
  if (spare_lanes > 0) partial = Buffer<T>(spare_lanes * rows);
  const auto vector_of = [&](size_t lane) {
    return lane == 0 ? p.y.data() : partial.data() + (lane - 1) * rows;
  };
  std::vector<Range> windows(units.lanes());

  units.for_each_in_order([&](Chunk chunk) {
    T* y = vector_of(chunk.lane);
    Range& window = windows[chunk.lane];
    widen(window, window.size() < rows ? reach(chunk) : window, [&](Range part) {
      if (chunk.lane == 0) p.start(part);
      if (chunk.lane != 0) std::fill_n(y + part.begin, part.size(), T{});
    });
    add_terms(chunk, y);
  });
  if (spare_lanes == 0 && windows[0].size() == rows) return;
  parallel_for(rows, 1 + spare_lanes, [&](Range part) {
    T* y = p.y.data();
    p.start(part.intersect({0, windows[0].begin}));
    p.start(part.intersect({windows[0].end, rows}));
    for (size_t lane = 1; lane < units.lanes(); ++lane) {
      const T* sums = vector_of(lane);
      for (auto [i, end] = part.intersect(windows[lane]); i < end; ++i) y[i] = add(y[i], sums[i]);
    }
  });
}

/// Lanes share the entries. All but the first sum into a vector of their own, added in at the end.
template <class Entries, Scalar T>
void scatter_vector(const Entries& entries, const DenseProduct<T>& p, Reach reach) {
  const Partition units = entries.partition(1, 1 + entries.nnz() / (2 * p.y.size() + 1));
  scatter_in_lanes<T>(units, p, reach, [&](Range part, T* y) {
    with_simd<Real<T>>([=](auto) NONZERO_INLINE_LAMBDA {
      entries.for_each(
          part,
          [y, conjugate = p.conjugate](size_t row, T factor, T value) NONZERO_INLINE_LAMBDA {
            y[row] = multiply_add(y[row], conjugate_if(conjugate, value), factor);
          },
          [p](size_t column) NONZERO_INLINE_LAMBDA { return p.scaled(p.x[column]); });
    });
  });
}

/// Terms waiting to be added. Gathering them first drops other lanes' rows without a branch, and
/// tells the adding loop which rows to prefetch.
template <Scalar T>
struct TermBatch {
  struct Term {
    size_t row;
    size_t column;
    T value;
  };
  static constexpr size_t capacity = 256;

  std::array<Term, capacity> terms;

  NONZERO_NOINLINE void add_to(const DenseProduct<T>& product, size_t count) const {
    with_simd<Real<T>>([this, p = product, count](auto) NONZERO_INLINE_LAMBDA {
      constexpr size_t ahead = 8;
      const size_t prefetched = std::min(p.columns, 4 * cache_line / sizeof(T));
      for (size_t k = 0; k < count; ++k) {
        const size_t upcoming = terms[std::min(k + ahead, count - 1)].row * p.columns;
        for (size_t c = 0; c < prefetched; c += cache_line / sizeof(T)) {
          prefetch(p.y.data(), upcoming + c);
        }
        const Term term = terms[k];
        add_scaled(p.y.data() + term.row * p.columns,
                   p.scaled(conjugate_if(p.conjugate, term.value)),
                   p.x.data() + term.column * p.columns, p.columns);
      }
    });
  }
};

/// add_terms(units, own) adds those terms of some units that fall into the rows `own`.
template <Scalar T>
NONZERO_NOINLINE void scatter_by_rows(const Partition& units, size_t rows, size_t lanes,
                                      const DenseProduct<T>& p, Reach reach,
                                      FunctionRef<void(Range, Range)> add_terms) {
  const auto start_rows = [&](Range part) {
    // In pieces, as a scattered matrix reaches all its rows at once.
    Partition(part.size(), p.columns, 1).for_each([&](Range piece) {
      p.start({(part.begin + piece.begin) * p.columns, (part.begin + piece.end) * p.columns});
    });
  };
  for_each_lane(lanes, [&](size_t lane) {
    const Range own = even_share(rows, lane, lanes);
    Range window;
    units.for_each([&](Range part) {
      const Range reached = own.intersect(reach(part));
      if (reached.empty() && !own.empty()) return;
      widen(window, reached, start_rows);
      add_terms(part, own);
    });
    widen(window, own, start_rows);
  });
}

/// Lanes share the rows of Y and each reads all the entries, which needs no second copy of Y.
template <class Entries, Scalar T>
void scatter_matrix(const Entries& entries, const DenseProduct<T>& p, Reach reach) {
  const size_t rows = entries.shape().rows;
  const size_t work_per_entry = 1 + p.columns / 4;
  const size_t lanes = std::min(lanes_for(saturating_product(entries.nnz() + rows, work_per_entry)),
                                1 + p.columns / 2);
  const Partition units = entries.partition(work_per_entry, 1);
  scatter_by_rows<T>(units, rows, lanes, p, reach, [&](Range part, Range own) {
    TermBatch<T> batch;
    size_t count = 0;
    entries.for_each(part, [&, own](size_t row, size_t column, T value) NONZERO_INLINE_LAMBDA {
      batch.terms[count] = {row, column, value};
      count += own.contains(row) ? 1 : 0;
      if (count == batch.capacity) batch.add_to(p, std::exchange(count, 0));
    });
    batch.add_to(p, count);
  });
}

}  // namespace detail

/// Y = alpha A X + beta Y for a stream of entries. O((rows + stored entries) * columns).
/// The rounding of a vector result depends on the thread count, and on nothing else.
template <class Entries, Scalar T>
void scatter_matvec(const Entries& entries, const DenseProduct<T>& p) {
  p.require_shape(entries.shape());
  const auto reach = [&](Range units) { return entries.reach(units); };
  if (p.columns == 1) {
    detail::scatter_vector(entries, p, reach);
  } else {
    detail::scatter_matrix(entries, p, reach);
  }
}

}  // namespace nonzero
