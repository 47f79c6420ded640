#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

/// Union-find over borrowed memory, with path halving. A set's root is its lowest member, and no
/// parent is above its child. Amortised O(log nodes) an operation at worst.
class DisjointSets {
 public:
  /// Puts every node in a set of its own.
  explicit DisjointSets(std::span<Node> memory) : parents_(memory) {
    std::iota(memory.begin(), memory.end(), 0);
  }

  NONZERO_INLINE Node root_of(size_t member) {
    auto node = static_cast<Node>(member);
    Node parent = parents_[node];
    // Most nodes are roots or next to one, and this test does not have to tell which.
    while (parent != parents_[parent]) {
      node = parents_[node] = parents_[parent];
      parent = parents_[node];
    }
    return parent;
  }

  /// Joins the set of `member` to that of `root`, which is kept a root. False if they were one.
  NONZERO_INLINE bool absorb(Node& root, size_t member) {
    if (parents_[member] == root) return false;
    const Node other = root_of(member);
    if (other == root) return false;
    parents_[std::max(root, other)] = std::min(root, other);
    root = std::min(root, other);
    return true;
  }

  /// Ends the use of the sets: overwrites the memory with the number of each node's set, counted in
  /// the order of their lowest members, and returns how many there are.
  size_t number_sets() {
    Node count = 0;
    for (size_t node = 0; node < parents_.size(); ++node) {
      const auto parent = static_cast<size_t>(parents_[node]);
      parents_[node] = parent == node ? count++ : parents_[parent];
    }
    return static_cast<size_t>(count);
  }

 private:
  std::span<Node> parents_;
};

}  // namespace nonzero::graph
