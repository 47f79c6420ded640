// Nested dissection: a separator goes last, and the two sides are ordered in the same way.
#pragma once

#include <mutex>

#include "nonzero/graph/separator.hpp"
#include "nonzero/linalg/ordering/minimum_degree.hpp"

namespace nonzero::linalg {

namespace detail {

class Dissection {
 public:
  explicit Dissection(const Adjacency& graph) : whole_(graph), order_(graph.weights.size()) {}

  std::vector<Node> run() {
    std::vector<Node> names(order_.size());
    std::iota(names.begin(), names.end(), 0);
    dissect(whole_, names, 0, 0);
    const Partition partition(leaves_.size(), 1000 * order_.size() / leaves_.size());
    PerLane<Buffer<Node>> places(partition);
    partition.for_each([&](Chunk chosen) {
      if (places[chosen].size() == 0) places[chosen] = Buffer<Node>::filled(order_.size(), no_node);
      for (size_t k = chosen.begin; k < chosen.end; ++k) order_leaf(leaves_[k], places[chosen]);
    });
    return std::move(order_);
  }

 private:
  /// Minimum degree does as well on a part of this many nodes.
  static constexpr Node smallest_part = 120;
  /// Reached only where the separators are lopsided, which makes them of little use.
  static constexpr int deepest = 48;

  /// Puts the nodes of a part into order_, from `first` on.
  void dissect(const Adjacency& graph, std::span<const Node> names, size_t first, int depth) {
    graph::Sides sides;
    std::array<size_t, 3> counts{};
    if (graph.size() > smallest_part && depth < deepest) {
      graph::Dice dice(first + names.size());
      // The first few separators decide most of the work.
      sides = graph::find_separator(graph, depth < 3 ? 4 : 1, dice);
      for (const std::uint8_t side : sides) ++counts[side];
    }
    if (counts[0] == 0 || counts[1] == 0) {
      std::ranges::copy(names, order_.data() + first);
      const std::lock_guard lock(mutex_);
      leaves_.push_back({first, first + names.size()});
      return;
    }
    for (size_t v = 0, next = first + counts[0] + counts[1]; v < sides.size(); ++v) {
      if (sides[v] == graph::in_separator) order_[next++] = names[v];
    }
    const auto dissect_side = [&](size_t side) {
      const graph::Subgraph half = graph::side_of(graph, names, sides, side);
      dissect(half.graph, half.names, first + side * counts[0], depth + 1);
    };
    for_each_lane(2, dissect_side);
  }

  /// By minimum degree, where the separators around the leaf count towards the degrees.
  /// `places` has no_node for every node, before and after.
  void order_leaf(Range leaf, Buffer<Node>& places) {
    std::vector<Node> nodes(order_.data() + leaf.begin, order_.data() + leaf.end);
    const auto inside = static_cast<Node>(nodes.size());
    std::vector<Node> degrees;
    for (Node k = 0; k < inside; ++k) {
      places[nodes[k]] = k;
      degrees.push_back(whole_.degree(nodes[k]));
    }
    for (Node k = 0; k < inside; ++k) {
      throw_if_cancelled_at(k + 1);
      for (const Node u : whole_.around(nodes[k])) {
        if (places[u] == no_node) {
          places[u] = static_cast<Node>(nodes.size());
          nodes.push_back(u);
          degrees.push_back(0);
        }
        if (places[u] >= inside) ++degrees[places[u]];
      }
    }
    // A node outside lists only its neighbours inside, however many others it has.
    Adjacency part = Adjacency::allocate(
        nodes.size(), std::accumulate(degrees.begin(), degrees.end(), size_t{0}));
    std::partial_sum(degrees.begin(), degrees.end(), part.starts.begin() + 1);
    for (Node k = 0; k < inside; ++k) {
      for (Node at = part.starts[k]; const Node u : whole_.around(nodes[k])) {
        const Node place = part.neighbours[at++] = places[u];
        if (place >= inside) part.neighbours[part.starts[place] + --degrees[place]] = k;
      }
    }
    for (size_t k = 0; k < nodes.size(); ++k) {
      part.weights[k] = whole_.weights[nodes[k]];
      places[nodes[k]] = no_node;
    }
    for (size_t next = leaf.begin; const Node k : minimum_degree(part, inside)) {
      order_[next++] = nodes[k];
    }
  }

  const Adjacency& whole_;
  std::vector<Node> order_;
  std::mutex mutex_;
  std::vector<Range> leaves_;  // parts of order_ that are still to be ordered
};

}  // namespace detail

/// The nodes in their order of elimination, which is the same on any number of threads.
inline std::vector<Node> nested_dissection(const Adjacency& graph) {
  return detail::Dissection(graph).run();
}

}  // namespace nonzero::linalg
