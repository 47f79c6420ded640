// What all graph algorithms share. A graph is a square CSR view whose entry (i, j) is an edge from
// i to j, whatever its value. Edges are counted in the view's index type, and nodes in 32 bits.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <string>

#include "nonzero/core/cancellation.hpp"
#include "nonzero/storage/csr.hpp"

namespace nonzero::graph {

using Node = std::int32_t;

/// A missing predecessor or match.
inline constexpr Node no_node = -1;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

template <Index I>
using Weighted = CsrView<I, double>;

struct NegativeCycleError : Error {
  explicit NegativeCycleError(const std::string& text) : Error("NEGATIVE_CYCLE", text) {}
};

/// The problem has no solution.
struct InfeasibleError : Error {
  explicit InfeasibleError(const std::string& text) : Error("INFEASIBLE", text) {}
};

/// Throws TooLargeError unless a Node can number the rows and the columns.
inline void require_numbered(Shape shape) {
  constexpr auto most = static_cast<size_t>(std::numeric_limits<Node>::max());
  if (std::max(shape.rows, shape.cols) > most) {
    fail<TooLargeError>("Expected at most ", most, " nodes, received a graph of ", shape.rows,
                        " x ", shape.cols, ". Number only the nodes that are in use");
  }
}

/// Throws ShapeError unless the shape is square, and TooLargeError beyond 2^31 - 1 nodes.
inline size_t node_count(Shape shape) {
  if (shape.rows != shape.cols) {
    fail<ShapeError>("Expected a square graph, received ", shape.rows, " x ", shape.cols);
  }
  require_numbered(shape);
  return shape.rows;
}

/// Throws IndexError unless the graph has this node.
inline size_t checked_node(size_t node, size_t nodes) {
  if (node >= nodes) {
    fail<IndexError>("Expected a node below ", nodes, ", received ",
                     static_cast<std::int64_t>(node));
  }
  return node;
}

/// Makes a sequential algorithm cancellable: it reports its work, and now and then this looks.
class Pacer {
 public:
  NONZERO_INLINE void step(size_t work) {
    done_ += work + 1;
    if (done_ >= work_between_looks) [[unlikely]] {
      done_ = 0;
      throw_if_cancelled();
    }
  }

  /// Fills scratch memory and counts that as work. The first touch of its pages is slow.
  template <class T>
  void fill(std::span<T> items, const T& value) {
    while (!items.empty()) {
      const size_t count = std::min(items.size(), work_between_looks);
      std::fill_n(items.data(), count, value);
      items = items.subspan(count);
      step(count);
    }
  }

 private:
  static constexpr size_t work_between_looks = size_t{1} << 16U;

  size_t done_ = 0;
};

/// Calls visit(i, entries) for each row in turn, cancellably. The rows never overlap, whatever
/// happens to the arrays meanwhile.
template <Index I, class Visit>
NONZERO_INLINE void for_each_row(CsrPattern<I> graph, Visit visit) {
  constexpr size_t rows_between_looks = 4096;
  Range row;
  for (size_t i = 0; i < graph.rows();) {
    throw_if_cancelled();
    for (const size_t end = std::min(graph.rows(), i + rows_between_looks); i < end; ++i) {
      row = graph.row_from(i, row.end);
      visit(i, row);
    }
  }
}

}  // namespace nonzero::graph
