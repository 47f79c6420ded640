// What follows from an array of predecessors: its tree, its roots and its distances.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "nonzero/csr/locate.hpp"
#include "nonzero/graph/weights.hpp"

namespace nonzero::graph {

namespace detail {

/// The predecessor of a node, read once. Any negative number means none, and gives size().
inline size_t predecessor_of(std::span<const Node> predecessors, size_t node) {
  const size_t before = load_index(predecessors[node]);
  if (static_cast<std::int64_t>(before) < 0) return predecessors.size();
  return checked_node(before, predecessors.size());
}

/// Calls visit(node, predecessor) for every node, each after its predecessor; a root gets the
/// number of nodes for one. Throws ArgumentError if the predecessors form a cycle. O(nodes).
template <class Visit>
void walk_from_roots(std::span<const Node> predecessors, Visit visit) {
  enum class State : std::uint8_t { fresh, climbed, visited };
  const size_t nodes = predecessors.size();
  auto states = Buffer<State>::filled(nodes + 1, State::fresh);
  states[nodes] = State::visited;
  Buffer<Node> chain(nodes);
  Pacer pacer;
  for (size_t start = 0; start < nodes; ++start) {
    size_t length = 0;
    size_t above = start;
    for (; states[above] == State::fresh; above = predecessor_of(predecessors, above)) {
      states[above] = State::climbed;
      chain[length++] = static_cast<Node>(above);
    }
    if (states[above] == State::climbed) {
      fail<ArgumentError>("Expected predecessors to lead back to a source, found a cycle through ",
                          "node ", above, ". Pass them as a search returned them");
    }
    pacer.step(length);
    while (length > 0) {
      const auto node = static_cast<size_t>(chain[--length]);
      visit(node, above);
      states[node] = State::visited;
      above = node;
    }
  }
}

/// The weight of the step from one node to another: if undirected, of the lighter direction.
template <Index I>
double step_weight(Weighted<I> graph, size_t from, size_t to, bool directed) {
  const size_t forward = find_column<I>(graph, graph.row(from), to);
  const size_t backward = directed ? nowhere : find_column<I>(graph, graph.row(to), from);
  if (forward == nowhere && backward == nowhere) {
    fail<ArgumentError>("The predecessors use an edge from ", from, " to ", to,
                        ", which the graph lacks. Pass the graph, and the value of directed, ",
                        "that they were computed with");
  }
  return std::min(forward == nowhere ? infinity : graph.value(forward),
                  backward == nowhere ? infinity : graph.value(backward));
}

}  // namespace detail

/// For each node the root that it hangs from, or no_node if its distance is infinite. O(nodes).
inline Buffer<Node> roots_of(std::span<const Node> predecessors, std::span<const double> distances,
                             Allocator& allocator = heap()) {
  const size_t nodes = predecessors.size();
  require_length("distances", distances.size(), nodes);
  Buffer<Node> roots(nodes, allocator);
  detail::walk_from_roots(predecessors, [&](size_t node, size_t above) {
    roots[node] = above == nodes ? static_cast<Node>(node) : roots[above];
  });
  for (size_t node = 0; node < nodes; ++node) {
    if (distances[node] == infinity) roots[node] = no_node;
  }
  return roots;
}

/// The canonical graph of the edges from each node's predecessor to it, with their weights in
/// `graph`, which is canonical too. Throws ArgumentError if they are not a forest of its edges.
template <Index I>
Csr<I, double> predecessor_tree(Weighted<I> graph, std::span<const Node> given, bool directed,
                                Allocator& allocator = heap()) {
  const size_t nodes = node_count(graph.shape());
  require_length("predecessors", given.size(), nodes);
  checked_weights(graph);
  Buffer<Node> parents(nodes);
  auto next = Buffer<I>::filled(nodes + 1, 0);
  detail::walk_from_roots(given, [&](size_t node, size_t above) {
    parents[node] = static_cast<Node>(above);
    ++next[above];
  });
  auto tree = Csr<I, double>::allocate(graph.shape(), nodes - next[nodes], allocator);
  for (size_t i = 0; i < nodes; ++i) {
    tree.indptr[i + 1] = tree.indptr[i] + std::exchange(next[i], tree.indptr[i]);
  }
  for (size_t node = 0; node < nodes; ++node) {
    const auto parent = static_cast<size_t>(parents[node]);
    if (parent == nodes) continue;
    const I place = next[parent]++;
    tree.indices[place] = static_cast<I>(node);
    tree.data[place] = detail::step_weight(graph, parent, node, directed);
  }
  return tree;
}

/// The length of the path from i to j that row i of an all-pairs table of predecessors describes,
/// or `missing` if it describes none. The graph is canonical. O(nodes^2 log degree).
template <Index I>
Buffer<double> distances_along(Weighted<I> graph, std::span<const Node> table, bool directed,
                               double missing, Allocator& allocator = heap()) {
  const size_t nodes = node_count(graph.shape());
  require_length("predecessors", table.size(), nodes * nodes);
  checked_weights(graph);
  Buffer<double> distances(table.size(), allocator);
  parallel_for(nodes, 16 * nodes, [&](Range sources) {
    Buffer<bool> reached(nodes + 1);
    reached[nodes] = false;
    for (size_t source = sources.begin; source < sources.end; ++source) {
      double* row = distances.data() + source * nodes;
      detail::walk_from_roots(table.subspan(source * nodes, nodes), [&](size_t node, size_t above) {
        reached[node] = node == source || reached[above];
        if (node == source) {
          row[node] = 0;
        } else {
          row[node] = reached[above]
                          ? row[above] + detail::step_weight(graph, above, node, directed)
                          : missing;
        }
      });
    }
  });
  return distances;
}

}  // namespace nonzero::graph
