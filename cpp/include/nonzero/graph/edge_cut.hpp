// Improving a cut between the nodes of a graph, so that few edges cross it.
#pragma once

#include <array>

#include "nonzero/graph/adjacency.hpp"
#include "nonzero/graph/gain_queue.hpp"

namespace nonzero::graph::detail {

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

}  // namespace nonzero::graph::detail
