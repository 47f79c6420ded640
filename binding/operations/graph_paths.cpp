// Shortest paths, and what follows from their predecessors.
#include "nonzero/graph/both_ways.hpp"
#include "nonzero/graph/shortest_paths.hpp"
#include "nonzero/graph/yen.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<graph::PathMethod>{
    "PathMethod",
    {{"auto", graph::PathMethod::automatic},
     {"dijkstra", graph::PathMethod::dijkstra},
     {"bellmanFord", graph::PathMethod::bellman_ford},
     {"johnson", graph::PathMethod::johnson},
     {"floydWarshall", graph::PathMethod::floyd_warshall}}};

void list_fields(auto& in, graph::PathRequest& request) {
  in.record("PathArgs")
      .field("sources", request.sources)
      .field("limit", request.limit)
      .field("nearestOnly", request.nearest_only)
      .field("predecessors", request.predecessors);
}

namespace {

using graph::Node;

/// A buffer that was not asked for is empty.
using PathResult = Result<Buffers<"distances", "predecessors", "nearest">>;

void add_paths(PathResult& out, graph::Paths paths) {
  out.add("distances", std::move(paths.distances));
  out.add("predecessors", std::move(paths.predecessors));
  out.add("nearest", std::move(paths.nearest));
}

void graph_both_ways(CsrResult& out, const CsrOperand& a) {
  visit<Only<double>>(a, [&](auto view) { out.add(graph::both_ways(view, out.allocator())); });
}

void graph_fewest_edges(PathResult& out, const CsrPatternOperand& a,
                        const graph::PathRequest& request) {
  visit(a, [&](auto pattern) {
    add_paths(out, graph::fewest_edges(pattern, request, out.allocator()));
  });
}

void graph_shortest_paths(PathResult& out, const CsrOperand& a, graph::PathMethod method,
                          const graph::PathRequest& request) {
  visit<Only<double>>(a, [&](auto view) {
    add_paths(out, graph::shortest_paths(view, method, request, out.allocator()));
  });
}

void graph_yen(Result<Buffers<"distances", "ends", "nodes">>& out, const CsrOperand& a,
               size_t source, size_t sink, size_t count) {
  visit<Only<double>>(a, [&](auto view) {
    graph::RankedPaths paths = graph::yen(view, source, sink, count, out.allocator());
    out.add("distances", std::move(paths.distances));
    out.add("ends", std::move(paths.ends));
    out.add("nodes", std::move(paths.nodes));
  });
}

void graph_predecessor_tree(CsrResult& out, const CsrOperand& a, std::span<const Node> predecessors,
                            bool directed) {
  visit<Only<double>>(a, [&](auto view) {
    out.add(graph::predecessor_tree(view, predecessors, directed, out.allocator()));
  });
}

void graph_distances_along(DataResult& out, const CsrOperand& a, std::span<const Node> predecessors,
                           bool directed, double missing) {
  visit<Only<double>>(a, [&](auto view) {
    out.add("data", graph::distances_along(view, predecessors, directed, missing, out.allocator()));
  });
}

const Exports graph_paths_exports{
    operation<graph_both_ways>("graphBothWays"),
    operation<graph_fewest_edges>("graphFewestEdges"),
    operation<graph_shortest_paths>("graphShortestPaths"),
    operation<graph_yen>("graphYen"),
    operation<graph_predecessor_tree>("graphPredecessorTree"),
    operation<graph_distances_along>("graphDistancesAlong"),
};

}  // namespace
}  // namespace nonzero::binding
