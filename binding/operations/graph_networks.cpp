// Flows, assignments and PageRank.
#include "nonzero/graph/assignment.hpp"
#include "nonzero/graph/flow.hpp"
#include "nonzero/graph/page_rank.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<graph::FlowMethod>{
    "FlowMethod",
    {{"dinic", graph::FlowMethod::dinic}, {"edmonds_karp", graph::FlowMethod::edmonds_karp}}};

namespace {

void graph_maximum_flow(CsrResult& out, const CsrOperand& a, size_t source, size_t sink,
                        graph::FlowMethod method) {
  visit<Only<double, std::int64_t>>(a, [&](auto view) {
    out.add(graph::maximum_flow(view, source, sink, method, out.allocator()));
  });
}

void graph_assignment(Result<Buffers<"row", "col">>& out, const CsrOperand& a, bool maximize) {
  visit<Only<double>>(a, [&](auto view) {
    graph::Assignment pairs = graph::best_full_matching(view, maximize, out.allocator());
    out.add("row", std::move(pairs.rows));
    out.add("col", std::move(pairs.columns));
  });
}

void graph_page_rank(DataResult& out, const CsrOperand& a, double damping, double tolerance,
                     size_t max_steps, std::span<const double> teleport,
                     std::span<const double> dangling) {
  const graph::PageRankRequest request{damping, tolerance, max_steps, teleport, dangling};
  visit<Only<double>>(
      a, [&](auto view) { out.add("data", graph::page_rank(view, request, out.allocator())); });
}

const Exports graph_networks_exports{
    operation<graph_maximum_flow>("graphMaximumFlow"),
    operation<graph_assignment>("graphAssignment"),
    operation<graph_page_rank>("graphPageRank"),
};

}  // namespace
}  // namespace nonzero::binding
