#pragma once

#include <cmath>
#include <cstdint>

#include "nonzero/graph/weights.hpp"
#include "nonzero/storage/build_csr.hpp"

namespace nonzero::graph {

enum class Direction : std::uint8_t { in, out };

/// The total weight into, or out of, each node. Self-loops count if `with_loops`.
template <Index I>
Buffer<double> degrees_of(Weighted<I> graph, Direction direction, bool with_loops,
                          Allocator& allocator = heap()) {
  auto degrees = Buffer<double>::filled(node_count(graph.shape()), 0, allocator);
  const size_t max_lanes = direction == Direction::out ? ThreadPool::max_threads : 1;
  graph.partition(2, max_lanes).for_each([=, sums = degrees.data()](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = graph.row(i);
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t j = graph.column(k);
        if (with_loops || j != i) sums[direction == Direction::out ? i : j] += graph.value(k);
      }
    }
  });
  return degrees;
}

template <Index I>
struct Laplacian {
  Csr<I, double> matrix;
  Buffer<double> diagonal;  ///< the degrees; if normed their square roots, with 1 in place of 0
};

/// D - A or, if normed, I - D^-1/2 A D^-1/2 with 0 on the diagonal where the degree is 0.
/// Self-loops are ignored, and the whole diagonal is stored. Canonical if the graph is. O(nodes +
/// edges). Throws ArgumentError for a weight that is not finite, and if normed for a negative
/// degree.
template <Index I>
Laplacian<I> laplacian(Weighted<I> graph, Direction direction, bool normed,
                       Allocator& allocator = heap()) {
  const WeightRange range = checked_weights(graph);
  for (const double endless : {-infinity, infinity}) refuse_infinity(graph, range, endless);
  Buffer<double> diagonal = degrees_of(graph, direction, false, allocator);
  Buffer<double> own = parallel_copy(diagonal.view());
  for (size_t i = 0; normed && i < own.size(); ++i) {
    if (own[i] < 0) {
      fail<ArgumentError>("Expected no negative degree in a normed Laplacian, found ",
                          number_text(own[i]).c_str(), " at node ", i,
                          ". Take abs() of the graph, or leave out normed");
    }
    diagonal[i] = own[i] == 0 ? 1 : std::sqrt(own[i]);
    own[i] = own[i] == 0 ? 0 : 1;
  }

  const auto count = [graph](Range rows) {
    size_t entries = rows.size();
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = graph.row(i);
      for (size_t k = row.begin; k < row.end; ++k) entries += graph.column(k) != i;
    }
    return entries;
  };
  const auto fill = [graph, normed, roots = diagonal.data(), middle = own.data()](
                        Range rows, RowWriter<I, double>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      const Range row = graph.row(i);
      bool placed = false;
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t j = graph.column(k);
        if (j >= i && !std::exchange(placed, true)) out.push(i, middle[i]);
        // Subtracted from 0, so that a stored zero does not become -0.
        if (j != i) out.push(j, 0 - graph.value(k) / (normed ? roots[i] * roots[j] : 1));
      }
      if (!placed) out.push(i, middle[i]);
      out.end_row(i);
    }
  };
  return {build_rows<I, double>(graph.shape(), graph.partition(2), allocator, count, fill),
          std::move(diagonal)};
}

}  // namespace nonzero::graph
