// The front door of the shortest-path algorithms: checks, the choice of method, and many sources
// in parallel. Parallel edges are allowed, and the lightest counts.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "nonzero/graph/bellman_ford.hpp"
#include "nonzero/graph/dijkstra.hpp"
#include "nonzero/graph/floyd_warshall.hpp"
#include "nonzero/graph/predecessors.hpp"

namespace nonzero::graph {

enum class PathMethod : std::uint8_t { automatic, dijkstra, bellman_ford, johnson, floyd_warshall };

struct PathRequest {
  std::span<const Node> sources;
  double limit = infinity;    ///< nodes beyond this distance count as unreachable
  bool nearest_only = false;  ///< one tree from all the sources together, not one from each
  bool predecessors = false;
};

/// A row for each tree. Unreachable nodes have infinity and no_node.
struct Paths {
  Buffer<double> distances;
  Buffer<Node> predecessors;  ///< if asked for
  Buffer<Node> nearest;       ///< with nearest_only, the source of each node's path
};

namespace detail {

/// The trees of a request, as they are being filled.
class PathTable {
 public:
  PathTable(Shape shape, const PathRequest& request, Allocator& allocator)
      : request_(request),
        nodes_(node_count(shape)),
        trees_(request.nearest_only ? 1 : request.sources.size()),
        sources_(request.sources.size()),
        allocator_(allocator) {
    if (!(request.limit >= 0)) fail<ArgumentError>("Expected a limit of at least 0");
    for (size_t k = 0; k < sources_.size(); ++k) {
      sources_[k] = static_cast<Node>(checked_node(load_index(request.sources[k]), nodes_));
    }
    const size_t cells = saturating_product(trees_, nodes_);
    paths_.distances = Buffer<double>(cells, allocator);
    if (request.predecessors || request.nearest_only) {
      paths_.predecessors = Buffer<Node>(cells, request.predecessors ? allocator : heap());
    }
  }

  [[nodiscard]] PathTree first() {
    return {nodes_, paths_.distances.data(),
            paths_.predecessors.size() == 0 ? nullptr : paths_.predecessors.data()};
  }

  /// Whether tree i starts from node i alone, for every node.
  [[nodiscard]] bool is_all_pairs() const {
    if (request_.nearest_only || trees_ != nodes_) return false;
    return std::ranges::adjacent_find(sources_, std::greater_equal()) == sources_.end();
  }

  /// Calls fill(scratch, sources, tree) for each tree in parallel, with one Scratch for each lane.
  template <class Scratch, class Fill>
  void for_each_tree(size_t edges, const Fill& fill) {
    const Partition trees(trees_, 4 * (nodes_ + edges));
    PerLane<Scratch> scratch(trees);
    trees.for_each([&](Chunk chunk) {
      for (size_t k = chunk.begin; k < chunk.end; ++k) {
        throw_if_cancelled();
        fill(scratch[chunk],
             request_.nearest_only ? sources_.view() : sources_.view().subspan(k, 1),
             first().after(k));
      }
    });
  }

  /// Applies the limit to finished trees. Negative edges can lead back from beyond it, so a node
  /// out there keeps its predecessor if the path to a nearer one passes through it.
  void cut_at_limit() {
    const double limit = request_.limit;
    if (limit == infinity) return;
    for_each_tree<Buffer<bool>>(0, [limit](Buffer<bool>& scratch, auto, PathTree tree) {
      if (tree.predecessors != nullptr) {
        bool* needed = scratch.at_least(tree.nodes);
        std::fill_n(needed, tree.nodes, false);
        for (size_t j = 0; j < tree.nodes; ++j) {
          if (tree.distances[j] > limit) continue;
          for (auto node = static_cast<Node>(j); node != no_node && !needed[node];) {
            needed[node] = true;
            node = tree.predecessors[node];
          }
        }
        for (size_t j = 0; j < tree.nodes; ++j) {
          if (!needed[j]) tree.predecessors[j] = no_node;
        }
      }
      std::replace_if(
          tree.distances, tree.distances + tree.nodes,
          [limit](double distance) { return distance > limit; }, infinity);
    });
  }

  Paths finish() {
    if (request_.nearest_only) {
      paths_.nearest = roots_of(paths_.predecessors.view(), paths_.distances.view(), allocator_);
      if (!request_.predecessors) paths_.predecessors = {};
    }
    return std::move(paths_);
  }

 private:
  PathRequest request_;
  size_t nodes_;
  size_t trees_;
  Buffer<Node> sources_;
  Allocator& allocator_;
  Paths paths_;
};

template <Index I>
void fill_uniformly(PathTable& table, CsrPattern<I> graph, double weight, double limit) {
  table.for_each_tree<UniformSearch>(graph.nnz(), [&](auto& search, auto sources, PathTree tree) {
    search.run(graph, weight, sources, limit, tree);
  });
}

template <Index I>
void fill_by_dijkstra(PathTable& table, Weighted<I> graph, const WeightRange& range, double limit) {
  if (range.is_uniform()) return fill_uniformly<I>(table, graph, range.least, limit);
  table.for_each_tree<DijkstraSearch>(graph.nnz(), [&](auto& search, auto sources, PathTree tree) {
    search.run(graph, range.greatest_finite, sources, limit, tree);
  });
}

template <Index I>
void fill_by_bellman_ford(PathTable& table, Weighted<I> graph) {
  table.for_each_tree<BellmanFordSearch>(
      graph.nnz(),
      [&](auto& search, auto sources, PathTree tree) { search.run(graph, sources, tree); });
}

/// Johnson's method: solves for weights that potentials have made non-negative, and shifts back.
template <Index I>
void fill_reweighted(PathTable& table, Weighted<I> graph, const double* potentials, bool cubic) {
  const auto weights = map_weights(graph, [potentials](size_t from, size_t to, double weight) {
    return std::max(0.0, weight + potentials[from] - potentials[to]);
  });
  const Weighted<I> reweighted(graph.pattern(), weights.view());
  if (cubic) {
    floyd_warshall(reweighted, table.first());
  } else {
    fill_by_dijkstra(table, reweighted, range_of(weights.view()), infinity);
  }
  struct NoScratch {};
  table.for_each_tree<NoScratch>(0, [potentials](NoScratch, auto sources, PathTree tree) {
    const double start = potentials[sources[0]];
    for (size_t j = 0; j < tree.nodes; ++j) tree.distances[j] += potentials[j] - start;
  });
}

}  // namespace detail

/// Shortest paths by the number of edges. O(nodes + edges) for each tree.
template <Index I>
Paths fewest_edges(CsrPattern<I> graph, const PathRequest& request, Allocator& allocator = heap()) {
  detail::PathTable table(graph.shape(), request, allocator);
  detail::fill_uniformly(table, graph, 1, request.limit);
  return table.finish();
}

/// Shortest paths by weight. Floyd-Warshall gives way to Johnson unless all pairs are asked for.
///
/// Throws ArgumentError for a weight that is NaN or -infinity, or negative under Dijkstra. Throws
/// NegativeCycleError for a negative cycle: under Bellman-Ford, only one that a source reaches.
template <Index I>
Paths shortest_paths(Weighted<I> graph, PathMethod method, const PathRequest& request,
                     Allocator& allocator = heap()) {
  const WeightRange range = checked_weights(graph);
  refuse_infinity(graph, range, -infinity);
  if (method == PathMethod::dijkstra && range.least < 0) {
    refuse_negative(graph, "no negative weight in Dijkstra's algorithm",
                    "Use johnson, bellmanFord or shortestPath");
  }
  detail::PathTable table(graph.shape(), request, allocator);
  const bool well_filled = graph.nnz() >= graph.rows() * graph.rows() / 8;
  const bool cubic = table.is_all_pairs() && (method == PathMethod::floyd_warshall ||
                                              (method == PathMethod::automatic && well_filled));
  if (method == PathMethod::bellman_ford) {
    detail::fill_by_bellman_ford(table, graph);
  } else if (range.least < 0) {
    const Buffer<double> potentials = potentials_of(graph);
    if (request.nearest_only) {
      // Potentials shift each source by a different amount, and one more search costs no more.
      detail::fill_by_bellman_ford(table, graph);
    } else {
      detail::fill_reweighted(table, graph, potentials.data(), cubic);
    }
  } else if (cubic) {
    floyd_warshall(graph, table.first());
  } else {
    detail::fill_by_dijkstra(table, graph, range, request.limit);
    return table.finish();
  }
  table.cut_at_limit();
  return table.finish();
}

}  // namespace nonzero::graph
