// Grouping a stream of entries by row: a stable, parallel counting sort.
#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <utility>

#include "nonzero/core/locality.hpp"
#include "nonzero/entries/sources.hpp"

namespace nonzero {

namespace detail {

/// Where each lane writes its next entry of each group, a group being 2^shift consecutive rows.
template <Index I>
class GroupCursors {
 public:
  /// Counts the entries, and lays the groups out in order, lower lanes first within each.
  template <class Entries>
  GroupCursors(const Entries& entries, const Partition& units, size_t shift, std::span<I> starts)
      : GroupCursors(
            entries.row_indices(), entries.shape().rows,
            [&](Range part) { return entries.entries_in(part); }, units, shift, starts) {}

  I* of(const Chunk& chunk) { return cursors_.data() + chunk.lane * stride_; }

 private:
  NONZERO_NOINLINE GroupCursors(std::span<const I> rows, size_t bound,
                                FunctionRef<Range(Range)> entries_in, const Partition& units,
                                size_t shift, std::span<I> starts)
      : groups_(starts.size() - 1),
        stride_(groups_ + cache_line),
        lanes_(units.lanes()),
        cursors_(lanes_ * stride_) {
    parallel_fill<I>(cursors_.span(), 0);
    std::atomic<size_t> counted = 0;
    units.for_each_in_order([&](Chunk chunk) {
      const Range part = entries_in(chunk);
      count_rows(rows.subspan(part.begin, part.size()), bound, shift, of(chunk));
      counted += part.size();
    });
    if (counted != rows.size()) fail_operand_changed();
    lay_out(starts);
  }

  NONZERO_NOINLINE static void count_rows(std::span<const I> rows, size_t bound, size_t shift,
                                          I* counts) {
    size_t k = 0;
    for (; k + 8 <= rows.size(); k += 8) {
      prefetch(rows.data(), k + 512);
      for (size_t u = 0; u < 8; ++u) ++counts[checked_index(rows[k + u], bound) >> shift];
    }
    for (; k < rows.size(); ++k) ++counts[checked_index(rows[k], bound) >> shift];
  }

  NONZERO_NOINLINE void lay_out(std::span<I> starts) {
    const Partition groups(groups_, lanes_);
    const auto firsts = count_chunks(groups, [this](Range part) {
      I total = 0;
      for (size_t lane = 0; lane < lanes_; ++lane) {
        const I* counts = cursors_.data() + lane * stride_;
        for (size_t group = part.begin; group < part.end; ++group) total += counts[group];
      }
      return static_cast<size_t>(total);
    });
    groups.for_each([&](Chunk part) {
      auto next = static_cast<I>(firsts[part.number]);
      for (size_t group = part.begin; group < part.end; ++group) {
        starts[group] = next;
        for (size_t lane = 0; lane < lanes_; ++lane) {
          next += std::exchange(cursors_[lane * stride_ + group], next);
        }
      }
    });
    starts[groups_] = static_cast<I>(firsts.back());
  }

  size_t groups_;
  size_t stride_;
  size_t lanes_;
  Buffer<I> cursors_;
};

/// Takes the next place of a cursor. It passes the end only if the rows changed since the count.
template <Index I>
NONZERO_INLINE size_t take_place(I& cursor, size_t nnz) {
  const auto place = static_cast<size_t>(cursor);
  if (place >= nnz) [[unlikely]] {
    fail_operand_changed();
  }
  cursor = static_cast<I>(place + 1);
  return place;
}

/// One pass, straight to each entry's place. Best when those places stay in the cache.
template <class Entries, Index I, Value T>
void compress_directly(const Entries& entries, Csr<I, T>& result, bool in_parallel) {
  const size_t nnz = entries.nnz();
  const Partition units = entries.partition(2, in_parallel ? 1 + nnz / (result.shape.rows + 1) : 1);
  GroupCursors<I> cursors(entries, units, 0, result.indptr.span());
  units.for_each_in_order([&](Chunk chunk) {
    entries.for_each(chunk, [nnz, next = cursors.of(chunk), indices = result.indices.data(),
                             data = result.data.data()](size_t row, size_t column, T value)
                                NONZERO_INLINE_LAMBDA {
                                  const size_t place = take_place(next[row], nnz);
                                  indices[place] = static_cast<I>(column);
                                  data[place] = value;
                                });
  });
}

/// Sorts the entries of one group of rows into place, through scratch memory that stays cached.
template <Index I, Value T>
class GroupSorter {
 public:
  NONZERO_NOINLINE void sort(Csr<I, T>& result, Range rows, Range entries,
                             const std::uint16_t* all_local_rows) {
    // Masked, because a slot stays unwritten if the operand changed between the passes.
    const size_t mask = std::bit_ceil(rows.size()) - 1;
    const size_t count = entries.size();
    const std::uint16_t* local_rows = all_local_rows + entries.begin;
    I* next = next_.at_least(mask + 1);
    std::fill_n(next, mask + 1, 0);
    for (size_t k = 0; k < count; ++k) ++next[local_rows[k] & mask];
    auto start = static_cast<I>(entries.begin);
    for (size_t row = 0; row <= mask; ++row) start += std::exchange(next[row], start);
    std::copy_n(next, rows.size(), result.indptr.data() + rows.begin);

    I* indices = result.indices.data();
    T* data = result.data.data();
    I* old_indices = indices_.at_least(count);
    T* old_data = data_.at_least(count);
    std::copy_n(indices + entries.begin, count, old_indices);
    std::copy_n(data + entries.begin, count, old_data);
    for (size_t k = 0; k < count; ++k) {
      const I place = next[local_rows[k] & mask]++;
      indices[place] = old_indices[k];
      data[place] = old_data[k];
    }
  }

 private:
  Buffer<I> next_;
  Buffer<I> indices_;
  Buffer<T> data_;
};

/// Sorts each group of 2^shift rows, whose entries lie together from its start on.
template <Index I, Value T>
NONZERO_NOINLINE void sort_groups(Csr<I, T>& result, std::span<const I> starts, size_t shift,
                                  const std::uint16_t* local_rows) {
  const auto start = [&](size_t group) { return static_cast<size_t>(starts[group]); };
  const Partition by_size(
      starts.size() - 1, [&](size_t group) { return start(group) + (group << shift); }, 2);
  PerLane<GroupSorter<I, T>> sorters(by_size);
  by_size.for_each([&](Chunk chunk) {
    for (size_t group = chunk.begin; group < chunk.end; ++group) {
      sorters[chunk].sort(result,
                          {group << shift, std::min(result.shape.rows, (group + 1) << shift)},
                          {start(group), start(group + 1)}, local_rows);
    }
  });
}

/// Two passes: into a hundred or so groups of rows, and then within each group. Neither misses the
/// cache on every entry, as writing straight to scattered places does.
template <class Entries, Index I, Value T>
void compress_by_groups(const Entries& entries, Csr<I, T>& result) {
  const size_t nnz = entries.nnz();
  // As few groups as leave each small enough for the second-level cache.
  const size_t group_bits = std::clamp<size_t>(std::bit_width(nnz >> 16U), 5, 11);
  const size_t rows = result.shape.rows;
  const size_t shift = std::min<size_t>(16, std::bit_width(rows >> group_bits));
  const size_t groups = divide_up(rows, size_t{1} << shift);
  const Partition units = entries.partition(2, ThreadPool::max_threads);
  Buffer<I> starts(groups + 1);
  Buffer<std::uint16_t> local_rows(nnz);
  GroupCursors<I> cursors(entries, units, shift, starts.span());
  units.for_each_in_order([&](Chunk chunk) {
    entries.for_each(chunk, [nnz, shift, next = cursors.of(chunk), locals = local_rows.data(),
                             indices = result.indices.data(), data = result.data.data()](
                                size_t row, size_t column, T value) NONZERO_INLINE_LAMBDA {
      const size_t place = take_place(next[row >> shift], nnz);
      prefetch(data, place + cache_line / sizeof(T));
      prefetch(indices, place + cache_line / sizeof(I));
      prefetch(locals, place + cache_line / 2);
      locals[place] = static_cast<std::uint16_t>(row);
      indices[place] = static_cast<I>(column);
      data[place] = value;
    });
  });
  sort_groups(result, starts.view(), shift, local_rows.data());
}

}  // namespace detail

/// The entries as CSR, each row in the order of the stream. Duplicates stay.
/// O(rows + stored entries), and the result does not depend on the thread count.
template <class Entries, Index I = typename Entries::IndexType,
          Value T = typename Entries::ValueType>
Csr<I, T> compress(const Entries& entries, Allocator& allocator = heap()) {
  constexpr size_t cached_entries = size_t{1} << 17U;
  auto result = Csr<I, T>::allocate(entries.shape(), entries.nnz(), allocator);
  const bool mostly_empty = result.shape.rows > 4 * entries.nnz() + cached_entries;
  const bool scattered = entries.nnz() >= work_per_lane && is_scattered(entries.row_indices());
  if (!mostly_empty && (entries.nnz() <= cached_entries || !scattered)) {
    // Lanes that write to scattered places would keep taking cache lines from each other.
    detail::compress_directly(entries, result, !scattered);
  } else {
    detail::compress_by_groups(entries, result);
  }
  return result;
}

}  // namespace nonzero
