#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "nonzero/graph/disjoint_sets.hpp"
#include "nonzero/graph/weights.hpp"

namespace nonzero::graph {

namespace detail {

/// An edge between two nodes or, in later rounds, between two trees.
template <Index I>
struct Crossing {
  Node a;
  Node b;
  I position;
};

/// Boruvka's algorithm: each round, every tree takes its lightest edge out. That at least halves
/// their number, and nothing is sorted.
template <Index I>
Buffer<bool> lightest_edges(Weighted<I> graph) {
  struct Lightest {
    double weight = std::numeric_limits<double>::quiet_NaN();  ///< which any edge replaces
    I crossing = -1;
  };
  auto chosen = Buffer<bool>::filled(graph.nnz(), false);
  Buffer<Crossing<I>> crossings(graph.nnz());
  Buffer<Lightest> lightest(graph.rows());
  Buffer<Node> merged(graph.rows());
  size_t live = 0;
  Pacer pacer;
  // The list stays in storage order, so the first of equal edges wins.
  const auto offer = [&](Crossing<I> edge) NONZERO_INLINE_LAMBDA {
    if (edge.a == edge.b) return;
    const Lightest offered{graph.value(edge.position), static_cast<I>(live)};
    if (!(offered.weight >= lightest[edge.a].weight)) lightest[edge.a] = offered;
    if (!(offered.weight >= lightest[edge.b].weight)) lightest[edge.b] = offered;
    crossings[live++] = edge;
  };

  size_t trees = graph.rows();
  pacer.fill(lightest.span().first(trees), Lightest{});
  for_each_row<I>(graph, [&](size_t i, Range row) {
    for (size_t k = row.begin; k < row.end; ++k) {
      offer({static_cast<Node>(i), static_cast<Node>(graph.column(k)), static_cast<I>(k)});
    }
  });
  while (live > 0) {
    DisjointSets sets(merged.span().first(trees));
    for (const Lightest& best : lightest.view().first(trees)) {
      pacer.step(0);
      if (best.crossing < 0) continue;
      const Crossing<I> edge = crossings[best.crossing];
      Node root = sets.root_of(edge.a);
      if (sets.absorb(root, edge.b)) chosen[edge.position] = true;
    }
    trees = sets.number_sets();
    pacer.fill(lightest.span().first(trees), Lightest{});
    for (const Crossing<I> edge : crossings.view().first(std::exchange(live, 0))) {
      pacer.step(0);
      offer({merged[edge.a], merged[edge.b], edge.position});
    }
  }
  return chosen;
}

/// The entries that choose(i, row, take) passes to take(), which are fewer than the nodes.
template <Index I, class Choose>
Csr<I, double> gather_forest(Weighted<I> graph, Allocator& allocator, Choose choose) {
  Buffer<I> indptr(graph.rows() + 1, allocator);
  Buffer<I> positions(graph.rows());
  I count = indptr[0] = 0;
  for_each_row<I>(graph, [&](size_t i, Range row) {
    choose(i, row, [&](size_t k) { positions[count++] = static_cast<I>(k); });
    indptr[i + 1] = count;
  });
  Csr<I, double> forest{graph.shape(), std::move(indptr), Buffer<I>(count, allocator),
                        Buffer<double>(count, allocator)};
  for (I k = 0; k < count; ++k) {
    throw_if_cancelled_at(static_cast<size_t>(k));
    forest.indices[k] = static_cast<I>(graph.column(positions[k]));
    forest.data[k] = graph.value(positions[k]);
  }
  return forest;
}

}  // namespace detail

/// A lightest set of edges that connects all that the graph connects, direction aside. Each stays
/// where it was stored, zeros too, and the first of equal edges wins. O(edges log nodes).
template <Index I>
Csr<I, double> minimum_spanning_forest(Weighted<I> graph, Allocator& allocator = heap()) {
  const size_t nodes = node_count(graph.shape());
  if (!checked_weights(graph).is_uniform()) {
    const Buffer<bool> chosen = detail::lightest_edges(graph);
    return detail::gather_forest(graph, allocator, [&](size_t, Range row, auto take) {
      for (size_t k = row.begin; k < row.end; ++k) {
        if (chosen[k]) take(k);
      }
    });
  }
  // With equal weights any forest is lightest: take each edge that joins two trees.
  Buffer<Node> memory(nodes);
  DisjointSets sets(memory.span());
  return detail::gather_forest(graph, allocator, [&](size_t i, Range row, auto take) {
    if (row.empty()) return;
    Node root = sets.root_of(i);
    for (size_t k = row.begin; k < row.end; ++k) {
      if (sets.absorb(root, graph.column(k))) take(k);
    }
  });
}

}  // namespace nonzero::graph
