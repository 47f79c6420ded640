// Left-looking supernodal Cholesky. Eigen's works on one entry at a time, on one thread, and cannot
// be stopped; this spends its time in dense products.
#pragma once

#include <memory>

#include "nonzero/linalg/direct/factors.hpp"
#include "nonzero/linalg/direct/supernodes.hpp"
#include "nonzero/linalg/panels.hpp"
#include "nonzero/linalg/vectors.hpp"

namespace nonzero::linalg {

/// A = L L^H.
template <Field T>
class CholeskyFactors final : public Factors<T> {
  using Node = Supernodes::Node;

 public:
  /// `upper` is the upper triangle of A, its rows in any order, and `pattern` was made from its
  /// pattern. Throws NotPositiveDefiniteError.
  CholeskyFactors(const Matrix<T>& upper, std::shared_ptr<const Supernodes> pattern)
      : pattern_(std::move(pattern)), cells_(pattern_->cells()) {
    const std::vector<Node>& nodes = pattern_->nodes();
    // Each finished node waits in the list of the next node that it updates, from row `used` on.
    std::vector<std::int32_t> waiting(nodes.size(), -1);
    std::vector<std::int32_t> behind(nodes.size());
    std::vector<size_t> used(nodes.size());
    const auto enlist = [&](size_t number, size_t row) {
      if (row == nodes[number].height) return;
      used[number] = row;
      const size_t target = pattern_->owner(pattern_->rows(nodes[number])[row]);
      behind[number] = std::exchange(waiting[target], static_cast<std::int32_t>(number));
    };
    std::vector<std::int32_t> place_of(pattern_->order());
    std::vector<std::int32_t> places(pattern_->tallest());
    Scratch scratch(num_threads());

    for (size_t number = 0; number < nodes.size(); ++number) {
      const Node& node = nodes[number];
      const Panel<T> target = panel(node);
      for (std::int32_t place = 0; const std::int32_t i : pattern_->rows(node)) {
        place_of[i] = place++;
      }
      std::fill_n(target.data, node.height * node.width, T{});
      for (size_t j = 0; j < node.width; ++j) {
        for_each_in_row(upper, node.first + j,
                        [&](size_t i, T value) { target(place_of[i], j) = conjugate(value); });
      }
      while (waiting[number] >= 0) {
        const auto from = static_cast<size_t>(waiting[number]);
        waiting[number] = behind[from];
        const auto rows = pattern_->rows(nodes[from]).subspan(used[from]);
        size_t cols = 0;
        for (size_t i = 0; i < rows.size(); ++i) {
          places[i] = place_of[rows[i]];
          cols += static_cast<size_t>(places[i]) < node.width ? 1 : 0;
        }
        const Panel<T> source = panel(nodes[from]).from(used[from], 0);
        update({target, source, source, cols, nodes[from].width, true, places.data()}, rows.size(),
               scratch);
        enlist(from, used[from] + cols);
      }
      factor_panel(node, scratch);
      enlist(number, node.width);
    }
  }

  void solve(Half half, bool adjoint, T* x) const override {
    Vector<T> gathered(pattern_->tallest());
    T* part = gathered.data();
    const bool forwards = (half == Half::lower) != adjoint;
    with_simd([=, this]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
      const std::vector<Node>& nodes = pattern_->nodes();
      for (size_t step = 0; step < nodes.size(); ++step) {
        const Node node = nodes[forwards ? step : nodes.size() - 1 - step];
        const std::int32_t* rows = pattern_->rows(node).data();
        for (size_t i = 0; i < node.height; ++i) part[i] = x[rows[i]];
        for (size_t k = 0; k < node.width; ++k) {
          const size_t j = forwards ? k : node.width - 1 - k;
          const T* column = &cells_[node.cells + j * node.height + j];
          const size_t below = node.height - j - 1;
          T known{};
          if (!forwards) detail::add_dots<1, Cpu>({column + 1}, part + j + 1, below, &known);
          part[j] = (part[j] - known) / std::real(*column);
          if (forwards) add_scaled(part + j + 1, -part[j], column + 1, below);
        }
        for (size_t i = 0; i < (forwards ? node.height : node.width); ++i) x[rows[i]] = part[i];
      }
    });
  }

  [[nodiscard]] std::vector<T> diagonal(Half /*half*/) const override {
    std::vector<T> values(pattern_->order());
    for (const Node& node : pattern_->nodes()) {
      for (size_t j = 0; j < node.width; ++j) values[node.first + j] = cell(node, j, j);
    }
    return values;
  }

  void for_each_entry(Half half, FunctionRef<void(size_t, size_t, T)> visit) const override {
    for (const Node& node : pattern_->nodes()) {
      for (size_t j = 0; j < node.width; ++j) {
        for (size_t i = j + 1; i < node.height; ++i) {
          const auto row = static_cast<size_t>(pattern_->rows(node)[i]);
          if (half == Half::lower) {
            visit(row, node.first + j, cell(node, i, j));
          } else {
            visit(node.first + j, row, conjugate(cell(node, i, j)));
          }
        }
      }
    }
  }

  [[nodiscard]] size_t bytes() const override {
    return cells_.size() * sizeof(T) + pattern_->bytes();
  }

 private:
  /// One for each lane.
  using Scratch = std::vector<Buffer<double>>;

  Panel<T> panel(const Node& node) { return {cells_.data() + node.cells, node.height}; }

  [[nodiscard]] T cell(const Node& node, size_t i, size_t j) const {
    return cells_[node.cells + j * node.height + i];
  }

  static void update(const PanelUpdate<T>& u, size_t rows, Scratch& scratch) {
    const size_t work = rows * u.cols * (u.depth + 8) * parts<T> * parts<T> / 16;
    const size_t lanes = std::min(lanes_for(work), scratch.size());
    if (work > work_per_lane) throw_if_cancelled();
    for_each_lane(lanes, [&](size_t lane) {
      subtract_product(u, even_share(rows, lane, lanes), scratch[lane]);
    });
  }

  /// After each strip of columns, the last 1, 2, 4 ... strips update as many that follow. That is
  /// recursive halving as a loop, and leaves nearly all the work to large products.
  void factor_panel(const Node& node, Scratch& scratch) {
    constexpr size_t strip = 4;
    throw_if_cancelled();
    const Panel<T> cells = panel(node);
    for (size_t first = 0; first < node.width; first += strip) {
      const size_t end = std::min(first + strip, node.width);
      factor_strip(cells.from(first, first), node.height - first, end - first);
      if (end == node.width) break;
      const size_t depth = end & (~end + 1);
      const Panel<T> source = cells.from(end, end - depth);
      update({cells.from(end, end), source, source, std::min(depth, node.width - end), depth, true},
             node.height - end, scratch);
    }
  }

  static void factor_strip(Panel<T> cells, size_t height, size_t width) {
    with_simd([=](auto) NONZERO_INLINE_LAMBDA {
      for (size_t j = 0; j < width; ++j) {
        T* column = &cells(j, j);
        for (size_t p = 0; p < j; ++p) {
          add_scaled(column, -conjugate(cells(j, p)), &cells(j, p), height - j);
        }
        const double pivot = std::real(*column);
        if (!(pivot > 0)) fail_not_positive_definite("a pivot is not positive");
        *column = std::sqrt(pivot);
        const double inverse = 1 / std::real(*column);
        for (size_t i = 1; i < height - j; ++i) column[i] *= inverse;
      }
    });
  }

  std::shared_ptr<const Supernodes> pattern_;
  Buffer<T> cells_;
};

}  // namespace nonzero::linalg
