// Parts of equal size with few edges between them, by cutting in two again and again.
#pragma once

#include <array>
#include <bit>
#include <cmath>

#include "nonzero/graph/edge_cut.hpp"
#include "nonzero/graph/multilevel.hpp"

namespace nonzero::graph {

namespace detail {

/// Labels the nodes with the numbers in `parts`. The size of each part stays within `sizes`.
inline void divide(const Adjacency& graph, std::span<const Node> names, Range parts, Window sizes,
                   std::uint64_t seed, Node* labels) {
  if (parts.size() == 1) {
    for (const Node v : names) labels[v] = static_cast<Node>(parts.begin);
    return;
  }
  const size_t middle = parts.begin + parts.size() / 2;
  const std::array<Range, 2> halves{Range{parts.begin, middle}, Range{middle, parts.end}};
  const auto first = static_cast<double>(halves[0].size());
  const auto second = static_cast<double>(halves[1].size());
  const double total = graph.size();
  const double even = total * first / (first + second);
  // Each cut uses its share of the freedom that is left, so that the later ones have some too.
  const double cuts = static_cast<int>(std::bit_width(parts.size() - 1));
  const double least = std::max(first * sizes.least, total - second * sizes.most);
  const double most = std::min(first * sizes.most, total - second * sizes.least);
  EdgeCutSearch search(
      {static_cast<Node>(std::max(least, std::floor(even - (even - least) / cuts))),
       static_cast<Node>(std::min(most, std::ceil(even + (most - even) / cuts)))});
  const auto improve = [&](const Adjacency& g, Sides& sides) { return search.improve(g, sides); };
  const auto prepare = [](const Adjacency&, Sides&) {};
  constexpr int attempts = 6;
  Dice dice(seed + parts.begin * 0x10000 + parts.end);
  const CutGoal goal{even / total, improve, prepare};
  const Cut cut = best_cut(graph, goal, attempts, dice, [&](const Adjacency& small) {
    return multilevel_cut(small, goal, dice);
  });
  const auto divide_side = [&](size_t side) {
    const Subgraph half = side_of(graph, names, cut.sides, side);
    divide(half.graph, half.names, halves[side], sizes, seed, labels);
  };
  for_each_lane(2, divide_side);
}

}  // namespace detail

struct Parts {
  Buffer<Node> labels;
  size_t cut = 0;  ///< the pairs of neighbours that are in different parts
};

/// The size of each part is within 3% of the mean or, where that is more, within one node.
/// Direction, weights and self-loops play no role. The same seed gives the same parts on any number
/// of threads.
template <Index I>
Parts partition(CsrPattern<I> pattern, size_t parts, std::uint64_t seed,
                Allocator& allocator = heap()) {
  const size_t n = node_count(pattern.shape());
  if (parts < 1 || parts > std::max<size_t>(n, 1)) {
    fail<ArgumentError>("Expected from 1 to ", n, " parts, one at most for each node, received ",
                        parts);
  }
  Adjacency copy = Adjacency::allocate(n, pattern.nnz());
  Node count = 0;
  for_each_row(pattern, [&](size_t i, Range row) {
    for (size_t k = row.begin; k < row.end; ++k) {
      copy.neighbours[count++] = static_cast<Node>(pattern.column(k));
    }
    copy.starts[i + 1] = count;
  });
  const Adjacency graph =
      adjacency_of({pattern.shape(), copy.starts.view(), copy.neighbours.view().first(count)});
  copy = {};

  const double mean = static_cast<double>(n) / static_cast<double>(parts);
  // Within 1.4% of the mean, the largest part is also within 3% of the smallest.
  const detail::Window sizes{
      static_cast<Node>(std::min(std::floor(mean), std::ceil(0.986 * mean))),
      static_cast<Node>(std::max(std::ceil(mean), std::floor(1.014 * mean)))};
  std::vector<Node> names(n);
  std::iota(names.begin(), names.end(), 0);
  Parts result{Buffer<Node>(n, allocator)};
  detail::divide(graph, names, {0, parts}, sizes, seed, result.labels.data());
  for (Node v = 0; v < graph.size(); ++v) {
    throw_if_cancelled_at(v);
    for (const Node u : graph.around(v)) result.cut += result.labels[u] < result.labels[v] ? 1 : 0;
  }
  return result;
}

}  // namespace nonzero::graph
