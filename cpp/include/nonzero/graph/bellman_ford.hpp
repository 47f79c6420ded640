#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "nonzero/graph/path_tree.hpp"
#include "nonzero/graph/weights.hpp"

namespace nonzero::graph {

/// Bellman-Ford with a queue and Tarjan's subtree disassembly: when a node comes nearer, all below
/// it leave the tree until the improvement reaches them. That saves most scans, and shows a
/// negative cycle the moment it closes. O(nodes * edges) at worst, and usually near O(edges).
class BellmanFordSearch {
 public:
  /// Paths from the nearest of `sources`, which are nodes of the graph. Throws NegativeCycleError
  /// if they reach a cycle that is negative by more than the rounding of its own sum.
  template <Index I>
  NONZERO_NOINLINE void run(Weighted<I> graph, std::span<const Node> sources, PathTree tree) {
    start(sources, tree);
    while (queued_ > 0) {
      const size_t from = pop();
      pacer_.step(0);
      if (links_[from].depth == detached) continue;
      const double distance = tree.distances[from];
      const Range row = graph.row(from);
      pacer_.step(row.size());
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t to = graph.column(k);
        const double weight = graph.value(k);
        const double through = distance + weight;
        if (!(through <= tree.distances[to]) || through == infinity) continue;
        // Rounding can swallow an improvement on its way down, so a tie brings a node back too.
        if (links_[to].depth != detached &&
            (through == tree.distances[to] || !detach_subtree(to, from, weight))) {
          continue;
        }
        tree.reach(to, through, from);
        attach(to, from, weight);
      }
    }
  }

 private:
  static constexpr Node detached = -1;

  /// The tree is a circular list in preorder, which starts at a root above all the sources.
  struct Link {
    double weight = 0;  ///< of the edge from the parent
    Node parent = no_node;
    Node previous = no_node;
    Node next = no_node;
    Node depth = detached;
    bool queued = false;
  };

  void start(std::span<const Node> sources, PathTree tree) {
    tree.clear();
    const auto root = static_cast<Node>(tree.nodes);
    pacer_.fill(std::span(links_.at_least(tree.nodes + 1), tree.nodes), Link{});
    links_[root] = {.previous = root, .next = root, .depth = 0};
    queue_.at_least(tree.nodes);
    front_ = queued_ = 0;
    for (const Node source : sources) {
      pacer_.step(0);
      if (std::exchange(tree.distances[source], 0) != 0) attach(source, root, 0);
    }
  }

  size_t pop() {
    const auto node = static_cast<size_t>(queue_[front_]);
    front_ = front_ + 1 == queue_.size() ? 0 : front_ + 1;
    --queued_;
    links_[node].queued = false;
    return node;
  }

  void attach(size_t node, size_t parent, double weight) {
    if (!links_[node].queued) {
      const size_t back = front_ + queued_++;
      queue_[back < queue_.size() ? back : back - queue_.size()] = static_cast<Node>(node);
    }
    Link& above = links_[parent];
    const auto id = static_cast<Node>(parent);
    links_[node] = {weight, id, id, above.next, above.depth + 1, true};
    links_[above.next].previous = static_cast<Node>(node);
    above.next = static_cast<Node>(node);
  }

  /// Takes `top` and all below it out of the tree, for an edge from `from` that brings it nearer.
  /// If `from` is among them the edge closes a cycle: that throws, or is rounding and gives false.
  bool detach_subtree(size_t top, size_t from, double weight) {
    auto end = static_cast<Node>(top);
    do {
      pacer_.step(0);
      if (static_cast<size_t>(end) == from) {
        refuse_if_negative(top, from, weight);
        return false;
      }
      end = links_[end].next;
    } while (links_[end].depth > links_[top].depth);
    for (auto node = static_cast<Node>(top); node != end; node = links_[node].next) {
      links_[node].depth = detached;
    }
    links_[links_[top].previous].next = end;
    links_[end].previous = links_[top].previous;
    return true;
  }

  /// For the cycle that runs down the tree from `top` to `bottom`, and back by a closing edge.
  NONZERO_COLD void refuse_if_negative(size_t top, size_t bottom, double closing_weight) const {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    double sum = closing_weight;
    double rounding = epsilon * std::abs(sum);
    std::vector<size_t> backwards{top, bottom};
    for (size_t node = bottom; node != top; node = backwards.back()) {
      sum += links_[node].weight;
      rounding += epsilon * std::abs(links_[node].weight) + epsilon * std::abs(sum);
      backwards.push_back(static_cast<size_t>(links_[node].parent));
    }
    if (sum >= -rounding && sum > -infinity) return;

    constexpr size_t most_shown = 10;
    std::string cycle = message(top);
    for (size_t k = 1; k < std::min(backwards.size(), most_shown); ++k) {
      cycle += message(" -> ", backwards[backwards.size() - 1 - k]);
    }
    fail<NegativeCycleError>("The cycle ", cycle.c_str(),
                             backwards.size() > most_shown ? " -> ..." : "", " weighs ",
                             number_text(sum).c_str(), ", so no path through it is shortest. ",
                             "Raise one of its weights or remove an edge. In an undirected graph ",
                             "any negative edge is such a cycle");
  }

  Buffer<Link> links_;
  Buffer<Node> queue_;
  size_t front_ = 0;
  size_t queued_ = 0;
  Pacer pacer_;
};

/// Johnson's potentials: with them, weight + potential[from] - potential[to] is never negative,
/// rounding aside. Throws NegativeCycleError for a negative cycle anywhere in the graph.
template <Index I>
Buffer<double> potentials_of(Weighted<I> graph) {
  const size_t nodes = node_count(graph.shape());
  Buffer<Node> everywhere(nodes);
  std::iota(everywhere.begin(), everywhere.end(), 0);
  Buffer<double> potentials(nodes);
  BellmanFordSearch().run(graph, everywhere.view(), {nodes, potentials.data(), nullptr});
  if (range_of(potentials.view()).least == -infinity) {
    fail<ArgumentError>("The length of a path overflows to -Infinity. Scale the weights down");
  }
  return potentials;
}

}  // namespace nonzero::graph
