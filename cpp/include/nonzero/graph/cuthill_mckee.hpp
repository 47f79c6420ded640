#pragma once

#include <algorithm>
#include <utility>

#include "nonzero/core/radix_sort.hpp"
#include "nonzero/graph/node_queue.hpp"

namespace nonzero::graph {

/// An order of the nodes that brings the entries of a symmetric pattern near the diagonal: the
/// reverse of a breadth-first search that starts each component at a node of least degree, and
/// takes neighbours by rising degree. Ties go to the lower node. O(nodes log degree + edges).
template <Index I>
Buffer<Node> reverse_cuthill_mckee(CsrPattern<I> graph, Allocator& allocator = heap()) {
  const size_t nodes = node_count(graph.shape());
  Buffer<Node> degrees(nodes);
  graph.partition().for_each([graph, nodes, out = degrees.data()](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = graph.row(i);
      size_t others = 0;
      for (size_t k = row.begin; k < row.end; ++k) others += graph.column(k) != i;
      out[i] = static_cast<Node>(std::min(others, nodes));
    }
  });
  RadixSorter<Node> sorter;
  const std::span<const Node> by_degree(sorter.sort(degrees.view()).origins, nodes);

  Buffer<Node> order(nodes, allocator);
  auto seen = Buffer<bool>::filled(nodes, false);
  NodeQueue queue(order.data());
  // Sorting the neighbours of a hub takes long enough to need looks of its own.
  constexpr size_t many_neighbours = size_t{1} << 14U;
  Pacer pacer;
  for (const Node start : by_degree) {
    if (!std::exchange(seen[start], true)) queue.push(start);
    while (!queue.empty()) {
      const Range row = graph.row(queue.pop(graph));
      pacer.step(row.size());
      const size_t before = queue.entered().size();
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t to = graph.column(k);
        if (!std::exchange(seen[to], true)) queue.push(to);
      }
      const std::span<Node> found = queue.entered().subspan(before);
      const auto rank = [&](Node node) { return std::pair(degrees[node], node); };
      if (found.size() < many_neighbours) {
        std::ranges::sort(found, {}, rank);
      } else {
        std::ranges::sort(found, {}, [&](Node node) {
          pacer.step(0);
          return rank(node);
        });
      }
    }
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace nonzero::graph
