#pragma once

#include <span>

#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

/// The queue of a breadth-first search, over borrowed memory. It keeps every node that entered,
/// so the caller lets each enter at most once.
class NodeQueue {
 public:
  explicit NodeQueue(Node* memory) : nodes_(memory) {}

  NONZERO_INLINE void push(size_t node) { nodes_[tail_++] = static_cast<Node>(node); }

  [[nodiscard]] NONZERO_INLINE bool empty() const { return head_ == tail_; }

  /// Takes the next node, and asks for the edges of those that follow it.
  template <Index I>
  NONZERO_INLINE size_t pop(const CsrPattern<I>& graph) {
    constexpr size_t ahead = 8;
    if (head_ + 2 * ahead < tail_) {
      prefetch(graph.indptr().data(), nodes_[head_ + 2 * ahead]);
      prefetch(graph.indices().data(), graph.start(nodes_[head_ + ahead]));
    }
    return static_cast<size_t>(nodes_[head_++]);
  }

  /// Every node that has entered, in order.
  [[nodiscard]] std::span<Node> entered() const { return {nodes_, tail_}; }

 private:
  Node* nodes_;
  size_t head_ = 0;
  size_t tail_ = 0;
};

}  // namespace nonzero::graph
