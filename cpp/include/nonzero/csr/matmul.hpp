// Sparse times sparse, row by row (Gustavson): one pass counts each row's columns, one fills them.
#pragma once

#include <atomic>
#include <utility>

#include "nonzero/core/locality.hpp"
#include "nonzero/core/sorter.hpp"
#include "nonzero/csr/canonical.hpp"
#include "nonzero/csr/column_maps.hpp"
#include "nonzero/storage/build_csr.hpp"

namespace nonzero {

namespace detail {

/// The multiplications in A B: exact for a small A, and else judged from evenly spaced entries.
template <Index I>
NONZERO_NOINLINE size_t estimate_multiplications(CsrPattern<I> a, CsrPattern<I> b) {
  const size_t step = (a.nnz() / 2048) | 1U;
  size_t sampled = 0;
  for (size_t k = 0; k < a.nnz(); k += step) sampled += b.row(a.column(k)).size();
  return saturating_product(sampled, step);
}

/// A lower bound on the entries of A B: each row is as long as the longest row of B that it takes
/// in. O(entries of A), so a product that cannot fit is refused before any real work.
template <Index I>
NONZERO_NOINLINE size_t least_product_entries(CsrPattern<I> a, CsrPattern<I> b) {
  const auto count = [a, b](Range rows) {
    size_t least = 0;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      size_t longest = 0;
      for (size_t k = row.begin; k < row.end; ++k) {
        longest = std::max(longest, b.row(a.column(k)).size());
      }
      least += std::min(longest, b.cols());
    }
    return least;
  };
  return count_chunks(a.partition(), count).back();
}

/// Where the row of B starts that a slightly later entry of A takes in, to prefetch it by.
template <Index I>
NONZERO_INLINE size_t upcoming_terms(CsrPattern<I> a, size_t k, CsrPattern<I> b) {
  constexpr size_t ahead = 6;
  prefetch(b.indptr().data(), a.column_hint(k + 2 * ahead));
  return static_cast<size_t>(b.indptr()[std::min(a.column_hint(k + ahead), b.rows())]);
}

template <Scalar T>
NONZERO_NOINLINE bool has_zero(std::span<const T> values) {
  return with_simd<Real<T>>([values](auto) NONZERO_INLINE_LAMBDA {
    size_t zeros = 0;
    for (const T value : values) zeros += is_zero(value) ? 1 : 0;
    return zeros != 0;
  });
}

/// The number of positions that rows of A B reach.
template <Index I, class Map>
NONZERO_NOINLINE size_t count_product_rows(CsrPattern<I> a, CsrPattern<I> b, Range rows,
                                           bool scattered, Map& map) {
  size_t count = 0;
  for (size_t i = rows.begin; i < rows.end; ++i) {
    const Range row = a.row(i);
    const auto stamp = static_cast<I>(i);
    auto seen_in = map.begin_row(a, row, b);
    for (size_t k = row.begin; k < row.end; ++k) {
      if (scattered) prefetch_lines<2>(b.indices().data(), upcoming_terms(a, k, b));
      const Range terms = b.row(a.column(k));
      for (size_t t = terms.begin; t < terms.end; ++t) {
        count += std::exchange(seen_in.slot(b.column(t)), stamp) != stamp;
      }
    }
  }
  return count;
}

/// Writes rows of A B, summing straight into the result.
template <Index I, Scalar T, class Map>
NONZERO_NOINLINE void fill_product_rows(CsrView<I, T> a, CsrView<I, T> b, Range rows,
                                        bool scattered, Map& map, RowWriter<I, T>& writer) {
  RowWriter<I, T> out = writer;
  for (size_t i = rows.begin; i < rows.end; ++i) {
    const Range row = a.row(i);
    const size_t first = out.position();
    auto place_of = map.begin_row(a, row, b);
    for (size_t k = row.begin; k < row.end; ++k) {
      if (scattered) {
        const size_t upcoming = upcoming_terms<I>(a, k, b);
        prefetch_lines<2>(b.indices().data(), upcoming);
        prefetch_lines<3>(b.data().data(), upcoming);
      }
      const T factor = a.value(k);
      const Range terms = b.row(a.column(k));
      for (size_t t = terms.begin; t < terms.end; ++t) {
        const size_t column = b.column(t);
        const T term = multiply(factor, b.value(t));
        I& slot = place_of.slot(column);
        // A place left by another row lies outside this one, so the map needs no clearing.
        const auto place = static_cast<size_t>(slot);
        if (Range{first, out.position()}.contains(place)) {
          out.data()[place] = add(out.data()[place], term);
        } else {
          slot = static_cast<I>(out.position());
          out.push(column, term);
        }
      }
    }
    out.end_row(i);
  }
  writer = out;
}

template <class Map, Index I, Scalar T>
Csr<I, T> matmul_with(CsrView<I, T> a, CsrView<I, T> b, const Partition& rows, bool sorted,
                      Allocator& allocator) {
  struct Workspace {
    Map map;
    EntrySorter<I, T> sorter;
    bool filling = false;
  };
  PerLane<Workspace> workspaces(rows);
  std::atomic<bool> has_zeros = false;
  constexpr size_t cached_entries = size_t{1} << 16U;
  const bool scattered = b.nnz() > cached_entries && is_scattered(a.indices());
  const auto count = [&](Chunk chunk) {
    return count_product_rows<I>(a, b, chunk, scattered, workspaces[chunk].map);
  };
  const auto fill = [&](Chunk chunk, RowWriter<I, T>& out) {
    Workspace& workspace = workspaces[chunk];
    if (!std::exchange(workspace.filling, true)) workspace.map.clear();
    const size_t first = out.position();
    fill_product_rows(a, b, chunk, scattered, workspace.map, out);
    // The chunk is still in the cache.
    if (has_zero<T>({out.data() + first, out.position() - first})) has_zeros = true;
    for (size_t i = chunk.begin, begin = first; sorted && i < chunk.end; ++i) {
      const size_t end = out.end_of_row(i);
      workspace.sorter.sort({out.indices() + begin, end - begin}, out.data() + begin, true);
      begin = end;
    }
  };
  Csr<I, T> product = build_rows<I, T>({a.rows(), b.cols()}, rows, allocator, count, fill);
  return has_zeros ? eliminate_zeros(product.view(), allocator) : std::move(product);
}

}  // namespace detail

/// A B, without duplicates or zeros; canonical if `sorted`. The operands may be in any order.
/// O(rows of A + multiplications). The workspace follows the stored entries, never the width, and
/// the result does not depend on the thread count.
template <Index I, Scalar T>
Csr<I, T> matmul(CsrView<I, T> a, CsrView<I, T> b, bool sorted = true,
                 Allocator& allocator = heap()) {
  require_chained(a.shape(), b.shape());
  require_fits<I>(std::max(a.rows(), b.cols()));
  const size_t multiplications = detail::estimate_multiplications<I>(a, b);
  if (multiplications > memory_limit() / 256) {
    require_memory(detail::least_product_entries<I>(a, b), sizeof(I) + sizeof(T));
  }
  const Partition rows = a.partition(2 + multiplications / (a.nnz() + a.rows() + 1) * 3);
  constexpr size_t always_direct = 4096;
  if (b.cols() <= always_direct + 8 * std::min(multiplications, a.nnz() + b.nnz())) {
    return detail::matmul_with<detail::DirectColumnMap<I>>(a, b, rows, sorted, allocator);
  }
  return detail::matmul_with<detail::HashedColumnMap<I>>(a, b, rows, sorted, allocator);
}

}  // namespace nonzero
