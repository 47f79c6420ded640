// The private, undirected graph that orderings and partitions work on. Its indices are trusted.
#pragma once

#include <numeric>
#include <vector>

#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

/// Each edge is listed from both its ends, once. There are no self-loops.
struct Adjacency {
  Buffer<Node> starts;      ///< one more than there are nodes
  Buffer<Node> neighbours;  ///< may have spare room at its end
  Buffer<Node> weights;     ///< how many original nodes each stands for
  Buffer<Node> strengths;   ///< the same for the edges; empty if each counts once

  /// With uninitialised lists. The orderings need a quarter more room than the lists take.
  static Adjacency allocate(size_t nodes, size_t room) {
    constexpr size_t most = size_t{3} << 29U;
    if (room > most) {
      fail<TooLargeError>("Expected at most ", most / 2, " edges, received ", room / 2);
    }
    Adjacency graph{Buffer<Node>(nodes + 1), Buffer<Node>(room), Buffer<Node>(nodes), {}};
    graph.starts[0] = 0;
    return graph;
  }

  [[nodiscard]] Node size() const { return static_cast<Node>(weights.size()); }
  [[nodiscard]] size_t ends() const { return static_cast<size_t>(starts[weights.size()]); }
  [[nodiscard]] Node degree(Node v) const { return starts[v + 1] - starts[v]; }
  [[nodiscard]] Node strength(Node k) const { return strengths.size() == 0 ? 1 : strengths[k]; }
  [[nodiscard]] Node total_weight() const { return std::reduce(weights.begin(), weights.end()); }

  [[nodiscard]] NONZERO_INLINE std::span<const Node> around(Node v) const {
    return {neighbours.data() + starts[v], neighbours.data() + starts[v + 1]};
  }
};

/// The graph whose node v has the neighbours that list(v, add) passes to add(), and the weight that
/// it returns. Repeats and self-loops are dropped, and at most `room` neighbours may be left.
template <class List>
Adjacency build_adjacency(size_t nodes, size_t room, const List& list) {
  Adjacency graph = Adjacency::allocate(nodes, room);
  auto last_seen = Buffer<Node>::filled(nodes, no_node);
  Node* to = graph.neighbours.data();
  Pacer pacer;
  for (Node v = 0; v < graph.size(); ++v) {
    last_seen[v] = v;
    graph.weights[v] = list(v, [&](Node u) NONZERO_INLINE_LAMBDA {
      if (last_seen[u] != v) *to++ = u;
      last_seen[u] = v;
    });
    graph.starts[v + 1] = static_cast<Node>(to - graph.neighbours.data());
    pacer.step(4 * static_cast<size_t>(graph.degree(v)));
  }
  return graph;
}

/// Whether the rows ascend, and each entry faces another. The indices have been checked.
inline bool has_symmetric_pattern(CsrPattern<Node> a) {
  const Node* starts = a.indptr().data();
  const Node* indices = a.indices().data();
  Buffer<Node> next = parallel_copy(a.indptr());
  for (Node i = 0; static_cast<size_t>(i) < a.rows(); ++i) {
    throw_if_cancelled_at(i);
    for (Node k = starts[i]; k < starts[i + 1]; ++k) {
      const Node j = indices[k];
      if (next[j] == starts[j + 1] || indices[next[j]] != i) return false;
      ++next[j];
    }
  }
  return true;
}

/// The graph of A + A^T, for a square pattern that is private and has been checked.
inline Adjacency adjacency_of(CsrPattern<Node> a) {
  const size_t n = a.rows();
  const Node* starts = a.indptr().data();
  const Node* indices = a.indices().data();
  const bool symmetric = has_symmetric_pattern(a);
  // Column j ends up in [into[j], into[j + 1]) of `sources`.
  auto into = Buffer<Node>::filled(n + 2, 0);
  Buffer<Node> sources(symmetric ? 0 : a.nnz());
  if (!symmetric) {
    for (size_t k = 0; k < a.nnz(); ++k) ++into[indices[k] + size_t{2}];
    std::partial_sum(into.begin(), into.end(), into.begin());
    for (Node i = 0; static_cast<size_t>(i) < n; ++i) {
      throw_if_cancelled_at(i);
      for (Node k = starts[i]; k < starts[i + 1]; ++k) sources[into[indices[k] + 1]++] = i;
    }
  }
  return build_adjacency(n, a.nnz() + sources.size(), [&](Node v, const auto& add) {
    for (Node k = starts[v]; k < starts[v + 1]; ++k) add(indices[k]);
    for (Node k = into[v]; k < into[v + 1]; ++k) add(sources[k]);
    return 1;
  });
}

/// A part of a larger graph.
struct Subgraph {
  Adjacency graph;
  std::vector<Node> names;  ///< the number of each node in the whole
};

/// The graph among some nodes. place(u) is the position of u among them, or no_node.
template <class Place>
Adjacency induced(const Adjacency& graph, std::span<const Node> nodes, const Place& place) {
  size_t room = 0;
  for (const Node v : nodes) room += static_cast<size_t>(graph.degree(v));
  Adjacency part = Adjacency::allocate(nodes.size(), room);
  Node count = 0;
  for (size_t k = 0; k < nodes.size(); ++k) {
    throw_if_cancelled_at(k);
    for (const Node u : graph.around(nodes[k])) {
      const Node at = place(u);
      part.neighbours[count] = at;
      count += at != no_node ? 1 : 0;
    }
    part.starts[k + 1] = count;
    part.weights[k] = graph.weights[nodes[k]];
  }
  return part;
}

/// The side of a cut that each node is on: 0, 1 or `in_separator`.
using Sides = std::vector<std::uint8_t>;

inline constexpr std::uint8_t in_separator = 2;

/// One side of a cut through a graph whose nodes have these names.
inline Subgraph side_of(const Adjacency& graph, std::span<const Node> names, const Sides& sides,
                        size_t side) {
  std::vector<Node> nodes;
  Buffer<Node> places(sides.size());
  for (Node v = 0; v < graph.size(); ++v) {
    places[v] = sides[v] == side ? static_cast<Node>(nodes.size()) : no_node;
    if (sides[v] == side) nodes.push_back(v);
  }
  Adjacency part = induced(graph, nodes, [&](Node u) { return places[u]; });
  for (Node& v : nodes) v = names[v];
  return {std::move(part), std::move(nodes)};
}

/// All the nodes, by rising distance from `start`. The other components follow, one by one.
struct Sweep {
  Sweep(const Adjacency& graph, Node start) : nodes(graph.weights.size() + 1) {
    std::vector<std::uint16_t> seen(graph.weights.size());
    Node tail = 0;
    Pacer pacer;
    for (Node head = 0, unseen = 0; head < graph.size(); ++head) {
      if (head == tail) {
        while (head > 0 && seen[unseen] != 0) ++unseen;
        nodes[tail++] = head == 0 ? start : unseen;
        seen[nodes[head]] = 1;
        components.push_back(head);
      }
      for (const Node u : graph.around(nodes[head])) {
        nodes[tail] = u;
        tail += 1 - std::exchange(seen[u], 1);
      }
      pacer.step(static_cast<size_t>(graph.degree(nodes[head])));
    }
    components.push_back(graph.size());
  }

  /// The farthest node that can be reached from the start.
  [[nodiscard]] Node farthest() const { return nodes[components[1] - 1]; }

  /// The first nodes, until they weigh `weight`, on side 0, and the rest on side 1.
  [[nodiscard]] Sides cut_at(const Adjacency& graph, double weight) const {
    Sides sides(graph.weights.size(), 1);
    for (Node k = 0; k < graph.size() && weight > graph.weights[nodes[k]] / 2.0; ++k) {
      sides[nodes[k]] = 0;
      weight -= graph.weights[nodes[k]];
    }
    return sides;
  }

  Buffer<Node> nodes;
  std::vector<Node> components;  ///< where each starts among the nodes, and then their number
};

}  // namespace nonzero::graph
