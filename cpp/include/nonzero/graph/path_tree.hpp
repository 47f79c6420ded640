#pragma once

#include <algorithm>
#include <span>

#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

/// Where one search writes: for each node its distance and, unless null, its predecessor.
struct PathTree {
  size_t nodes;
  double* distances;
  Node* predecessors;

  /// Makes every node unreached.
  void clear() const {
    std::fill_n(distances, nodes, infinity);
    if (predecessors != nullptr) std::fill_n(predecessors, nodes, no_node);
  }

  NONZERO_INLINE void reach(size_t node, double distance, size_t from) const {
    distances[node] = distance;
    if (predecessors != nullptr) predecessors[node] = static_cast<Node>(from);
  }

  /// The tree that lies `count` trees further on in a row-major table.
  [[nodiscard]] PathTree after(size_t count) const {
    return {nodes, distances + count * nodes,
            predecessors == nullptr ? nullptr : predecessors + count * nodes};
  }
};

}  // namespace nonzero::graph
