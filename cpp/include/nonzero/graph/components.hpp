#pragma once

#include <algorithm>
#include <cstdint>

#include "nonzero/graph/disjoint_sets.hpp"
#include "nonzero/graph/traversal.hpp"

namespace nonzero::graph {

struct Components {
  size_t count = 0;
  Buffer<Node> labels;
};

/// The components that ignore direction, numbered in the order of their first nodes.
/// Nearly O(nodes + edges), and needs no transpose.
template <Index I>
Components weak_components(CsrPattern<I> graph, Allocator& allocator = heap()) {
  Buffer<Node> labels(node_count(graph.shape()), allocator);
  DisjointSets sets(labels.span());
  for_each_row(graph, [&](size_t i, Range row) {
    if (row.empty()) return;
    Node root = sets.root_of(i);
    for (size_t k = row.begin; k < row.end; ++k) sets.absorb(root, graph.column(k));
  });
  return {sets.number_sets(), std::move(labels)};
}

namespace detail {

/// Tarjan's algorithm, with one mark for each node: 0 at first, then its place among the open nodes
/// from 1 up, and at last the complement of its label. That is above every place, so taking a
/// minimum passes over the closed nodes.
using Mark = std::uint32_t;

template <Index I>
struct Suspended {
  Frame<I> frame;
  Mark lowest;  ///< of the open nodes that its subtree has an edge to
};

/// Closes every component that `node` reaches, labelled from `count` on. Returns the new count.
template <Index I>
NONZERO_INLINE Mark close_from(size_t node, Mark count, CsrPattern<I> graph, Mark* marks,
                               Node* open, Suspended<I>* stack, Pacer& pacer) {
  Suspended<I>* top = stack;
  Mark opened = 0;
  for (;;) {
    open[opened] = static_cast<Node>(node);
    Mark lowest = marks[node] = ++opened;
    Range row = graph.row(node);
    pacer.step(row.size());
    for (;;) {
      if (!row.empty()) {
        const size_t to = graph.column(row.begin++);
        const Mark mark = marks[to];
        if (mark != 0) {
          lowest = std::min(lowest, mark);
          continue;
        }
        *top++ = {{static_cast<Node>(node), static_cast<I>(row.begin), static_cast<I>(row.end)},
                  lowest};
        node = to;
        break;
      }
      if (lowest == marks[node]) {
        while (opened >= lowest) marks[open[--opened]] = ~count;
        ++count;
        if (top == stack) return count;
      }
      --top;
      // The way back up a deep search returns to rows that have long left the cache.
      prefetch(graph.indices().data(),
               (top - std::min<std::ptrdiff_t>(8, top - stack))->frame.next);
      node = top->frame.node;
      row = {static_cast<size_t>(top->frame.next), static_cast<size_t>(top->frame.end)};
      lowest = std::min(lowest, top->lowest);
    }
  }
}

}  // namespace detail

/// The strongly connected components. No edge leads to one with a higher number. O(nodes + edges).
template <Index I>
Components strong_components(CsrPattern<I> graph, Allocator& allocator = heap()) {
  using detail::Mark;
  const size_t nodes = node_count(graph.shape());
  Buffer<Node> labels(nodes, allocator);
  auto* marks = reinterpret_cast<Mark*>(labels.data());
  // A node with no edge out is a component, and need not be entered.
  Mark count = 0;
  for (size_t i = 0; i < nodes; ++i) {
    const Mark alone = graph.start(i) == graph.start(i + 1);
    marks[i] = ~count & (0 - alone);
    count += alone;
  }
  Buffer<Node> open(nodes);
  Buffer<detail::Suspended<I>> stack(nodes);
  Pacer pacer;
  for (size_t i = 0; i < nodes; ++i) {
    if (marks[i] == 0) count = close_from(i, count, graph, marks, open.data(), stack.data(), pacer);
  }
  for (Node& label : labels) label = ~label;
  return {count, std::move(labels)};
}

}  // namespace nonzero::graph
