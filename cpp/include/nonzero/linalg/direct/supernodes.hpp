// The pattern of a Cholesky factor, as runs of columns that share their rows and so are dense.
#pragma once

#include "nonzero/linalg/direct/matrix.hpp"

namespace nonzero::linalg {

class Supernodes {
 public:
  struct Node {
    size_t first;   ///< column
    size_t width;   ///< columns
    size_t height;  ///< rows, its own columns first
    size_t rows;    ///< where they start in the list of all rows
    size_t cells;   ///< where its height x width panel starts among the values
  };

  /// Row j of `columns` has the rows, from j on, of column j of the matrix. Runs are longest when
  /// the order is a postorder of the elimination tree, as AMD's is. Throws TooLargeError as soon as
  /// the factor is known not to fit, at `value_bytes` a cell.
  Supernodes(const Pattern& columns, size_t value_bytes) {
    const size_t n = columns.rows();
    owners_.resize(n);
    // The finished nodes whose first row below the diagonal block is j, as linked lists.
    std::vector<std::int32_t> first_child(n, -1);
    std::vector<std::int32_t> next_sibling;
    // The run that is being extended: its rows from the current column on.
    std::vector<std::int32_t> open;
    std::vector<std::uint8_t> is_open(n);
    std::vector<std::int32_t> fresh;
    size_t first = 0;
    size_t padding = 0;

    const auto close = [&](size_t end) {
      throw_if_cancelled();
      std::erase_if(open, [&](std::int32_t i) { return static_cast<size_t>(i) < end; });
      add_node(first, end, open, value_bytes);
      next_sibling.push_back(-1);
      if (!open.empty() && static_cast<size_t>(open[0]) != end) {
        next_sibling.back() = std::exchange(first_child[open[0]], owners_[first]);
        for (const std::int32_t i : open) is_open[i] = 0;
        open.clear();
      }
      first = end;
      padding = 0;
    };
    const auto include = [&](std::int32_t i) {
      if (std::exchange(is_open[i], 1) == 0) fresh.push_back(i);
    };

    for (size_t j = 0; j < n; ++j) {
      if (j > first && is_open[j] == 0) close(j);
      fresh.clear();
      include(static_cast<std::int32_t>(j));
      const Range entries = columns.row(j);
      for (size_t k = entries.begin; k < entries.end; ++k) include(columns.indices()[k]);
      for (auto child = first_child[j]; child >= 0; child = next_sibling[child]) {
        for (const std::int32_t i : rows(nodes_[child]).subspan(nodes_[child].width)) include(i);
      }
      const size_t width = j - first;
      padding += width * fresh.size();
      const size_t stored = (width + 1) * (open.size() + fresh.size());
      if (width == widest || (!fresh.empty() && padding > 8 + stored / 8)) close(j);
      std::ranges::sort(fresh);
      merge_into(open, fresh);
    }
    if (n > 0) close(n);
  }

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] size_t order() const { return owners_.size(); }
  [[nodiscard]] size_t cells() const { return cells_; }
  [[nodiscard]] size_t tallest() const { return tallest_; }

  /// The number of the node that has column j.
  [[nodiscard]] size_t owner(size_t j) const { return static_cast<size_t>(owners_[j]); }

  /// Ascending.
  [[nodiscard]] std::span<const std::int32_t> rows(const Node& node) const {
    return {rows_.data() + node.rows, node.height};
  }

  [[nodiscard]] size_t bytes() const {
    return nodes_.size() * sizeof(Node) + (rows_.size() + owners_.size()) * sizeof(std::int32_t);
  }

 private:
  /// Wide enough for dense products at full speed. It bounds the unused upper triangles.
  static constexpr size_t widest = 112;

  static void merge_into(std::vector<std::int32_t>& list, const std::vector<std::int32_t>& more) {
    size_t old = list.size();
    list.resize(old + more.size());
    for (size_t left = more.size(); left > 0;) {
      const size_t last = old + left - 1;
      list[last] = old > 0 && list[old - 1] > more[left - 1] ? list[--old] : more[--left];
    }
  }

  void add_node(size_t first, size_t end, const std::vector<std::int32_t>& below,
                size_t value_bytes) {
    const Node node{first, end - first, end - first + below.size(), rows_.size(), cells_};
    cells_ += node.width * node.height;
    require_memory(cells_, value_bytes);
    tallest_ = std::max(tallest_, node.height);
    for (size_t j = first; j < end; ++j) {
      owners_[j] = static_cast<std::int32_t>(nodes_.size());
      rows_.push_back(static_cast<std::int32_t>(j));
    }
    rows_.insert(rows_.end(), below.begin(), below.end());
    nodes_.push_back(node);
  }

  std::vector<Node> nodes_;
  std::vector<std::int32_t> rows_;
  std::vector<std::int32_t> owners_;
  size_t cells_ = 0;
  size_t tallest_ = 0;
};

}  // namespace nonzero::linalg
