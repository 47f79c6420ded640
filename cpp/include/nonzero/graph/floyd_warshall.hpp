#pragma once

#include <algorithm>

#include "nonzero/core/simd.hpp"
#include "nonzero/graph/path_tree.hpp"

namespace nonzero::graph {

namespace detail {

/// Shortens the paths of `tree` by going through `pivot`, whose own paths are `onward`.
NONZERO_INLINE void go_through(PathTree tree, size_t pivot, PathTree onward) {
  const double to_pivot = tree.distances[pivot];
  if (to_pivot == infinity) return;
  if (tree.predecessors == nullptr) {
    for (size_t j = 0; j < tree.nodes; ++j) {
      tree.distances[j] = std::min(tree.distances[j], to_pivot + onward.distances[j]);
    }
    return;
  }
  for (size_t j = 0; j < tree.nodes; ++j) {
    const double known = tree.distances[j];
    const double through = to_pivot + onward.distances[j];
    // A mask rather than a choice, which compilers do not vectorise across two element widths.
    const Node shorter = -static_cast<Node>(through < known);
    tree.predecessors[j] ^= (tree.predecessors[j] ^ onward.predecessors[j]) & shorter;
    tree.distances[j] = std::min(known, through);
  }
}

/// go_through() for each of `pivots` in turn, with their paths in consecutive rows of `onward`.
inline void go_through_each(PathTree tree, Range pivots, PathTree onward) {
  with_simd([=](auto) NONZERO_INLINE_LAMBDA {
    for (size_t k = 0; k < pivots.size(); ++k) go_through(tree, pivots.begin + k, onward.after(k));
  });
}

}  // namespace detail

/// The paths between all pairs, into a table of one tree for each node. No weight may be negative.
/// O(nodes^3), in parallel and vectorised.
///
/// Pivots are taken a band at a time, so that a row stays cached while it meets them all. Each is
/// copied as it stands when its turn comes, which gives exactly the results of the plain algorithm.
template <Index I>
void floyd_warshall(Weighted<I> graph, PathTree table) {
  const size_t nodes = node_count(graph.shape());
  parallel_for(nodes, nodes, [&](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const PathTree tree = table.after(i);
      tree.clear();
      tree.distances[i] = 0;
      const Range row = graph.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t j = graph.column(k);
        const double weight = std::abs(graph.value(k));
        if (weight < tree.distances[j]) tree.reach(j, weight, i);
      }
    }
  });

  constexpr size_t band_rows = 16;
  const bool traced = table.predecessors != nullptr;
  Buffer<double> distances(band_rows * nodes);
  Buffer<Node> predecessors(traced ? band_rows * nodes : 0);
  const PathTree copies{nodes, distances.data(), traced ? predecessors.data() : nullptr};
  for (size_t first = 0; first < nodes; first += band_rows) {
    const Range band{first, std::min(nodes, first + band_rows)};
    for (size_t i = band.begin; i < band.end; ++i) {
      const PathTree tree = table.after(i);
      detail::go_through_each(tree, {first, i}, copies);
      const PathTree copy = copies.after(i - first);
      std::copy_n(tree.distances, nodes, copy.distances);
      if (traced) std::copy_n(tree.predecessors, nodes, copy.predecessors);
    }
    parallel_for(nodes, nodes * band_rows / 8, [&](Range rows) {
      for (size_t i = rows.begin; i < rows.end; ++i) {
        const size_t next = band.contains(i) ? i + 1 : first;
        detail::go_through_each(table.after(i), {next, band.end}, copies.after(next - first));
      }
    });
  }
}

}  // namespace nonzero::graph
