#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "nonzero/csr/transpose.hpp"
#include "nonzero/graph/laplacian.hpp"

namespace nonzero::graph {

struct PageRankRequest {
  double damping = 0.85;
  double tolerance = 1e-10;  ///< on the sum of the absolute changes of one step
  size_t max_steps = 10'000;
  std::span<const double> teleport;  ///< where a walk restarts, in any scale; empty for anywhere
  std::span<const double> dangling;  ///< where it goes from a dead end; empty for as `teleport`
};

namespace detail {

/// The weights scaled to a sum of 1, or the uniform distribution if there are none.
inline Buffer<double> distribution(std::span<const double> weights, size_t nodes,
                                   const char* name) {
  if (weights.empty()) return Buffer<double>::filled(nodes, 1 / static_cast<double>(nodes));
  require_length(name, weights.size(), nodes);
  Buffer<double> shares = parallel_copy(weights);
  double total = 0;
  for (size_t i = 0; i < nodes; ++i) {
    if (!(shares[i] >= 0)) {
      fail<ArgumentError>("Expected ", name, " to hold numbers of at least 0, found ",
                          number_text(shares[i]).c_str(), " for node ", i);
    }
    total += shares[i];
  }
  if (total == 0 || total == infinity) {
    fail<ArgumentError>("Expected ", name, " to have a positive and finite sum, found ",
                        number_text(total).c_str());
  }
  for (double& share : shares) share /= total;
  return shares;
}

/// Row j holds the probability of stepping to j from each node.
template <Index I>
Csr<I, double> arrivals_of(Weighted<I> graph, std::span<const double> weight_out) {
  if (range_of(weight_out).greatest == infinity) {
    fail<ArgumentError>("The weights out of a node add up to Infinity. Scale them down");
  }
  const auto shares = map_weights(graph, [weight_out](size_t from, size_t, double weight) {
    return weight_out[from] > 0 ? weight / weight_out[from] : 0;
  });
  return transpose(Weighted<I>(graph.pattern(), shares.view()));
}

}  // namespace detail

/// The share of its time that a random walk spends at each node, by power iteration. The walk
/// picks edges in proportion to their weights, and a node with no weight out is a dead end.
/// Throws ArgumentError for a negative or infinite weight, and NoConvergenceError.
template <Index I>
Buffer<double> page_rank(Weighted<I> graph, const PageRankRequest& request,
                         Allocator& allocator = heap()) {
  const size_t nodes = node_count(graph.shape());
  if (nodes == 0) return {};
  const WeightRange range = checked_weights(graph);
  refuse_infinity(graph, range, infinity);
  if (range.least < 0) {
    refuse_negative(graph, "no negative weight in PageRank", "Take abs() of the graph");
  }
  const auto teleport = detail::distribution(request.teleport, nodes, "personalization");
  const auto dangling = request.dangling.empty()
                            ? parallel_copy(teleport.view())
                            : detail::distribution(request.dangling, nodes, "dangling");
  const Buffer<double> weight_out = degrees_of(graph, Direction::out, true);
  const Csr<I, double> arrivals = detail::arrivals_of(graph, weight_out.view());

  struct Sums {
    double change = 0;
    double stranded = 0;  ///< the rank of the dead ends
  };
  Buffer<double> ranks = parallel_copy(teleport.view());
  Buffer<double> next(nodes);
  Sums total{infinity, 0};
  for (size_t i = 0; i < nodes; ++i) total.stranded += weight_out[i] > 0 ? 0 : ranks[i];
  const Partition rows = arrivals.view().partition(2);
  std::vector<Sums> parts(rows.chunks());
  for (size_t step = 0; step < request.max_steps; ++step) {
    throw_if_cancelled();
    rows.for_each([&, into = arrivals.view()](Chunk chunk) {
      Sums sums;
      for (size_t j = chunk.begin; j < chunk.end; ++j) {
        double arriving = total.stranded * dangling[j];
        const Range row = into.row(j);
        for (size_t k = row.begin; k < row.end; ++k)
          arriving += into.value(k) * ranks[into.column(k)];
        const double rank = request.damping * arriving + (1 - request.damping) * teleport[j];
        sums.change += std::abs(rank - ranks[j]);
        sums.stranded += weight_out[j] > 0 ? 0 : rank;
        next[j] = rank;
      }
      parts[chunk.number] = sums;
    });
    total = {};
    for (const Sums& part : parts)
      total = {total.change + part.change, total.stranded + part.stranded};
    std::swap(ranks, next);
    if (total.change <= request.tolerance) return parallel_copy(ranks.view(), allocator);
  }
  fail<NoConvergenceError>("PageRank still changed by ", number_text(total.change).c_str(),
                           " after ", request.max_steps,
                           " iterations. Raise maxIter or tol, or lower damping");
}

}  // namespace nonzero::graph
