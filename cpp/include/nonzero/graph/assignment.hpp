#pragma once

#include <algorithm>
#include <numeric>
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

/// Jonker and Volgenant's scheme. Columns have prices, and each matched row holds a column that is
/// cheapest for it at those prices. Bidding matches most rows, and each of the rest is added along
/// a shortest augmenting path, which the prices let Dijkstra's algorithm find.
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

  /// Matches what it can in O(edges), and returns the rows that are left. Comes before add_row().
  std::vector<Node> hold_auction() {
    // A column that may stay free has to keep the price 0.
    if (graph_.rows() == graph_.cols()) price_at_cheapest_edge();
    std::vector<Node> bidders(graph_.rows());
    std::iota(bidders.begin(), bidders.end(), 0);
    // Rows can outbid each other by next to nothing for ever, so the bids are rationed.
    constexpr size_t passes = 32;
    const size_t ration = passes * (graph_.nnz() + graph_.rows());
    for (size_t work = 0; work < ration && !bidders.empty();) {
      size_t left = 0;
      for (const Node row : bidders) {
        const Range edges = graph_.row(row);
        work += edges.size() + 1;
        if (const Node loser = bid(row, edges); loser != no_node) bidders[left++] = loser;
      }
      bidders.resize(left);
    }
    return bidders;
  }

  /// False if no matching covers this row together with those that are matched.
  bool add_row(Node row) {
    exit_ = no_node;
    bound_ = infinity;
    scan(row, 0);
    while (!heap_.empty() && heap_.least() < bound_) {
      const auto [distance, j] = heap_.pop();
      pacer_.step(0);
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

  void price_at_cheapest_edge() {
    auto cheapest = Buffer<double>::filled(graph_.cols(), infinity);
    for (size_t k = 0; k < graph_.nnz(); ++k) {
      throw_if_cancelled_at(k);
      double& least = cheapest[graph_.column(k)];
      least = std::min(least, sign_ * graph_.value(k));
    }
    for (size_t j = 0; j < graph_.cols(); ++j) {
      if (cheapest[j] < infinity) columns_[j].price = cheapest[j];
    }
  }

  /// A free row takes its cheapest column, and makes it as dear as its second choice.
  /// Returns the row that is then free, if any.
  Node bid(Node row, Range edges) {
    const Weighted<I> graph = graph_;
    pacer_.step(edges.size());
    double best = infinity;
    double second = infinity;
    size_t chosen = 0;
    for (size_t k = edges.begin; k < edges.end; ++k) {
      const size_t j = graph.column(k);
      const double reduced = sign_ * graph.value(k) - columns_[j].price;
      chosen = reduced < best ? k : chosen;
      if (reduced == best && matching_.row_of_column[j] == no_node) chosen = k;
      second = std::min(second, std::max(best, reduced));
      best = std::min(best, reduced);
    }
    if (best == infinity) return row;
    const size_t j = graph.column(chosen);
    // With no second choice the column becomes infinitely dear, and drops out of every search.
    columns_[j].price -= second - best;
    const Node loser = matching_.row_of_column[j];
    if (loser != no_node) matching_.column_of_row[loser] = no_node;
    matching_.pair(row, static_cast<Node>(j));
    paid_[row] = sign_ * graph.value(chosen);
    return loser;
  }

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
  for (const Node row : solver.hold_auction()) {
    if (!solver.add_row(row)) {
      fail<InfeasibleError>("No full matching exists: ", side, " ", row,
                            " is left without a partner. Add edges, or use ",
                            "maximumBipartiteMatching for the largest partial one");
    }
  }
  matching.size = graph.rows();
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
