// Sliced ELLPACK without padding. Within a block, rows of one
// length are summed eight at a time: their loops end together, and no addition waits for another.
// Columns are offsets from the block's lowest, in 16 bits where every block allows that.
#pragma once

#include <array>
#include <numeric>

#include "nonzero/optimized/layout.hpp"

namespace nonzero::optimized {

inline constexpr size_t slice_block_height = 512;

/// The columns that each block of rows reaches.
template <Index I>
std::vector<Range> column_spans(CsrPattern<I> a, const RowBlocks& rows) {
  std::vector<Range> spans(rows.count());
  rows.partition(1).for_each([&](Range part) {
    for (size_t b = part.begin; b < part.end; ++b) {
      Range span{a.cols(), 0};
      for (auto [k, end] = rows.entries(b); k < end; ++k) {
        const size_t column = a.column(k);
        span = {std::min(span.begin, column), std::max(span.end, column + 1)};
      }
      spans[b] = {std::min(span.begin, span.end), span.end};
    }
  });
  return spans;
}

/// `Offset` can count the columns of each of the `spans`.
template <Real T, class Offset>
class Slices final : public Layout<T> {
 public:
  template <Index I>
  Slices(CsrView<I, T> a, RowBlocks rows, const std::vector<Range>& spans)
      : Layout<T>(a.shape()),
        rows_(std::move(rows)),
        blocks_(rows_.count()),
        order_(a.rows()),
        offsets_(a.nnz()),
        values_(a.data()) {
    rows_.partition(4).for_each([&](Range part) {
      for (size_t b = part.begin; b < part.end; ++b) build_block(a, b, spans[b]);
    });
  }

  [[nodiscard]] const char* name() const override { return "slices"; }

  [[nodiscard]] size_t bytes() const override {
    return order_.view().size_bytes() + offsets_.view().size_bytes() + values_.bytes();
  }

  [[nodiscard]] size_t nnz() const override { return rows_.nnz(); }
  [[nodiscard]] std::span<const T> values() const override { return values_.stored(); }

  void for_each_entry(typename Layout<T>::VisitEntry visit) const override {
    rows_.partition(4).for_each([&](Range part) {
      for (size_t b = part.begin; b < part.end; ++b) visit_block(b, visit);
    });
  }

 private:
  static constexpr size_t height = 8;

  /// The rows of one length: whole slices, stored column by column, and then single rows.
  struct Band {
    size_t rows;
    size_t length;
  };

  struct Block {
    size_t first_column = 0;
    std::vector<Band> bands;
  };

  template <Index I>
  void build_block(CsrView<I, T> a, size_t number, Range span) {
    const Range rows = rows_.rows(number);
    std::array<Range, slice_block_height> entries;
    rows_.for_each_row(a.pattern(), number,
                       [&](size_t i, Range row) { entries[i - rows.begin] = row; });
    const std::span order(order_.data() + rows.begin, rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](std::uint16_t i) { return entries[i].size() * slice_block_height + i; });

    Block& block = blocks_[number];
    block.first_column = span.begin;
    for (const std::uint16_t i : order) {
      if (block.bands.empty() || block.bands.back().length != entries[i].size()) {
        block.bands.push_back({0, entries[i].size()});
      }
      ++block.bands.back().rows;
    }
    for_each_place(number, [&](size_t place, size_t row, size_t j) NONZERO_INLINE_LAMBDA {
      const size_t k = entries[row].begin + j;
      const size_t column = a.column(k);
      if (!span.contains(column)) fail_operand_changed();
      offsets_[place] = static_cast<Offset>(column - span.begin);
      values_.set(place, a.value(k));
    });
  }

  /// Calls visit(place, row within the block, j) for entry j of each row, in the order of storage.
  template <class Visit>
  NONZERO_INLINE void for_each_place(size_t number, Visit visit) const {
    size_t place = rows_.entries(number).begin;
    const std::uint16_t* next = order_.data() + rows_.rows(number).begin;
    for (const Band band : blocks_[number].bands) {
      for (size_t left = band.rows, together = 0; left > 0; left -= together, next += together) {
        together = left >= height ? height : 1;
        for (size_t j = 0; j < band.length; ++j) {
          for (size_t r = 0; r < together; ++r, ++place) visit(place, next[r], j);
        }
      }
    }
  }

  void visit_block(size_t number, typename Layout<T>::VisitEntry visit) const {
    for_each_place(number, [&](size_t place, size_t row, size_t) {
      visit(place, rows_.rows(number).begin + row, blocks_[number].first_column + offsets_[place],
            *values_.at(place));
    });
  }

  /// Adds the next `height` terms to as many sums, `count` times over.
  template <size_t Lanes>
  NONZERO_INLINE void accumulate(std::array<T, height>& result, size_t place, size_t count,
                                 const T* x) const {
    const Offset* offsets = offsets_.data() + place;
    const T* values = values_.at(place);
    const size_t step = values_.step(height);
    std::array<Pack<T, Lanes>, height / Lanes> sums{};
    for (; count > 0; --count, offsets += height, values += step) {
      prefetch(values, 256);
      prefetch(offsets, 256);
      for (size_t t = 0; t < sums.size(); ++t) {
        Pack<T, Lanes> own;
        Pack<T, Lanes> factors;
        load_pack(own, values + t * Lanes);
        gather_pack(factors, x, offsets + t * Lanes);
        sums[t] += own * factors;
      }
    }
    store_pack(result.data(), sums);
  }

  template <size_t Lanes>
  NONZERO_INLINE void multiply_block(size_t number, DenseProduct<T> p) const {
    const T* x = p.x.data() + blocks_[number].first_column;
    T* y = p.y.data() + rows_.rows(number).begin;
    const std::uint16_t* order = order_.data() + rows_.rows(number).begin;
    const bool plain = p.is_plain();
    size_t place = rows_.entries(number).begin;
    std::array<T, height> sums;
    for (auto [left, length] : blocks_[number].bands) {
      for (; left >= height; left -= height, order += height, place += height * length) {
        accumulate<Lanes>(sums, place, length, x);
        for (size_t r = 0; plain && r < height; ++r) y[order[r]] = sums[r];
        for (size_t r = 0; !plain && r < height; ++r) p.update(y[order[r]], sums[r]);
      }
      for (; left > 0; --left, ++order, place += length) {
        T sum{};
        if (length >= height) {
          accumulate<Lanes>(sums, place, length / height, x);
          sum = ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
                ((sums[2] + sums[6]) + (sums[3] + sums[7]));
        }
        for (size_t k = place + length / height * height; k < place + length; ++k) {
          sum += *values_.at(k) * x[offsets_[k]];
        }
        p.update(y[*order], sum);
      }
    }
  }

  void multiply(const DenseProduct<T>& p) const override {
    rows_.partition(1).for_each([&](Range part) {
      with_simd([this, part, p]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
        for (size_t b = part.begin; b < part.end; ++b)
          this->template multiply_block<pack_lanes<T, Cpu>>(b, p);
      });
    });
  }

  RowBlocks rows_;
  std::vector<Block> blocks_;
  Buffer<std::uint16_t> order_;  // the rows of each block, shortest first
  Buffer<Offset> offsets_;
  Values<T> values_;
};

}  // namespace nonzero::optimized
