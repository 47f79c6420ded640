// How a graph hangs together, and the matrices that describe it.
#include "nonzero/graph/components.hpp"
#include "nonzero/graph/cuthill_mckee.hpp"
#include "nonzero/graph/dense.hpp"
#include "nonzero/graph/laplacian.hpp"
#include "nonzero/graph/matching.hpp"
#include "nonzero/graph/partition.hpp"
#include "nonzero/graph/spanning_forest.hpp"
#include "nonzero/graph/traversal.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

void list_fields(auto& in, graph::NullCells& nulls) {
  in.record("NullArgs")
      .field("value", nulls.value)
      .field("nan", nulls.nan)
      .field("infinite", nulls.infinite);
}

namespace {

void graph_traverse(Result<Buffers<"order", "predecessors">>& out, const CsrPatternOperand& a,
                    size_t start, bool depth_first) {
  visit(a, [&](auto pattern) {
    graph::Traversal found = depth_first ? graph::depth_first(pattern, start, out.allocator())
                                         : graph::breadth_first(pattern, start, out.allocator());
    out.add("order", std::move(found.order));
    out.add("predecessors", std::move(found.predecessors));
  });
}

void graph_components(Result<Numbers<"count">, Buffers<"labels">>& out, const CsrPatternOperand& a,
                      bool strong) {
  visit(a, [&](auto pattern) {
    graph::Components found = strong ? graph::strong_components(pattern, out.allocator())
                                     : graph::weak_components(pattern, out.allocator());
    out.add("count", found.count);
    out.add("labels", std::move(found.labels));
  });
}

void graph_spanning_forest(CsrResult& out, const CsrOperand& a) {
  visit<Only<double>>(
      a, [&](auto view) { out.add(graph::minimum_spanning_forest(view, out.allocator())); });
}

void graph_cuthill_mckee(Result<Buffers<"order">>& out, const CsrPatternOperand& a) {
  visit(a, [&](auto pattern) {
    out.add("order", graph::reverse_cuthill_mckee(pattern, out.allocator()));
  });
}

void graph_partition(Result<Buffers<"labels">, Numbers<"cut">>& out, const CsrPatternOperand& a,
                     size_t parts, std::int64_t seed) {
  visit(a, [&](auto pattern) {
    graph::Parts found =
        graph::partition(pattern, parts, static_cast<std::uint64_t>(seed), out.allocator());
    out.add("labels", std::move(found.labels));
    out.add("cut", found.cut);
  });
}

void graph_matching(Result<Numbers<"size">, Buffers<"columnOfRow", "rowOfColumn">>& out,
                    const CsrPatternOperand& a) {
  visit(a, [&](auto pattern) {
    graph::Matching matching = graph::maximum_matching(pattern, out.allocator());
    out.add("size", matching.size);
    out.add("columnOfRow", std::move(matching.column_of_row));
    out.add("rowOfColumn", std::move(matching.row_of_column));
  });
}

void graph_laplacian(Result<CsrFields, Buffers<"diagonal">>& out, const CsrOperand& a,
                     bool out_degree, bool normed) {
  const auto direction = out_degree ? graph::Direction::out : graph::Direction::in;
  visit<Only<double>>(a, [&](auto view) {
    auto result = graph::laplacian(view, direction, normed, out.allocator());
    out.add(std::move(result.matrix));
    out.add("diagonal", std::move(result.diagonal));
  });
}

void graph_from_dense(CsrResult& out, Shape shape, std::span<const double> cells,
                      graph::NullCells nulls, bool wide) {
  visit_width(wide, [&]<Index I>(I) {
    out.add(graph::from_dense<I>(shape, cells, nulls, out.allocator()));
  });
}

void graph_to_dense(DataResult& out, const CsrOperand& a, double missing) {
  visit<Only<double>>(
      a, [&](auto view) { out.add("data", graph::to_dense(view, missing, out.allocator())); });
}

const Exports graph_structure_exports{
    operation<graph_traverse>("graphTraverse"),
    operation<graph_components>("graphComponents"),
    operation<graph_spanning_forest>("graphSpanningForest"),
    operation<graph_cuthill_mckee>("graphCuthillMckee"),
    operation<graph_partition>("graphPartition"),
    operation<graph_matching>("graphMatching"),
    operation<graph_laplacian>("graphLaplacian"),
    operation<graph_from_dense>("graphFromDense"),
    operation<graph_to_dense>("graphToDense"),
};

}  // namespace
}  // namespace nonzero::binding
