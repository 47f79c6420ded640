// Shortest paths, and what follows from their predecessors.
#include "nonzero/graph/both_ways.hpp"
#include "nonzero/graph/shortest_paths.hpp"
#include "nonzero/graph/yen.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

using graph::Node;

void add_paths(Results& out, graph::Paths paths) {
  out.add("distances", std::move(paths.distances));
  out.add("predecessors", std::move(paths.predecessors));
  out.add("nearest", std::move(paths.nearest));
}

void graph_both_ways(Results& out, const CsrOperand& a) {
  visit<Only<double>>(a, [&](auto view) { out.add(graph::both_ways(view, out.allocator())); });
}

void graph_fewest_edges(Results& out, const CsrPatternOperand& a, const Indices& sources,
                        double limit, bool nearest_only, bool predecessors) {
  const graph::PathRequest request{sources.as<Node>(), limit, nearest_only, predecessors};
  visit(a, [&](auto pattern) {
    add_paths(out, graph::fewest_edges(pattern, request, out.allocator()));
  });
}

void graph_shortest_paths(Results& out, const CsrOperand& a,
                          Choice<graph::PathMethod::floyd_warshall> method, const Indices& sources,
                          double limit, bool nearest_only, bool predecessors) {
  const graph::PathRequest request{sources.as<Node>(), limit, nearest_only, predecessors};
  visit<Only<double>>(a, [&](auto view) {
    add_paths(out, graph::shortest_paths(view, method.value, request, out.allocator()));
  });
}

void graph_yen(Results& out, const CsrOperand& a, size_t source, size_t sink, size_t count) {
  visit<Only<double>>(a, [&](auto view) {
    graph::RankedPaths paths = graph::yen(view, source, sink, count, out.allocator());
    out.add("distances", std::move(paths.distances));
    out.add("ends", std::move(paths.ends));
    out.add("nodes", std::move(paths.nodes));
  });
}

void graph_predecessor_tree(Results& out, const CsrOperand& a, const Indices& predecessors,
                            bool directed) {
  visit<Only<double>>(a, [&](auto view) {
    out.add(graph::predecessor_tree(view, predecessors.as<Node>(), directed, out.allocator()));
  });
}

void graph_distances_along(Results& out, const CsrOperand& a, const Indices& predecessors,
                           bool directed, double missing) {
  visit<Only<double>>(a, [&](auto view) {
    out.add("data", graph::distances_along(view, predecessors.as<Node>(), directed, missing,
                                           out.allocator()));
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
