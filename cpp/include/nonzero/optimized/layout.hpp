// A private, rearranged copy of a matrix, for many products with vectors. Its indices are checked
// while it is built, and trusted from then on.
#pragma once

#include <bit>
#include <vector>

#include "nonzero/core/product.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero::optimized {

template <Real T>
class Layout {
 public:
  explicit Layout(Shape shape) : shape_(shape) {}
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;
  virtual ~Layout() = default;

  [[nodiscard]] virtual const char* name() const = 0;
  [[nodiscard]] virtual size_t bytes() const = 0;
  [[nodiscard]] Shape shape() const { return shape_; }
  [[nodiscard]] virtual size_t nnz() const = 0;

  /// Each value that the matrix has, in no useful order. One that repeats may be there only once.
  [[nodiscard]] virtual std::span<const T> values() const = 0;

  /// visit(number, row, column, value), where each entry has a number of its own below nnz().
  using VisitEntry = FunctionRef<void(size_t, size_t, size_t, T)>;

  /// Visits the stored entries, on several threads at once.
  virtual void for_each_entry(VisitEntry visit) const = 0;

  /// y = alpha A x + beta y for a vector. It touches stored entries only, and its values do not
  /// depend on the thread count. Any number of threads may call it at once.
  void matvec(const DenseProduct<T>& p) const {
    require_length("a column of x", p.columns, 1);
    p.require_shape(shape_);
    multiply(p);
  }

 private:
  virtual void multiply(const DenseProduct<T>& p) const = 0;

  Shape shape_;
};

/// Unlike ==, this tells -0 from 0 and finds a NaN equal to itself.
template <Real T>
NONZERO_INLINE bool same_bits(T a, T b) {
  return std::bit_cast<BitsOf<T>>(a) == std::bit_cast<BitsOf<T>>(b);
}

/// The values of a layout, in its own order. A pattern, whose values are all the same, keeps only
/// enough of them for one load, and every position leads there.
template <Real T>
class Values {
 public:
  static constexpr size_t longest_load = 16;

  explicit Values(std::span<const T> source) {
    const auto differs = [&](T value) { return !same_bits(value, source[0]); };
    const bool pattern = !source.empty() && std::ranges::none_of(source, differs);
    mask_ = pattern ? 0 : ~size_t{0};
    values_ = pattern ? Buffer<T>::filled(longest_load, source[0]) : Buffer<T>(source.size());
  }

  void set(size_t position, T value) {
    if (mask_ != 0) values_[position] = value;
  }

  [[nodiscard]] NONZERO_INLINE const T* at(size_t position) const {
    return values_.data() + (position & mask_);
  }

  /// How far at() moves for `count` positions.
  [[nodiscard]] NONZERO_INLINE size_t step(size_t count) const { return count & mask_; }
  [[nodiscard]] std::span<const T> stored() const { return values_.view(); }
  [[nodiscard]] size_t bytes() const { return values_.view().size_bytes(); }

 private:
  Buffer<T> values_;
  size_t mask_;
};

/// Rows in blocks of one height, with where the entries of each block start.
class RowBlocks {
 public:
  template <Index I>
  RowBlocks(CsrPattern<I> a, size_t height) : rows_(a.rows()), height_(height), starts_(1, 0) {
    while (count() * height < rows_) {
      starts_.push_back(a.row_from(rows(count()).end - 1, starts_.back()).end);
    }
  }

  [[nodiscard]] size_t count() const { return starts_.size() - 1; }
  [[nodiscard]] size_t nnz() const { return starts_.back(); }
  [[nodiscard]] Range entries(size_t block) const { return {starts_[block], starts_[block + 1]}; }

  [[nodiscard]] Range rows(size_t block) const {
    return {block * height_, std::min(rows_, (block + 1) * height_)};
  }

  /// Calls visit(row, entries) for the rows of a block, which are checked to tile its entries.
  template <Index I, class Visit>
  void for_each_row(CsrPattern<I> a, size_t block, const Visit& visit) const {
    Range row{0, starts_[block]};
    for (auto [i, end] = rows(block); i < end; ++i) {
      row = a.row_from(i, row.end);
      if (row.end > starts_[block + 1]) fail_operand_changed();
      visit(i, row);
    }
    if (row.end != starts_[block + 1]) fail_operand_changed();
  }

  [[nodiscard]] Partition partition(size_t work_per_entry) const {
    return {count(), [this](size_t block) { return starts_[block] + block * height_; },
            work_per_entry};
  }

 private:
  size_t rows_;
  size_t height_;
  std::vector<size_t> starts_;
};

}  // namespace nonzero::optimized
