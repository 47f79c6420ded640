// The shape and the cost of a Cholesky factor, found in time proportional to the graph alone.
#pragma once

#include "nonzero/linalg/ordering/minimum_degree.hpp"

namespace nonzero::linalg {

/// The nodes are in a postorder of the tree, which causes the same fill as the order given. Apart
/// from `order` itself, everything is by position in that.
struct EliminationTree {
  std::vector<Node> order;
  std::vector<Node> places;   ///< the inverse of `order`
  std::vector<Node> parents;  ///< no_node for a root
  std::vector<Node> heights;  ///< the weight of the rows of each column, its own included
  double entries = 0;
  double products = 0;  ///< the multiplications of the factorisation
};

/// The multiplications that eliminate the first `width` columns of a symmetric front.
inline double products_in_front(double height, double width) {
  return width * (height * (height - width) + width * width / 3) / 2;
}

namespace detail {

inline std::vector<Node> places_in(std::span<const Node> order) {
  std::vector<Node> places(order.size());
  for (size_t k = 0; k < order.size(); ++k) places[order[k]] = static_cast<Node>(k);
  return places;
}

/// Liu's algorithm, by position.
inline std::vector<Node> find_parents(const Adjacency& graph, std::span<const Node> order) {
  const std::vector<Node> places = places_in(order);
  std::vector<Node> parents(order.size(), no_node);
  std::vector<Node> shortcuts(order.size(), no_node);
  for (Node k = 0; k < graph.size(); ++k) {
    throw_if_cancelled_at(k);
    for (const Node u : graph.around(order[k])) {
      for (Node j = places[u]; j < k;) {
        const Node next = std::exchange(shortcuts[j], k);
        if (next == no_node) parents[j] = k;
        j = next == no_node ? k : next;
      }
    }
  }
  return parents;
}

/// The position of each node in a postorder, where parents follow their children already. Siblings
/// stay in turn, except that eldest[p], if that is given, is the first child of p.
inline std::vector<Node> postorder_places(std::span<const Node> parents,
                                          std::span<const Node> eldest = {}) {
  const auto n = static_cast<Node>(parents.size());
  std::vector<Node> sizes(parents.size(), 1);
  for (Node j = 0; j < n; ++j) {
    if (parents[j] != no_node) sizes[parents[j]] += sizes[j];
  }
  std::vector<Node> places(parents.size());
  std::vector<Node> ends(parents.size());  // of the room that is left for the children
  for (Node j = n, roots_end = n; j-- > 0;) {
    const Node p = parents[j];
    if (p != no_node && !eldest.empty() && eldest[p] == j) {
      places[j] = places[p] - sizes[p] + sizes[j];
    } else {
      Node& end = p == no_node ? roots_end : ends[p];
      places[j] = std::exchange(end, end - sizes[j]) - 1;
    }
    ends[j] = places[j];
  }
  return places;
}

/// The method of Gilbert, Ng and Peyton. Row i of the factor is a subtree. It adds its weight at
/// its leaves, and takes it away where their paths meet and above i, so that sums over subtrees
/// count it once.
inline std::vector<Node> find_heights(const Adjacency& graph, const EliminationTree& tree) {
  const size_t n = tree.order.size();
  std::vector<Node> firsts(n);  // the first descendant
  std::iota(firsts.begin(), firsts.end(), 0);
  std::vector<Node> sets = firsts;
  struct Row {
    Node last_column = no_node;
    Node last_leaf = no_node;
  };
  std::vector<Row> rows(n);
  std::vector<Node> heights(n);
  const auto add_entry = [&](Node i, Node j, Node weight) NONZERO_INLINE_LAMBDA {
    if (std::exchange(rows[i].last_column, j) >= firsts[j]) return;
    heights[j] += weight;
    Node meeting = std::exchange(rows[i].last_leaf, j);
    if (meeting == no_node) return;
    while (sets[meeting] != meeting) meeting = sets[meeting] = sets[sets[meeting]];
    heights[meeting] -= weight;
  };
  for (Node j = 0; j < graph.size(); ++j) {
    throw_if_cancelled_at(j);
    const Node weight = graph.weights[tree.order[j]];
    add_entry(j, j, weight);
    for (const Node u : graph.around(tree.order[j])) {
      if (tree.places[u] > j) add_entry(tree.places[u], j, graph.weights[u]);
    }
    const Node parent = tree.parents[j];
    if (parent == no_node) continue;
    heights[parent] += heights[j] - weight;
    firsts[parent] = std::min(firsts[parent], firsts[j]);
    sets[j] = parent;
  }
  return heights;
}

}  // namespace detail

NONZERO_NOINLINE inline EliminationTree elimination_tree(const Adjacency& graph,
                                                         std::span<const Node> order) {
  const std::vector<Node> parents = detail::find_parents(graph, order);
  const std::vector<Node> moved = detail::postorder_places(parents);
  EliminationTree tree;
  tree.order.resize(order.size());
  tree.parents.resize(order.size());
  for (size_t k = 0; k < order.size(); ++k) {
    tree.order[moved[k]] = order[k];
    tree.parents[moved[k]] = parents[k] == no_node ? no_node : moved[parents[k]];
  }
  tree.places = detail::places_in(tree.order);
  tree.heights = detail::find_heights(graph, tree);
  for (size_t j = 0; j < order.size(); ++j) {
    const double width = graph.weights[tree.order[j]];
    tree.entries += width * (tree.heights[j] - (width - 1) / 2);
    tree.products += products_in_front(tree.heights[j], width);
  }
  return tree;
}

}  // namespace nonzero::linalg
