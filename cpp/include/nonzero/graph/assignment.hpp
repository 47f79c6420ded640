#pragma once

#include <algorithm>
#include <vector>

#include "nonzero/csr/transpose.hpp"
#include "nonzero/graph/matching.hpp"
#include "nonzero/graph/min_heap.hpp"
#include "nonzero/graph/weights.hpp"

namespace nonzero::graph {

/// Pairs (rows[k], columns[k]), by rising row.
struct Assignment {
  Buffer<Node> rows;
  Buffer<Node> columns;
};

namespace detail {

/// Adds rows to a cheapest matching one at a time, each along a shortest augmenting path. Prices on
/// the columns keep the reduced costs non-negative, so that Dijkstra's algorithm finds it.
template <Index I>
class AssignmentSolver {
 public:
  /// The cost of an edge is `sign` times its weight.
  AssignmentSolver(Weighted<I> graph, double sign, Matching& matching)
      : graph_(graph),
        sign_(sign),
        matching_(matching),
        columns_(Buffer<Column>::filled(graph.cols(), {})),
        paid_(graph.rows()) {}

  /// False if no matching covers this row together with those added before.
  bool add_row(Node row) {
    exit_ = no_node;
    bound_ = infinity;
    scan(row, 0);
    while (!heap_.empty() && heap_.least() < bound_) {
      const auto [distance, j] = heap_.pop();
      if (std::exchange(columns_[j].settled, true)) continue;
      const Node owner = matching_.row_of_column[j];
      scan(owner, distance - (paid_[owner] - columns_[j].price));
    }
    if (exit_ == no_node) return false;
    for (Node j = exit_; j != no_node; j = matching_.pair(columns_[j].from, j)) {
      paid_[columns_[j].from] = columns_[j].cost;
    }
    for (const Node j : touched_) {
      const Column& column = columns_[j];
      columns_[j] = {.price = column.price + (column.settled ? column.distance - bound_ : 0)};
    }
    touched_.clear();
    heap_.clear();
    return true;
  }

 private:
  struct Column {
    double price = 0;
    double distance = infinity;
    double cost = 0;  ///< of the edge from `from`
    Node from = no_node;
    bool settled = false;
  };

  void scan(Node row, double base) {
    const Weighted<I> graph = graph_;
    const Range edges = graph.row(row);
    pacer_.step(edges.size());
    for (size_t k = edges.begin; k < edges.end; ++k) {
      const size_t j = graph.column(k);
      Column& column = columns_[j];
      const double cost = sign_ * graph.value(k);
      const double distance = base + (cost - column.price);
      if (!(distance < std::min(bound_, column.distance)) || column.settled) continue;
      if (column.from == no_node) touched_.push_back(static_cast<Node>(j));
      column = {column.price, distance, cost, row, false};
      if (matching_.row_of_column[j] != no_node) {
        heap_.push({distance, j});
      } else {
        exit_ = static_cast<Node>(j);
        bound_ = distance;
      }
    }
  }

  Weighted<I> graph_;
  double sign_;
  Matching& matching_;
  Buffer<Column> columns_;
  Buffer<double> paid_;  // the cost of each matched row's edge
  std::vector<Node> touched_;
  MinHeap heap_;
  Pacer pacer_;
  Node exit_ = no_node;      // the nearest free column so far
  double bound_ = infinity;  // and its distance
};

/// `side` is what a message calls the rows.
template <Index I>
Matching match_every_row(Weighted<I> graph, double sign, const char* side) {
  Matching matching = Matching::empty(graph.shape(), heap());
  AssignmentSolver<I> solver(graph, sign, matching);
  for (; matching.size < graph.rows(); ++matching.size) {
    if (!solver.add_row(static_cast<Node>(matching.size))) {
      fail<InfeasibleError>("No full matching exists: ", side, " ", matching.size,
                            " cannot be matched together with those before it. Add edges, or use ",
                            "maximumBipartiteMatching for the largest partial one");
    }
  }
  return matching;
}

}  // namespace detail

/// The lightest, or heaviest, matching that covers the shorter side. An edge of the worst infinity
/// is never used, and one of the best is an ArgumentError. Throws InfeasibleError if there is no
/// such matching. O(pairs * edges log columns) at worst.
template <Index I>
Assignment best_full_matching(Weighted<I> graph, bool maximize, Allocator& allocator = heap()) {
  require_numbered(graph.shape());
  const double sign = maximize ? -1 : 1;
  refuse_infinity(graph, checked_weights(graph), -sign * infinity);
  const Buffer<Node> column_of_row =
      graph.rows() > graph.cols()
          ? detail::match_every_row(transpose(graph).view(), sign, "column").row_of_column
          : detail::match_every_row(graph, sign, "row").column_of_row;
  const size_t pairs = std::min(graph.rows(), graph.cols());
  Assignment assignment{Buffer<Node>(pairs, allocator), Buffer<Node>(pairs, allocator)};
  for (size_t i = 0, k = 0; i < graph.rows(); ++i) {
    if (column_of_row[i] == no_node) continue;
    assignment.rows[k] = static_cast<Node>(i);
    assignment.columns[k++] = column_of_row[i];
  }
  return assignment;
}

}  // namespace nonzero::graph
