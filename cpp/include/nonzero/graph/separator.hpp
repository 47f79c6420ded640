// A light set of nodes whose removal leaves two parts of similar weight with no edge between them.
#pragma once

#include <array>

#include "nonzero/graph/edge_cut.hpp"
#include "nonzero/graph/multilevel.hpp"

namespace nonzero::graph {

namespace detail {

/// A node leaves the separator for one side, and its neighbours on the other side then enter. Each
/// pass moves nodes to the same side, also at a loss, and goes back to the best state that it saw.
class SeparatorSearch {
 public:
  double improve(const Adjacency& graph, Sides& sides) {
    constexpr int most_passes = 12;
    weights_ = {};
    members_.clear();
    for (Node v = 0; v < graph.size(); ++v) {
      weights_[sides[v]] += graph.weights[v];
      if (sides[v] == in_separator) members_.push_back(v);
    }
    gains_.at_least(sides.size());
    std::uint8_t to = weights_[0] < weights_[1] ? 0 : 1;
    for (int pass = 0, idle = 0; pass < most_passes && idle < 2; ++pass, to = 1 - to) {
      idle = run_pass(graph, sides.data(), to) ? 0 : idle + 1;
    }
    return cost();
  }

 private:
  struct Change {
    Node node;
    std::uint8_t was;
  };

  /// Uneven sides are worth a lighter separator, but only up to a point.
  [[nodiscard]] double cost() const {
    const double total = weights_[0] + weights_[1] + weights_[in_separator];
    const double skew = std::abs(weights_[0] - weights_[1]) / total;
    return weights_[in_separator] * (1 + 1.5 * skew * skew) + total * std::max(0.0, skew - 0.6);
  }

  NONZERO_INLINE void set_side(const Adjacency& graph, std::uint8_t* sides, Node v,
                               std::uint8_t side) {
    weights_[sides[v]] -= graph.weights[v];
    weights_[side] += graph.weights[v];
    sides[v] = side;
  }

  /// Returns whether it found a better separator.
  bool run_pass(const Adjacency& graph, std::uint8_t* sides, std::uint8_t to) {
    const std::uint8_t other = 1 - to;
    Node* gains = gains_.data();
    queue_.clear();
    for (const Node v : members_) {
      Node gain = graph.weights[v];
      for (const Node u : graph.around(v)) gain -= graph.weights[u] * (sides[u] == other);
      queue_.offer(v, gains[v] = gain);
      pacer_.step(static_cast<size_t>(graph.degree(v)));
    }
    const auto enter = [&](Node v) NONZERO_INLINE_LAMBDA {
      changes_.push_back({v, other});
      set_side(graph, sides, v, in_separator);
      const Node weight = graph.weights[v];
      Node gain = weight;
      for (const Node u : graph.around(v)) {
        gain -= graph.weights[u] * (sides[u] == other);
        if (sides[u] == in_separator) queue_.offer(u, gains[u] += weight);
      }
      queue_.offer(v, gains[v] = gain);
      pacer_.step(8 * static_cast<size_t>(graph.degree(v)));
    };
    const auto is_current = [&](Node v, Node gain) {
      return sides[v] == in_separator && gains[v] == gain;
    };

    const size_t patience = std::min<size_t>(8 + members_.size(), 300);
    double best = cost();
    size_t kept = 0;
    changes_.clear();
    for (size_t futile = 0; futile < patience; ++futile) {
      const Node v = queue_.take(is_current);
      if (v == no_node) break;
      changes_.push_back({v, in_separator});
      set_side(graph, sides, v, to);
      for (const Node u : graph.around(v)) {
        if (sides[u] == other) enter(u);
      }
      const double now = cost();
      if (now < best) {
        best = now;
        kept = changes_.size();
        futile = 0;
      } else if (now > 1.2 * best + 4 * graph.weights[v]) {
        break;
      }
    }
    for (; changes_.size() > kept; changes_.pop_back()) {
      set_side(graph, sides, changes_.back().node, changes_.back().was);
    }
    for (const auto [v, was] : changes_) {
      if (was == other) members_.push_back(v);
    }
    std::erase_if(members_, [&](Node v) { return sides[v] != in_separator; });
    return kept > 0;
  }

  std::array<Node, 3> weights_{};  // of the two sides and the separator
  std::vector<Node> members_;
  std::vector<Change> changes_;
  Buffer<Node> gains_;
  GainQueue queue_;
  Pacer pacer_;
};

inline void separate_sides(const Adjacency& graph, Sides& sides) {
  for (Node v = 0; v < graph.size(); ++v) {
    if (sides[v] == 0 &&
        std::ranges::any_of(graph.around(v), [&](Node u) { return sides[u] == 1; })) {
      sides[v] = in_separator;
    }
  }
}

/// Whole components on each side, as evenly as their order allows.
inline Sides deal_components(const Adjacency& graph, const Sweep& sweep) {
  Sides sides(graph.weights.size());
  std::array<Node, 2> weights{};
  for (size_t c = 0; c + 1 < sweep.components.size(); ++c) {
    const std::uint8_t lighter = weights[0] <= weights[1] ? 0 : 1;
    for (Node k = sweep.components[c]; k < sweep.components[c + 1]; ++k) {
      sides[sweep.nodes[k]] = lighter;
      weights[lighter] += graph.weights[sweep.nodes[k]];
    }
  }
  return sides;
}

}  // namespace detail

/// For a graph with at least one node. More `attempts` take longer and may find a lighter one.
inline Sides find_separator(const Adjacency& graph, int attempts, Dice& dice) {
  const Sweep first(graph, 0);
  if (first.components.size() > 2) return detail::deal_components(graph, first);
  detail::SeparatorSearch search;
  const auto improve = [&](const Adjacency& g, Sides& sides) { return search.improve(g, sides); };
  const auto prepare = [](const Adjacency& g, Sides& sides) { detail::separate_sides(g, sides); };
  const CutGoal goal{0.5, improve, prepare};
  // A few long edges make every separator of a small graph heavy, and hardly change its edge cuts.
  const auto from_edge_cut = [&](const Adjacency& small) {
    const Node total = small.total_weight();
    detail::EdgeCutSearch edges({total / 2 - total / 12, total / 2 + total / 12});
    const auto lighten = [&](const Adjacency& g, Sides& sides) { return edges.improve(g, sides); };
    const auto leave = [](const Adjacency&, Sides&) {};
    Cut cut = multilevel_cut(small, {0.5, lighten, leave}, dice);
    prepare(small, cut.sides);
    cut.cost = improve(small, cut.sides);
    return cut;
  };
  Cut best = best_cut(graph, goal, attempts, dice, from_edge_cut);
  // On a regular grid the lightest separators run diagonally, which merging nodes hides.
  goal.try_sweep(graph, Sweep(graph, first.farthest()), best);
  return std::move(best.sides);
}

}  // namespace nonzero::graph
