// Choosing the order in which the unknowns of a matrix are eliminated.
#pragma once

#include "nonzero/linalg/ordering/dissection.hpp"
#include "nonzero/linalg/ordering/elimination_tree.hpp"
#include "nonzero/linalg/ordering/groups.hpp"
#include "nonzero/linalg/ordering/ordering.hpp"

namespace nonzero::linalg {

/// An order of the groups, with the tree of the factors of A + A^T.
struct Elimination {
  Groups groups;
  EliminationTree tree;

  /// The order of the unknowns themselves.
  [[nodiscard]] Permutation order() const {
    Permutation unknowns;
    unknowns.reserve(groups.members.size());
    for (const Node group : tree.order) {
      for (const Node v : groups.members_of(group)) unknowns.push_back(v);
    }
    return unknowns;
  }
};

namespace detail {

/// A row or column with more entries than this would slow an ordering down, and goes last anyway.
inline Node densest_ordered(size_t n) {
  return 16 + static_cast<Node>(8 * std::sqrt(static_cast<double>(n)));
}

/// The graph without its dense nodes.
class SparsePart {
 public:
  explicit SparsePart(const Adjacency& whole) : whole_(whole) {
    const Node densest = densest_ordered(whole.weights.size());
    for (Node v = 0; v < whole.size(); ++v) {
      if (whole.degree(v) > densest) dense_.push_back(v);
    }
    if (dense_.empty()) return;
    graph::Sides sides(whole.weights.size());
    for (const Node v : dense_) sides[v] = 1;
    part_ = graph::side_of(whole, identity_permutation(sides.size()), sides, 0);
  }

  [[nodiscard]] const Adjacency& graph() const { return dense_.empty() ? whole_ : part_.graph; }

  /// The tree of the whole graph, for an order of this part and then the dense nodes.
  [[nodiscard]] EliminationTree tree_for(std::vector<Node> order) const {
    if (!dense_.empty()) {
      for (Node& v : order) v = part_.names[v];
      order.insert(order.end(), dense_.begin(), dense_.end());
    }
    return elimination_tree(whole_, order);
  }

 private:
  const Adjacency& whole_;
  std::vector<Node> dense_;
  graph::Subgraph part_;
};

/// Leaves dense rows out, and puts dense columns last.
inline Permutation order_columns(const Pattern& a) {
  const size_t n = a.rows();
  const Node densest = densest_ordered(n);
  const auto is_dense_row = [&](Node i) { return a.indptr()[i + 1] - a.indptr()[i] > densest; };
  std::vector<Node> counts(n);
  for_each_position(a, [&](Node, Node j, Node) { ++counts[j]; });
  Adjacency both = Adjacency::allocate(2 * n, 2 * a.nnz());
  Sources lists = collect_rows<Node>(2 * n, [&](const auto& add) {
    for_each_position(a, [&](Node i, Node j, Node k) {
      if (is_dense_row(i) || counts[j] > densest) return;
      add(j, n + i, k);
      add(n + i, j, k);
    });
  });
  both.starts = std::move(lists.indptr);
  both.neighbours = std::move(lists.indices);
  std::ranges::fill(both.weights, 1);
  const Permutation found = column_minimum_degree(both, static_cast<Node>(n));
  Permutation order;
  for (const bool dense : {false, true}) {
    for (const Node j : found) {
      if ((counts[j] > densest) == dense) order.push_back(j);
    }
  }
  return order;
}

}  // namespace detail

/// `leaders`, unless empty, pairs unknowns that should stay together, as for grouped_by(). `effort`
/// is the cost of the factorisation, where that of a real and symmetric one is 1.
NONZERO_NOINLINE inline Elimination choose_elimination(const Pattern& a,
                                                       const OrderingChoice& choice,
                                                       std::vector<Node> leaders, double effort) {
  // Dissection takes as long for an edge as about this many multiplications in a front.
  constexpr double products_per_edge = 6000;
  Adjacency whole = graph::adjacency_of(a);
  Elimination result;
  if (choice.method == Ordering::given || choice.method == Ordering::colamd) {
    result.groups = ungrouped(std::move(whole));
    result.tree = elimination_tree(result.groups.graph, choice.method == Ordering::given
                                                            ? choice.given
                                                            : detail::order_columns(a));
    return result;
  }
  result.groups = leaders.empty() ? group_twins(std::move(whole))
                                  : grouped_by(whole, std::move(leaders), false);
  const detail::SparsePart sparse(result.groups.graph);
  const Adjacency& graph = sparse.graph();
  if (choice.method == Ordering::dissection) {
    result.tree = sparse.tree_for(nested_dissection(graph));
    return result;
  }
  result.tree = sparse.tree_for(minimum_degree(graph, graph.size()));
  if (choice.method == Ordering::automatic &&
      effort * result.tree.products > products_per_edge * static_cast<double>(graph.ends())) {
    EliminationTree dissected = sparse.tree_for(nested_dissection(graph));
    if (dissected.products < result.tree.products) result.tree = std::move(dissected);
  }
  return result;
}

}  // namespace nonzero::linalg
