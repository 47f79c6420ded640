// Shortest paths where no weight is negative. Each search keeps its scratch memory for the next.
#pragma once

#include <cmath>
#include <span>

#include "nonzero/graph/bucket_ring.hpp"
#include "nonzero/graph/min_heap.hpp"
#include "nonzero/graph/node_queue.hpp"
#include "nonzero/graph/path_tree.hpp"

namespace nonzero::graph {

/// Dijkstra's algorithm. Only the nearest bucket of nodes is in the heap, which keeps that small,
/// and lets the edges of a whole bucket be fetched at once. Weights that all fall into one bucket
/// leave a plain heap: O(edges log nodes) at worst.
class DijkstraSearch {
 public:
  /// Paths from the nearest of `sources`, which are nodes of the graph, as far as `limit`.
  /// `heaviest` is the greatest finite weight. After an exception the search cannot be run again.
  template <Index I>
  NONZERO_NOINLINE void run(Weighted<I> graph, double heaviest, std::span<const Node> sources,
                            double limit, PathTree tree) {
    tree.clear();
    waiting_.start(heaviest);
    for (const Node source : sources) {
      if (std::exchange(tree.distances[source], 0) != 0) near_.push({0, size_t(source)});
    }
    Pacer pacer;
    while (!near_.empty() || refill(graph, tree.distances)) {
      const auto [distance, from] = near_.pop();
      if (distance != tree.distances[from]) continue;
      const Range row = graph.row(from);
      pacer.step(row.size());
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t to = graph.column(k);
        // The magnitude, so that the search ends even if a weight turns negative meanwhile.
        const double through = distance + std::abs(graph.value(k));
        if (through < tree.distances[to] && through <= limit) {
          tree.reach(to, through, from);
          if (!waiting_.keep({through, to})) near_.push({through, to});
        }
      }
    }
  }

 private:
  /// Moves the nearest waiting nodes into the heap. False if there are none.
  template <Index I>
  NONZERO_INLINE bool refill(const Weighted<I>& graph, const double* distances) {
    while (near_.empty()) {
      if (waiting_.empty()) return false;
      waiting_.open_next([&](KeyedNode item) NONZERO_INLINE_LAMBDA {
        if (item.key != distances[item.node]) return;
        const size_t first = graph.start(item.node);
        prefetch(graph.indices().data(), first);
        prefetch_lines<2>(graph.data().data(), first);
        near_.push(item);
      });
    }
    return true;
  }

  MinHeap near_;
  BucketRing waiting_;
};

/// The same where every edge weighs the same, by breadth-first search. O(nodes + edges).
class UniformSearch {
 public:
  template <Index I>
  NONZERO_NOINLINE void run(CsrPattern<I> graph, double weight, std::span<const Node> sources,
                            double limit, PathTree tree) {
    tree.clear();
    NodeQueue queue(memory_.at_least(tree.nodes));
    for (const Node source : sources) {
      if (std::exchange(tree.distances[source], 0) != 0) queue.push(source);
    }
    Pacer pacer;
    while (!queue.empty()) {
      const size_t from = queue.pop(graph);
      const double through = tree.distances[from] + weight;
      if (through > limit || through == infinity) break;
      const Range row = graph.row(from);
      pacer.step(row.size());
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t to = graph.column(k);
        if (tree.distances[to] < infinity) continue;
        tree.reach(to, through, from);
        queue.push(to);
      }
    }
  }

 private:
  Buffer<Node> memory_;
};

}  // namespace nonzero::graph
