#pragma once

#include "nonzero/csr/transpose.hpp"
#include "nonzero/graph/graph.hpp"
#include "nonzero/storage/build_csr.hpp"

namespace nonzero::graph {

/// The graph with every edge usable in both directions, which is how directed algorithms serve
/// undirected graphs. Each row lists the edges out of its node and then those into it, so a pair
/// that is stored both ways becomes parallel edges. O(nodes + edges).
template <Index I, Value T>
Csr<I, T> both_ways(CsrView<I, T> graph, Allocator& allocator = heap()) {
  node_count(graph.shape());
  const Csr<I, T> reversed = transpose(graph);
  const CsrView<I, T> into = reversed.view();
  return build_rows<I, T>(
      graph.shape(), graph.partition(2), allocator,
      [=](Range rows) { return graph.entries_in(rows).size() + into.entries_in(rows).size(); },
      [=](Range rows, RowWriter<I, T>& out) {
        for (size_t i = rows.begin; i < rows.end; ++i) {
          append_entries(out, graph, graph.row(i));
          append_entries(out, into, into.row(i));
          out.end_row(i);
        }
      });
}

}  // namespace nonzero::graph
