// The factors of a block upper triangular matrix. Only the diagonal blocks are factorised, and the
// entries above them are used as they are.
#pragma once

#include "nonzero/linalg/direct/sparse_factors.hpp"
#include "nonzero/linalg/direct/sparse_vector.hpp"

namespace nonzero::linalg {

template <Field T>
class BlockFactors final : public Factors<T> {
 public:
  using Pointer = typename Factors<T>::Pointer;

  /// `above` has the entries outside the blocks, in the numbering of the matrix.
  BlockFactors(std::vector<Pointer> blocks, std::shared_ptr<const Sources> above,
               std::span<const T> values)
      : blocks_(std::move(blocks)), sources_(std::move(above)), starts_{0} {
    for (const Pointer& block : blocks_) {
      this->rows.insert(this->rows.end(), block->rows.begin(), block->rows.end());
      this->cols.insert(this->cols.end(), block->cols.begin(), block->cols.end());
      starts_.push_back(this->order());
      if (block->spare_rows() > 0) spare_ = std::max(spare_, block->order() + block->spare_rows());
    }
    const Permutation places = inverse_of(this->cols);
    above_ = build_matrix<T>(this->order(), entry_count(*sources_), [&](size_t k, const auto& add) {
      for_each_in_row(*sources_, this->rows[k],
                      [&](size_t j, Node source) { add(places[j], values[source]); });
    });
  }

  /// Calls make(number) for each block, in parallel. They have that many entries in all.
  static std::vector<Pointer> make_blocks(size_t count, size_t entries,
                                          FunctionRef<Pointer(size_t)> make) {
    std::vector<Pointer> blocks(count);
    parallel_for(count, 16 * entries / count, [&](Range chosen) {
      for (size_t number = chosen.begin; number < chosen.end; ++number)
        blocks[number] = make(number);
    });
    return blocks;
  }

  void solve(T* x, size_t width, bool transposed) const override {
    for (size_t step = 0; step < blocks_.size(); ++step) {
      const size_t number = transposed ? step : blocks_.size() - 1 - step;
      const Factors<T>& block = *blocks_[number];
      const auto subtract_above = [&](auto constant) {
        for (size_t i = starts_[number]; i < starts_[number + 1]; ++i) {
          if (above_.indptr[i] == above_.indptr[i + 1]) continue;
          detail::subtract_row<constant()>(above_, i, transposed, x);
        }
      };
      if (!transposed) visit_block_width<T>(width, subtract_above);
      T* own = x + starts_[number] * width;
      if (block.spare_rows() == 0) {
        block.solve(own, width, transposed);
      } else {
        T* roomy = x + this->order() * width;
        std::copy_n(own, block.order() * width, roomy);
        block.solve(roomy, width, transposed);
        std::copy_n(roomy, block.order() * width, own);
      }
      if (transposed) visit_block_width<T>(width, subtract_above);
    }
  }

  [[nodiscard]] size_t spare_rows() const override { return spare_; }

  [[nodiscard]] Pivots<T> pivots() const override {
    Pivots<T> all;
    all.diagonal.reserve(this->order());
    for (const Pointer& block : blocks_) {
      for (const T pivot : block->pivots().diagonal) all.diagonal.push_back(pivot);
    }
    return all;
  }

  void for_each_entry(Half half, typename Factors<T>::Visitor visit) const override {
    for (size_t number = 0; number < blocks_.size(); ++number) {
      const size_t first = starts_[number];
      blocks_[number]->for_each_entry(
          half, [&](size_t i, size_t j, T value) { visit(first + i, first + j, value); });
    }
    if (half == Half::lower || entry_count(above_) == 0) return;
    // Above the blocks, U is (L D)^-1 times the entries of the matrix.
    const Matrix<T> lower = stored_triangle(*this, Half::lower, true);
    const Matrix<T> columns = transposed(above_);
    const std::vector<T> diagonal = pivots().diagonal;
    SparseVector<T> x(this->order());
    for (size_t j = 0; j < this->order(); ++j) {
      throw_if_cancelled_at(j);
      for_each_in_row(columns, j, [&](size_t i, T value) { x.add(i, value); });
      x.substitute(lower, Half::lower);
      for (const Node i : x.entries()) {
        if (!is_zero(x[i])) visit(i, j, x[i] / diagonal[i]);
      }
      x.clear();
    }
  }

  [[nodiscard]] Pointer refactored(std::span<const T> values, Pivoting pivoting) const override {
    const auto make = [&](size_t number) { return blocks_[number]->refactored(values, pivoting); };
    return std::make_unique<BlockFactors>(make_blocks(blocks_.size(), values.size(), make),
                                          sources_, values);
  }

  [[nodiscard]] size_t bytes() const override {
    size_t bytes = bytes_of(above_) + bytes_of(*sources_) + 2 * this->order() * sizeof(Node);
    for (const Pointer& block : blocks_) bytes += block->bytes();
    return bytes;
  }

 private:
  std::vector<Pointer> blocks_;
  std::shared_ptr<const Sources> sources_;
  std::vector<size_t> starts_;
  Matrix<T> above_;  // by position
  size_t spare_ = 0;
};

}  // namespace nonzero::linalg
