// Breadth-first and depth-first search. Both follow each row in storage order. O(nodes + edges).
#pragma once

#include <span>

#include "nonzero/graph/node_queue.hpp"

namespace nonzero::graph {

struct Traversal {
  Buffer<Node> order;         ///< the nodes reached
  Buffer<Node> predecessors;  ///< no_node for the start, and for nodes not reached
};

/// A node on the explicit stack of a depth-first search, with the edges it has yet to follow.
template <Index I>
struct Frame {
  Node node;
  I next;
  I end;

  static NONZERO_INLINE Frame of(const CsrPattern<I>& graph, size_t node) {
    const Range row = graph.row(node);
    return {static_cast<Node>(node), static_cast<I>(row.begin), static_cast<I>(row.end)};
  }
};

namespace detail {

/// Runs search(order, predecessors), which returns the nodes it reached. It takes a predecessor to
/// mean that a node has been seen, so the start is its own until the end.
template <class Search>
Traversal traverse(Shape shape, size_t start, Allocator& allocator, Search search) {
  const size_t nodes = node_count(shape);
  checked_node(start, nodes);
  auto predecessors = Buffer<Node>::filled(nodes, no_node, allocator);
  predecessors[start] = static_cast<Node>(start);
  Buffer<Node> order(nodes);
  const std::span<const Node> reached = search(order.data(), predecessors.data());
  predecessors[start] = no_node;
  return {parallel_copy(reached, allocator), std::move(predecessors)};
}

}  // namespace detail

template <Index I>
Traversal breadth_first(CsrPattern<I> graph, size_t start, Allocator& allocator = heap()) {
  return detail::traverse(graph.shape(), start, allocator, [=](Node* order, Node* predecessors) {
    NodeQueue queue(order);
    queue.push(start);
    for (Pacer pacer; !queue.empty();) {
      const size_t from = queue.pop(graph);
      const Range row = graph.row(from);
      pacer.step(row.size());
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t to = graph.column(k);
        if (predecessors[to] != no_node) continue;
        predecessors[to] = static_cast<Node>(from);
        queue.push(to);
      }
    }
    return queue.entered();
  });
}

/// The order is preorder.
template <Index I>
Traversal depth_first(CsrPattern<I> graph, size_t start, Allocator& allocator = heap()) {
  return detail::traverse(graph.shape(), start, allocator, [=](Node* order, Node* predecessors) {
    Buffer<Frame<I>> stack(graph.rows());
    size_t depth = 0;
    size_t reached = 0;
    stack[depth++] = Frame<I>::of(graph, start);
    order[reached++] = static_cast<Node>(start);
    for (Pacer pacer; depth > 0;) {
      Frame<I> at = stack[--depth];
      while (at.next < at.end) {
        const size_t to = graph.column(at.next++);
        if (predecessors[to] != no_node) continue;
        predecessors[to] = at.node;
        order[reached++] = static_cast<Node>(to);
        stack[depth++] = at;
        at = Frame<I>::of(graph, to);
        pacer.step(at.end - at.next);
      }
    }
    return std::span(order, reached);
  });
}

}  // namespace nonzero::graph
