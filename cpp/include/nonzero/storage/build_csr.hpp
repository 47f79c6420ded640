// Count, allocate, fill: how kernels make a CSR result in parallel.
#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

#include "nonzero/core/simd.hpp"
#include "nonzero/core/streaming.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero {

/// Appends entries to one chunk's share of a result, and never writes past it.
template <Index I, Value T>
class RowWriter {
 public:
  RowWriter(Csr<I, T>& result, Range share)
      : indptr_(result.indptr.data()),
        indices_(result.indices.data()),
        data_(result.data.data()),
        next_(share.begin),
        end_(share.end) {}

  /// Takes room for `count` entries and returns the position of the first.
  NONZERO_INLINE size_t claim(size_t count) {
    if (count > room()) [[unlikely]] {
      fail_operand_changed();
    }
    next_ += count;
    return next_ - count;
  }

  NONZERO_INLINE void push(size_t column, T value) {
    const size_t k = claim(1);
    indices_[k] = static_cast<I>(column);
    data_[k] = value;
  }

  /// push() if `wanted`, without a branch on it.
  NONZERO_INLINE void push_if(bool wanted, size_t column, T value) {
    if (next_ != end_) [[likely]] {
      indices_[next_] = static_cast<I>(column);
      data_[next_] = value;
      next_ += wanted ? 1 : 0;
    } else if (wanted) {
      fail_operand_changed();
    }
  }

  NONZERO_INLINE void end_row(size_t i) { indptr_[i + 1] = static_cast<I>(next_); }

  /// For a row that this writer has ended.
  [[nodiscard]] size_t end_of_row(size_t i) const { return static_cast<size_t>(indptr_[i + 1]); }

  /// Where the next entry goes, in indices() and data().
  [[nodiscard]] NONZERO_INLINE size_t position() const { return next_; }
  [[nodiscard]] NONZERO_INLINE size_t room() const { return end_ - next_; }
  [[nodiscard]] NONZERO_INLINE I* indices() const { return indices_; }
  [[nodiscard]] NONZERO_INLINE T* data() const { return data_; }

 private:
  I* indptr_;
  I* indices_;
  T* data_;
  size_t next_;
  size_t end_;
};

/// Builds a CSR array from a partition of its rows. count(chunk) returns the number of entries in
/// the chunk's rows; fill(chunk, writer) writes exactly that many and ends each row.
/// Throws StructureError if the two disagree, as they can when an operand changes meanwhile.
template <Index I, Value T, class Fill>
Csr<I, T> build_rows(Shape shape, const Partition& rows, Allocator& allocator,
                     FunctionRef<size_t(Chunk)> count, const Fill& fill) {
  require_memory(shape.rows, sizeof(I));
  const std::vector<size_t> starts = count_chunks(rows, count);
  auto result = Csr<I, T>::allocate(shape, starts.back(), allocator);
  rows.for_each([&](Chunk chunk) {
    RowWriter<I, T> writer(result, {starts[chunk.number], starts[chunk.number + 1]});
    fill(chunk, writer);
    if (writer.room() != 0) fail_operand_changed();
  });
  return result;
}

/// The same in one pass over the operands, for when counting would cost as much as filling.
/// fill writes at most most(chunk) entries, into scratch memory from where they are packed.
template <Index I, Value T>
NONZERO_NOINLINE Csr<I, T> collect_rows(Shape shape, const Partition& rows, Allocator& allocator,
                                        FunctionRef<size_t(Chunk)> most,
                                        FunctionRef<void(Chunk, RowWriter<I, T>&)> fill) {
  const std::vector<size_t> rooms = count_chunks(rows, most);
  auto loose = Csr<I, T>::allocate(shape, rooms.back(), heap());
  const std::vector<size_t> starts = count_chunks(rows, [&](Chunk chunk) {
    RowWriter<I, T> writer(loose, {rooms[chunk.number], rooms[chunk.number + 1]});
    fill(chunk, writer);
    return writer.position() - rooms[chunk.number];
  });
  auto result = Csr<I, T>::allocate(shape, starts.back(), allocator);
  const bool streaming = outgrows_cache(starts.back() * sizeof(T));
  rows.for_each([&](Chunk chunk) {
    const size_t from = rooms[chunk.number];
    const size_t to = starts[chunk.number];
    const size_t count = starts[chunk.number + 1] - to;
    bulk_copy(loose.indices.data() + from, count, result.indices.data() + to, streaming);
    bulk_copy(loose.data.data() + from, count, result.data.data() + to, streaming);
    const auto gap = static_cast<I>(from - to);
    for (size_t i = chunk.begin; i < chunk.end; ++i)
      result.indptr[i + 1] = loose.indptr[i + 1] - gap;
  });
  return result;
}

/// Appends a run of a's entries, with `shift` added to their columns.
template <Index I, Value T>
NONZERO_INLINE void append_entries(RowWriter<I, T>& out, CsrView<I, T> a, Range entries,
                                   size_t shift = 0) {
  const size_t first = out.claim(entries.size());
  I* indices = out.indices() + first;
  T* data = out.data() + first;
  size_t k = 0;
  for (; k + 4 <= entries.size(); k += 4) {
    std::memcpy(data + k, a.data().data() + entries.begin + k, 4 * sizeof(T));
    for (size_t u = k; u < k + 4; ++u)
      indices[u] = static_cast<I>(a.column(entries.begin + u) + shift);
  }
  for (; k < entries.size(); ++k) {
    indices[k] = static_cast<I>(a.column(entries.begin + k) + shift);
    data[k] = a.value(entries.begin + k);
  }
}

namespace detail {

/// Copies columns that must be below `bound`, and adds `shift` to them. They are copied first and
/// checked where nobody else can change them, which lets both steps be vectorised.
template <Index I>
NONZERO_NOINLINE void copy_columns(std::span<const I> columns, size_t bound, size_t shift,
                                   I* indices) {
  using Unsigned = std::make_unsigned_t<I>;
  std::copy_n(columns.data(), columns.size(), indices);
  const auto largest =
      with_simd([indices, shift, count = columns.size()](auto) NONZERO_INLINE_LAMBDA {
        Unsigned most = 0;
        for (size_t k = 0; k < count; ++k) {
          most = std::max(most, static_cast<Unsigned>(indices[k]));
          indices[k] =
              static_cast<I>(static_cast<Unsigned>(indices[k]) + static_cast<Unsigned>(shift));
        }
        return static_cast<I>(most);
      });
  checked_index(largest, bound);
}

}  // namespace detail

/// Appends whole rows of a, as the rows from `first_row` on, with `shift` added to their columns.
template <Index I, Value T>
void append_rows(RowWriter<I, T>& out, CsrView<I, T> a, Range rows, size_t first_row,
                 size_t shift = 0) {
  const Range entries = a.entries_in(rows);
  const size_t first = out.position();
  Range row{0, entries.begin};
  for (size_t i = rows.begin; i < rows.end; ++i) {
    row = a.row_from(i, row.end);
    out.claim(row.size());
    out.end_row(first_row + i - rows.begin);
  }
  if (row.end != entries.end) fail_operand_changed();
  if (entries.empty()) return;
  bulk_copy(a.data().data() + entries.begin, entries.size(), out.data() + first,
            outgrows_cache(a.data().size_bytes()));
  detail::copy_columns(a.indices().subspan(entries.begin, entries.size()), a.cols(), shift,
                       out.indices() + first);
}

/// The entries for which keep(row, column, value) holds, in the same order.
template <Index I, Value T, class Keep>
Csr<I, T> filter_entries(CsrView<I, T> a, Allocator& allocator, Keep keep) {
  const auto count = [a, keep](Range rows) {
    size_t kept = 0;
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end; ++k) kept += keep(i, a.column(k), a.value(k)) ? 1 : 0;
    }
    return kept;
  };
  const auto fill = [a, keep](Range rows, RowWriter<I, T>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t column = a.column(k);
        const T value = a.value(k);
        out.push_if(keep(i, column, value), column, value);
      }
      out.end_row(i);
    }
  };
  return build_rows<I, T>(a.shape(), a.partition(), allocator, count, fill);
}

}  // namespace nonzero
