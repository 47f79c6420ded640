// Parts of equal size with few edges between them, by cutting in two again and again.
#pragma once

#include <array>
#include <bit>
#include <cmath>

#include "nonzero/graph/gain_queue.hpp"
#include "nonzero/graph/multilevel.hpp"

namespace nonzero::graph {

namespace detail {

/// The least and the most that side 0 may weigh.
struct Window {
  Node least;
  Node most;
};

/// Moves nodes across the cut, each once in a pass and also at a loss, and goes back to the best
/// state that the pass saw.
class EdgeCutSearch {
 public:
  explicit EdgeCutSearch(Window wanted) : wanted_(wanted) {}

  /// Where every node weighs 1, side 0 ends up within the window.
  double improve(const Adjacency& graph, Sides& sides) {
    constexpr int most_passes = 10;
    // A coarse graph cannot be balanced more finely than its nodes weigh.
    const Node slack = (std::ranges::max(graph.weights) - 1) / 2;
    window_ = {wanted_.least - slack, wanted_.most + slack};
    gains_.assign(sides.size(), 0);
    crossing_.assign(sides.size(), 0);
    weight_ = 0;
    cut_ = 0;
    for (Node v = 0; v < graph.size(); ++v) {
      throw_if_cancelled_at(v);
      for (Node k = graph.starts[v]; k < graph.starts[v + 1]; ++k) {
        const bool crosses = sides[graph.neighbours[k]] != sides[v];
        gains_[v] += crosses ? graph.strength(k) : -graph.strength(k);
        crossing_[v] += crosses ? 1 : 0;
        cut_ += crosses && sides[v] == 0 ? graph.strength(k) : 0;
      }
      weight_ += sides[v] == 0 ? graph.weights[v] : 0;
    }
    for (int pass = 0; pass < most_passes && run_pass(graph, sides);) ++pass;
    return cost();
  }

 private:
  [[nodiscard]] Node excess() const {
    return std::max({0, window_.least - weight_, weight_ - window_.most});
  }

  /// Balance comes before any number of edges.
  [[nodiscard]] double cost() const { return cut_ + 0x1p31 * excess(); }

  template <class Changed>
  void flip(const Adjacency& graph, Sides& sides, Node v, const Changed& changed) {
    weight_ += sides[v] == 0 ? -graph.weights[v] : graph.weights[v];
    sides[v] = 1 - sides[v];
    cut_ -= std::exchange(gains_[v], -gains_[v]);
    crossing_[v] = graph.degree(v) - crossing_[v];
    for (Node k = graph.starts[v]; k < graph.starts[v + 1]; ++k) {
      const Node u = graph.neighbours[k];
      const Node sign = sides[u] == sides[v] ? -1 : 1;
      gains_[u] += 2 * sign * graph.strength(k);
      crossing_[u] += sign;
      changed(u);
    }
    pacer_.step(8 * static_cast<size_t>(graph.degree(v)));
  }

  /// The better move of the two sides; or one from the side that is too heavy.
  Node next_move(const Sides& sides) {
    std::array<Node, 2> best{no_node, no_node};
    for (size_t side = 0; side < 2; ++side) {
      if (side == 0 ? weight_ < window_.least : weight_ > window_.most) continue;
      best[side] = queues_[side].take([&](Node v, Node gain) {
        return moved_[v] == 0 && sides[v] == side && gains_[v] == gain;
      });
    }
    if (best[0] == no_node || best[1] == no_node) return std::max(best[0], best[1]);
    const size_t worse = gains_[best[0]] < gains_[best[1]] ? 0 : 1;
    queues_[worse].offer(best[worse], gains_[best[worse]]);
    return best[1 - worse];
  }

  /// Returns whether it found a better cut.
  bool run_pass(const Adjacency& graph, Sides& sides) {
    moved_.assign(sides.size(), 0);
    for (GainQueue& queue : queues_) queue.clear();
    const auto offer = [&](Node v) {
      if (moved_[v] == 0) queues_[sides[v]].offer(v, gains_[v]);
    };
    // Restoring the balance may take nodes far from the cut, if the graph is not connected.
    const bool everywhere = excess() > 0;
    size_t offered = 0;
    for (Node v = 0; v < graph.size(); ++v) {
      throw_if_cancelled_at(v);
      offered += crossing_[v] > 0 ? 1 : 0;
      if (everywhere || crossing_[v] > 0) offer(v);
    }
    const size_t patience = std::min<size_t>(20 + offered, 1000);
    std::vector<Node> moves;
    double best = cost();
    size_t kept = 0;
    for (Node v = 0; moves.size() < kept + patience && (v = next_move(sides)) != no_node;) {
      moved_[v] = 1;
      moves.push_back(v);
      flip(graph, sides, v, offer);
      if (cost() >= best) continue;
      best = cost();
      kept = moves.size();
    }
    for (; moves.size() > kept; moves.pop_back()) flip(graph, sides, moves.back(), [](Node) {});
    return kept > 0;
  }

  Window wanted_;
  Window window_{};
  Node weight_ = 0;  // of side 0
  Node cut_ = 0;
  std::vector<Node> gains_;     // how much moving a node would lower the cut
  std::vector<Node> crossing_;  // how many of its edges cross
  std::vector<std::uint8_t> moved_;
  std::array<GainQueue, 2> queues_;
  Pacer pacer_;
};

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
  const Cut cut = multilevel_cut(graph, {even / total, improve, prepare}, attempts, dice);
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
