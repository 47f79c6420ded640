// Compressed sparse rows: borrowed views that check what they load, and the owning result type.
// A CSC array is the CSR view of its transpose.
#pragma once

#include <algorithm>
#include <span>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/index.hpp"
#include "nonzero/core/parallel.hpp"

namespace nonzero {

[[noreturn]] NONZERO_COLD inline void fail_pointers(size_t line, Range found, size_t nnz) {
  fail<StructureError>("Expected indptr to rise from 0 to ", nnz, ", found ",
                       static_cast<std::int64_t>(found.begin), " followed by ",
                       static_cast<std::int64_t>(found.end), " at position ", line);
}

/// The positions of a CSR array's entries. Nothing is assumed about the contents of the arrays:
/// row() and column() throw StructureError rather than return something out of bounds.
template <Index I>
class CsrPattern {
 public:
  /// `indices` may be longer than the last pointer says. O(1).
  CsrPattern(Shape shape, std::span<const I> indptr, std::span<const I> indices)
      : shape_(shape), indptr_(indptr.data()), indices_(indices.data()) {
    if (indptr.empty() || indptr.size() - 1 != shape.rows) {
      fail<StructureError>("Expected indptr to have ", shape.rows + 1, " elements, found ",
                           indptr.size());
    }
    nnz_ = load_index(indptr.back());
    if (indptr.front() != 0 || nnz_ > indices.size()) {
      fail<StructureError>("Expected indptr to start at 0 and end at no more than the ",
                           indices.size(), " indices, found ", indptr.front(), " and ",
                           indptr.back());
    }
  }

  [[nodiscard]] NONZERO_INLINE Shape shape() const { return shape_; }
  [[nodiscard]] NONZERO_INLINE size_t rows() const { return shape_.rows; }
  [[nodiscard]] NONZERO_INLINE size_t cols() const { return shape_.cols; }
  [[nodiscard]] NONZERO_INLINE size_t nnz() const { return nnz_; }

  /// The entries of row i < rows().
  [[nodiscard]] NONZERO_INLINE Range row(size_t i) const {
    return row_from(i, load_index(indptr_[i]));
  }

  /// The same for a walk over consecutive rows, where `begin` is the end of the row before.
  [[nodiscard]] NONZERO_INLINE Range row_from(size_t i, size_t begin) const {
    const size_t end = load_index(indptr_[i + 1]);
    if (begin > end || end > nnz_) [[unlikely]] {
      fail_pointers(i, {begin, end}, nnz_);
    }
    return {begin, end};
  }

  /// Where row i <= rows() starts, clamped to nnz().
  [[nodiscard]] NONZERO_INLINE size_t start(size_t i) const {
    return std::min(load_index(indptr_[i]), nnz_);
  }

  /// The entries of consecutive rows.
  [[nodiscard]] Range entries_in(Range rows) const {
    return rows.empty() ? Range{} : row_from(rows.end - 1, row(rows.begin).begin);
  }

  /// Whether the ends of these rows will keep being mispredicted, judged from the first few.
  [[nodiscard]] NONZERO_NOINLINE bool has_short_uneven_rows(Range rows) const {
    const size_t sampled = std::min<size_t>(rows.size(), 32);
    size_t uneven = 0;
    for (size_t i = rows.begin + 1; i < rows.begin + sampled; ++i) {
      uneven += row(i).size() < 16 && row(i).size() != row(i - 1).size() ? 1 : 0;
    }
    return 3 * uneven > sampled;
  }

  /// The column of entry k < nnz().
  [[nodiscard]] NONZERO_INLINE size_t column(size_t k) const {
    return checked_index(indices_[k], shape_.cols);
  }

  /// The unchecked column of an entry near k, to prefetch by. Needs nnz() > 0.
  [[nodiscard]] NONZERO_INLINE size_t column_hint(size_t k) const {
    return static_cast<size_t>(indices_[std::min(k, nnz_ - 1)]);
  }

  /// The unchecked arrays. Never address memory by what they hold.
  [[nodiscard]] NONZERO_INLINE std::span<const I> indptr() const { return {indptr_, rows() + 1}; }
  [[nodiscard]] NONZERO_INLINE std::span<const I> indices() const { return {indices_, nnz_}; }

  /// The rows in chunks of equal work, counting both entries and rows.
  [[nodiscard]] NONZERO_NOINLINE Partition
  partition(size_t work_per_entry = 1, size_t max_lanes = ThreadPool::max_threads) const {
    return {rows(), [this](size_t i) { return start(i) + i; }, work_per_entry, max_lanes};
  }

 private:
  Shape shape_;
  const I* indptr_;
  const I* indices_;
  size_t nnz_ = 0;
};

template <Index I, Value T>
class CsrView : public CsrPattern<I> {
 public:
  CsrView(CsrPattern<I> pattern, std::span<const T> data)
      : CsrPattern<I>(pattern), data_(data.data()) {
    if (data.size() < pattern.nnz()) {
      fail<StructureError>("Expected data to have ", pattern.nnz(), " values, found ", data.size());
    }
  }

  CsrView(Shape shape, std::span<const I> indptr, std::span<const I> indices,
          std::span<const T> data)
      : CsrView(CsrPattern<I>(shape, indptr, indices), data) {}

  [[nodiscard]] NONZERO_INLINE const CsrPattern<I>& pattern() const { return *this; }
  [[nodiscard]] NONZERO_INLINE T value(size_t k) const { return data_[k]; }

  /// Asks for the entries that a walk at entry k reaches soon. Hardware prefetchers start too late.
  NONZERO_INLINE void prefetch_ahead_of(size_t k) const {
    constexpr size_t ahead = 256;
    prefetch(data_, k + ahead);
    prefetch(this->indices().data(), k + ahead);
  }

  [[nodiscard]] NONZERO_INLINE std::span<const T> data() const { return {data_, this->nnz()}; }

 private:
  const T* data_;
};

/// A CSR array that owns its memory. A kernel's result has no spare room in it.
template <Index I, Value T>
struct Csr {
  Shape shape;
  Buffer<I> indptr;
  Buffer<I> indices;
  Buffer<T> data;

  /// Uninitialised but for the two ends of indptr. Throws IndexOverflowError if I is too narrow.
  NONZERO_NOINLINE static Csr allocate(Shape shape, size_t nnz, Allocator& allocator) {
    require_memory(nnz, sizeof(I) + sizeof(T));
    require_fits<I>(std::max(nnz, shape.cols));
    Csr result{shape, Buffer<I>(shape.rows + 1, allocator), Buffer<I>(nnz, allocator),
               Buffer<T>(nnz, allocator)};
    result.indptr[0] = 0;
    result.indptr[shape.rows] = static_cast<I>(nnz);
    return result;
  }

  [[nodiscard]] NONZERO_NOINLINE CsrView<I, T> view() const {
    return {shape, indptr.view(), indices.view(), data.view()};
  }
};

}  // namespace nonzero
