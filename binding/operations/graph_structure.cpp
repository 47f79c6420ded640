// How a graph hangs together, and the matrices that describe it.
#include "nonzero/graph/components.hpp"
#include "nonzero/graph/cuthill_mckee.hpp"
#include "nonzero/graph/dense.hpp"
#include "nonzero/graph/laplacian.hpp"
#include "nonzero/graph/matching.hpp"
#include "nonzero/graph/spanning_forest.hpp"
#include "nonzero/graph/traversal.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void graph_traverse(Results& out, const CsrPatternOperand& a, size_t start, bool depth_first) {
  visit(a, [&](auto pattern) {
    graph::Traversal found = depth_first ? graph::depth_first(pattern, start, out.allocator())
                                         : graph::breadth_first(pattern, start, out.allocator());
    out.add("order", std::move(found.order));
    out.add("predecessors", std::move(found.predecessors));
  });
}

void graph_components(Results& out, const CsrPatternOperand& a, bool strong) {
  visit(a, [&](auto pattern) {
    graph::Components found = strong ? graph::strong_components(pattern, out.allocator())
                                     : graph::weak_components(pattern, out.allocator());
    out.add("count", found.count);
    out.add("labels", std::move(found.labels));
  });
}

void graph_spanning_forest(Results& out, const CsrOperand& a) {
  visit<Only<double>>(
      a, [&](auto view) { out.add(graph::minimum_spanning_forest(view, out.allocator())); });
}

void graph_cuthill_mckee(Results& out, const CsrPatternOperand& a) {
  visit(a, [&](auto pattern) {
    out.add("order", graph::reverse_cuthill_mckee(pattern, out.allocator()));
  });
}

void graph_matching(Results& out, const CsrPatternOperand& a) {
  visit(a, [&](auto pattern) {
    graph::Matching matching = graph::maximum_matching(pattern, out.allocator());
    out.add("size", matching.size);
    out.add("columnOfRow", std::move(matching.column_of_row));
    out.add("rowOfColumn", std::move(matching.row_of_column));
  });
}

void graph_laplacian(Results& out, const CsrOperand& a, bool out_degree, bool normed) {
  const auto direction = out_degree ? graph::Direction::out : graph::Direction::in;
  visit<Only<double>>(a, [&](auto view) {
    auto result = graph::laplacian(view, direction, normed, out.allocator());
    out.add(std::move(result.matrix));
    out.add("diagonal", std::move(result.diagonal));
  });
}

void graph_from_dense(Results& out, Shape shape, const Array& cells, double null_value,
                      bool nan_is_null, bool infinity_is_null, bool wide) {
  visit_width(wide, [&]<Index I>(I) {
    out.add(graph::from_dense<I>(shape, cells.as<double>(),
                                 {null_value, nan_is_null, infinity_is_null}, out.allocator()));
  });
}

void graph_to_dense(Results& out, const CsrOperand& a, double missing) {
  visit<Only<double>>(
      a, [&](auto view) { out.add("data", graph::to_dense(view, missing, out.allocator())); });
}

const Exports graph_structure_exports{
    operation<graph_traverse>("graphTraverse"),
    operation<graph_components>("graphComponents"),
    operation<graph_spanning_forest>("graphSpanningForest"),
    operation<graph_cuthill_mckee>("graphCuthillMckee"),
    operation<graph_matching>("graphMatching"),
    operation<graph_laplacian>("graphLaplacian"),
    operation<graph_from_dense>("graphFromDense"),
    operation<graph_to_dense>("graphToDense"),
};

}  // namespace
}  // namespace nonzero::binding
