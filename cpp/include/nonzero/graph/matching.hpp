#pragma once

#include <algorithm>
#include <cstdint>

#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

/// Pairs of a row and a column, seen from both sides. no_node marks the unmatched.
struct Matching {
  size_t size = 0;
  Buffer<Node> column_of_row;
  Buffer<Node> row_of_column;

  static Matching empty(Shape shape, Allocator& allocator) {
    require_numbered(shape);
    return {0, Buffer<Node>::filled(shape.rows, no_node, allocator),
            Buffer<Node>::filled(shape.cols, no_node, allocator)};
  }

  /// Makes a pair, and returns the column that the row had.
  NONZERO_INLINE Node pair(Node row, Node column) {
    row_of_column[column] = row;
    return std::exchange(column_of_row[row], column);
  }
};

namespace detail {

/// Grows a breadth-first tree of alternating paths from every free row at once. The trees share no
/// node, so each that meets a free column can flip its path, and then stops growing.
template <Index I>
class MatchingForest {
 public:
  MatchingForest(CsrPattern<I> graph, Matching& matching)
      : graph_(graph),
        matching_(matching),
        queue_(graph.rows()),
        reached_from_(graph.cols()),
        seen_(divide_up(graph.cols(), 64)) {}

  /// Returns how many pairs it added, which is 0 only if the matching is maximum.
  size_t grow() {
    std::ranges::fill(seen_, 0);
    const CsrPattern<I> graph = graph_;
    Branch* queue = queue_.data();
    size_t tail = 0;
    for (Node row = 0; static_cast<size_t>(row) < graph.rows(); ++row) {
      queue[tail] = {row, row};
      tail += matching_.column_of_row[row] == no_node;
    }
    pacer_.step(graph.rows() + seen_.size());
    size_t added = 0;
    for (size_t head = 0; head < tail; ++head) {
      constexpr size_t ahead = 8;
      if (head + 2 * ahead < tail) {
        prefetch(graph.indptr().data(), queue[head + 2 * ahead].row);
        prefetch(graph.indices().data(), graph.start(queue[head + ahead].row));
      }
      const auto [row, root] = queue[head];
      if (matching_.column_of_row[root] != no_node) continue;
      const Range edges = graph.row(row);
      pacer_.step(edges.size());
      for (size_t k = edges.begin; k < edges.end; ++k) {
        const size_t column = graph.column(k);
        const std::uint64_t bit = std::uint64_t{1} << (column % 64);
        if ((seen_[column / 64] & bit) != 0) continue;
        seen_[column / 64] |= bit;
        reached_from_[column] = row;
        const Node owner = matching_.row_of_column[column];
        if (owner == no_node) {
          flip_path(static_cast<Node>(column));
          ++added;
          break;
        }
        queue[tail++] = {owner, root};
      }
    }
    return added;
  }

 private:
  struct Branch {
    Node row;
    Node root;
  };

  void flip_path(Node column) {
    while (column != no_node) column = matching_.pair(reached_from_[column], column);
  }

  CsrPattern<I> graph_;
  Matching& matching_;
  Buffer<Branch> queue_;
  Buffer<Node> reached_from_;
  Buffer<std::uint64_t> seen_;
  Pacer pacer_;
};

/// Gives each row its first free column.
template <Index I>
void match_greedily(CsrPattern<I> graph, Matching& matching) {
  for_each_row(graph, [&](size_t i, Range row) {
    for (size_t k = row.begin; k < row.end; ++k) {
      const size_t column = graph.column(k);
      if (matching.row_of_column[column] != no_node) continue;
      matching.pair(static_cast<Node>(i), static_cast<Node>(column));
      ++matching.size;
      break;
    }
  });
}

}  // namespace detail

/// As many entries as can be chosen with no two in one row or column. O(rows * edges) at worst.
template <Index I>
Matching maximum_matching(CsrPattern<I> graph, Allocator& allocator = heap()) {
  Matching matching = Matching::empty(graph.shape(), allocator);
  detail::match_greedily(graph, matching);
  detail::MatchingForest<I> forest(graph, matching);
  for (size_t added = 1; added > 0 && matching.size < std::min(graph.rows(), graph.cols());) {
    added = forest.grow();
    matching.size += added;
  }
  return matching;
}

}  // namespace nonzero::graph
