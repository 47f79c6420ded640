// Graphs as dense matrices, where one value has to stand for a missing edge.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "nonzero/dense/to_csr.hpp"
#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

/// Which cells are not edges. The comparison with `value` is exact, so NaN there matches nothing.
struct NullCells {
  double value = 0;
  bool nan = true;
  bool infinite = true;

  [[nodiscard]] bool is_edge(double cell) const {
    return cell != value && !(nan && std::isnan(cell)) && !(infinite && std::isinf(cell));
  }
};

/// The edges of a row-major matrix, as canonical CSR. O(cells).
template <Index I>
Csr<I, double> from_dense(Shape shape, std::span<const double> cells, NullCells nulls,
                          Allocator& allocator = heap()) {
  return filter_cells<I>(shape, cells, allocator,
                         [nulls](double cell) { return nulls.is_edge(cell); });
}

/// A canonical graph as a row-major matrix, with `missing` where it has no edge. O(cells).
template <Index I>
Buffer<double> to_dense(Weighted<I> graph, double missing, Allocator& allocator = heap()) {
  Buffer<double> cells(saturating_product(graph.rows(), graph.cols()), allocator);
  parallel_for(graph.rows(), graph.cols(), [graph, missing, first = cells.data()](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      double* line = first + i * graph.cols();
      std::fill_n(line, graph.cols(), missing);
      const Range row = graph.row(i);
      for (size_t k = row.begin; k < row.end; ++k) line[graph.column(k)] = graph.value(k);
    }
  });
  return cells;
}

}  // namespace nonzero::graph
