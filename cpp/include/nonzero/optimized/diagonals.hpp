// For stencils and banded matrices: runs of rows that each repeat the row above, one column further
// right. A run stores its columns once, and its values once too if those repeat. Unlike DIA it has
// no padding, so an infinity in x reaches only the rows that store its column.
#pragma once

#include <array>

#include "nonzero/optimized/layout.hpp"

namespace nonzero::optimized {

template <Real T>
class Diagonals final : public Layout<T> {
 public:
  /// Whether nearly all entries lie in runs, judged from evenly spaced rows.
  template <Index I>
  static bool suits(CsrView<I, T> a) {
    size_t sampled = 0;
    size_t in_runs = 0;
    for (size_t i = 1; i < a.rows(); i += (a.rows() / 1021) | 1U) {
      sampled += a.row(i).size();
      in_runs += continues(a, a.row(i - 1), a.row(i), 1) ? a.row(i).size() : 0;
    }
    return 10 * in_runs > 9 * sampled;
  }

  template <Index I>
  explicit Diagonals(CsrView<I, T> a)
      : Layout<T>(a.shape()), rows_(a.pattern(), block_height), blocks_(rows_.count()) {
    rows_.partition(4).for_each([&](Range part) {
      for (size_t b = part.begin; b < part.end; ++b) find_runs(a, b);
    });
    size_t count = 0;
    for (Block& block : blocks_) {
      for (Run& run : block.runs) run.values = std::exchange(count, count + run.value_count());
    }
    values_ = Buffer<T>(count);
    rows_.partition(2).for_each([&](Range part) {
      for (size_t b = part.begin; b < part.end; ++b) {
        for (const Run& run : blocks_[b].runs) copy_values(a.data().data() + run.entry, run);
      }
    });
  }

  [[nodiscard]] const char* name() const override { return "diagonals"; }

  [[nodiscard]] size_t bytes() const override {
    size_t total = values_.view().size_bytes();
    for (const Block& b : blocks_)
      total += b.runs.size() * sizeof(Run) + b.columns.size() * sizeof(size_t);
    return total;
  }

  [[nodiscard]] size_t nnz() const override { return rows_.nnz(); }
  [[nodiscard]] std::span<const T> values() const override { return values_.view(); }

  void for_each_entry(typename Layout<T>::VisitEntry visit) const override {
    rows_.partition(4).for_each([&](Range part) {
      for (size_t b = part.begin; b < part.end; ++b) visit_block(b, visit);
    });
  }

 private:
  static constexpr size_t block_height = 2048;

  /// The rows that are summed together. Their values lie diagonal by diagonal, and those of the
  /// rows left over at the end of a run lie row by row.
  static constexpr size_t group = 2 * cache_line / sizeof(T);

  struct Run {
    size_t rows;
    size_t length;  ///< of each row
    size_t entry;   ///< where it starts in the CSR array
    bool constant;  ///< every row has the values of the first
    size_t values;  ///< where it starts in values_

    [[nodiscard]] size_t value_count() const { return constant ? length : length * rows; }

    /// Where entry d of row i is in values_.
    [[nodiscard]] size_t place_of(size_t i, size_t d) const {
      if (constant) return values + d;
      if (i >= rows / group * group) return values + i * length + d;
      return values + i / group * group * length + d * group + i % group;
    }
  };

  struct Block {
    std::vector<Run> runs;
    std::vector<size_t> columns;  ///< of the first row of each run
  };

  template <Index I>
  static bool continues(CsrView<I, T> a, Range first, Range row, size_t shift) {
    if (row.size() != first.size()) return false;
    for (size_t k = 0; k < row.size(); ++k) {
      if (a.column(row.begin + k) != a.column(first.begin + k) + shift) return false;
    }
    return true;
  }

  template <Index I>
  void find_runs(CsrView<I, T> a, size_t number) {
    auto& [runs, columns] = blocks_[number];
    rows_.for_each_row(a.pattern(), number, [&](size_t, Range row) {
      Run* run = runs.empty() || runs.back().length != row.size() ? nullptr : &runs.back();
      bool same_columns = run != nullptr;
      bool same_values = run != nullptr && run->constant;
      // Against the private copy of the columns, which is what the product will go by.
      for (size_t k = 0; same_columns && k < row.size(); ++k) {
        same_columns =
            a.column(row.begin + k) == columns[columns.size() - row.size() + k] + run->rows;
        same_values = same_values && same_bits(a.value(row.begin + k), a.value(run->entry + k));
      }
      if (same_columns && (same_values || !run->constant || run->rows < group)) {
        ++run->rows;
        run->constant = same_values;
        return;
      }
      runs.push_back({1, row.size(), row.begin, true, 0});
      for (size_t k = row.begin; k < row.end; ++k) columns.push_back(a.column(k));
    });
  }

  void copy_values(const T* from, const Run& run) {
    T* to = values_.data() + run.values;
    const size_t grouped = run.constant ? 0 : run.rows / group * group;
    for (size_t i = 0; i < grouped; ++i) {
      T* place = to + i / group * group * run.length + i % group;
      for (size_t d = 0; d < run.length; ++d) place[d * group] = from[i * run.length + d];
    }
    std::copy(from + grouped * run.length, from + run.value_count(), to + grouped * run.length);
  }

  void visit_block(size_t number, typename Layout<T>::VisitEntry visit) const {
    size_t first_row = rows_.rows(number).begin;
    const size_t* columns = blocks_[number].columns.data();
    for (const Run& run : blocks_[number].runs) {
      for (size_t i = 0; i < run.rows; ++i) {
        for (size_t d = 0; d < run.length; ++d) {
          visit(run.entry + i * run.length + d, first_row + i, columns[d] + i,
                values_[run.place_of(i, d)]);
        }
      }
      first_row += run.rows;
      columns += run.length;
    }
  }

  /// Packs * Lanes rows, whose x and y start at the pointers given.
  template <size_t Packs, size_t Lanes, bool Constant>
  NONZERO_INLINE static void multiply_rows(std::span<const size_t> columns, const T* values,
                                           const T* x, T* y, const DenseProduct<T>& p) {
    std::array<Pack<T, Lanes>, Packs> sums{};
    for (const size_t column : columns) {
      if constexpr (!Constant) prefetch_lines<sizeof(sums) / cache_line>(values, 2048 / sizeof(T));
      for (size_t t = 0; t < Packs; ++t) {
        Pack<T, Lanes> factors;
        load_pack(factors, x + column + t * Lanes);
        if constexpr (Constant) {
          sums[t] += *values * factors;
        } else {
          Pack<T, Lanes> own;
          load_pack(own, values + t * Lanes);
          sums[t] += own * factors;
        }
      }
      values += Constant ? 1 : Packs * Lanes;
    }
    for (size_t t = 0; t < Packs; ++t) p.template update_pack<Lanes>(y + t * Lanes, sums[t]);
  }

  template <class Cpu>
  NONZERO_INLINE void multiply_block(size_t number, DenseProduct<T> p) const {
    constexpr size_t lanes = pack_lanes<T, Cpu>;
    const T* x = p.x.data();
    T* y = p.y.data() + rows_.rows(number).begin;
    const size_t* next_columns = blocks_[number].columns.data();
    for (const Run run : blocks_[number].runs) {
      const std::span columns(std::exchange(next_columns, next_columns + run.length), run.length);
      const T* values = values_.data() + run.values;
      const size_t step = run.constant ? 0 : run.length;
      size_t i = 0;
      for (; i + group <= run.rows; i += group) {
        if (run.constant) {
          multiply_rows<group / lanes, lanes, true>(columns, values, x + i, y + i, p);
        } else {
          multiply_rows<group / lanes, lanes, false>(columns, values + i * step, x + i, y + i, p);
        }
      }
      for (; i < run.rows; ++i)
        multiply_rows<1, 1, true>(columns, values + i * step, x + i, y + i, p);
      y += run.rows;
    }
  }

  void multiply(const DenseProduct<T>& p) const override {
    rows_.partition(1).for_each([&](Range part) {
      with_simd([this, part, p]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
        for (size_t b = part.begin; b < part.end; ++b) this->template multiply_block<Cpu>(b, p);
      });
    });
  }

  RowBlocks rows_;
  std::vector<Block> blocks_;
  Buffer<T> values_;
};

}  // namespace nonzero::optimized
