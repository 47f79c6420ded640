// Cutting a graph in two on several levels (Karypis and Kumar): merge neighbours until the graph is
// small, cut that, and improve the cut on each level on the way back.
#pragma once

#include "nonzero/graph/adjacency.hpp"
#include "nonzero/values/random.hpp"

namespace nonzero::graph {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : bits_(seed, 0) {}

  /// A number in [0, bound).
  Node below(Node bound) {
    return static_cast<Node>((bits_[drawn_++] >> 32U) * static_cast<std::uint64_t>(bound) >> 32U);
  }

 private:
  RandomBits bits_;
  std::uint64_t drawn_ = 0;
};

namespace detail {

/// Pairs nodes that have a neighbour in common, or none at all. Stars shrink no other way.
inline void pair_leftovers(const Adjacency& graph, Node heaviest, Buffer<Node>& mates) {
  const auto offer = [&](Node v, Node& waiting) {
    if (mates[v] != v || 2 * static_cast<std::int64_t>(graph.weights[v]) > heaviest) return;
    if (waiting == no_node) {
      waiting = v;
    } else {
      mates[v] = std::exchange(waiting, no_node);
      mates[mates[v]] = v;
    }
  };
  Node isolated = no_node;
  for (Node v = 0; v < graph.size(); ++v) {
    throw_if_cancelled_at(v);
    if (graph.degree(v) == 0) offer(v, isolated);
    for (Node waiting = no_node; const Node u : graph.around(v)) offer(u, waiting);
  }
}

/// For each node its partner along a strong edge, or itself. No pair weighs more than `heaviest`.
inline Buffer<Node> match_strong_edges(const Adjacency& graph, Node heaviest, Dice& dice) {
  // Shuffling within blocks is random enough, and stays in the cache.
  constexpr Node block = 1024;
  auto mates = Buffer<Node>::filled(graph.weights.size(), no_node);
  std::array<Node, block> order;
  Node single = 0;
  for (Node first = 0, count = 0; first < graph.size(); first += count) {
    throw_if_cancelled();
    count = std::min(block, graph.size() - first);
    for (Node k = 0; k < count; ++k) {
      order[k] = first + k;
      std::swap(order[k], order[dice.below(k + 1)]);
    }
    for (const Node v : std::span(order).first(count)) {
      if (mates[v] != no_node) continue;
      Node best = v;
      Node strongest = 0;
      const Node room = heaviest - graph.weights[v];
      for (Node k = graph.starts[v]; k < graph.starts[v + 1]; ++k) {
        const Node u = graph.neighbours[k];
        const Node strength =
            graph.strength(k) * (mates[u] == no_node) * (graph.weights[u] <= room);
        best = strength > strongest ? u : best;
        strongest = std::max(strongest, strength);
      }
      mates[v] = best;
      mates[best] = v;
      single += best == v ? 1 : 0;
    }
  }
  if (single > graph.size() / 3) pair_leftovers(graph, heaviest, mates);
  return mates;
}

struct Level {
  Adjacency graph;
  Buffer<Node> merged_into;  ///< for each node of the level before
};

inline Level merge_pairs(const Adjacency& fine, const Buffer<Node>& mates) {
  Buffer<Node> into(mates.size());
  Node count = 0;
  for (Node v = 0; v < fine.size(); ++v) {
    if (mates[v] >= v) into[v] = into[mates[v]] = count++;
  }
  // The edges within a pair are gathered in a spare place, before the others.
  Adjacency graph = Adjacency::allocate(count, fine.ends() + 2);
  graph.strengths = Buffer<Node>(fine.ends() + 2);
  auto places = Buffer<Node>::filled(count, no_node);
  Node* neighbours = graph.neighbours.data();
  Node* strengths = graph.strengths.data();
  Node end = 0;
  for (Node v = 0; v < fine.size(); ++v) {
    throw_if_cancelled_at(v);
    if (mates[v] < v) continue;
    const Node merged = into[v];
    const Node begin = end;
    const auto spare = static_cast<Node>(fine.ends() + 1);
    places[merged] = spare;
    strengths[spare] = 0;
    const auto add_edges_of = [&](Node member) NONZERO_INLINE_LAMBDA {
      for (Node k = fine.starts[member], last = fine.starts[member + 1]; k < last; ++k) {
        const Node u = into[fine.neighbours[k]];
        const Node known = places[u];
        const Node is_new = known < begin ? 1 : 0;
        const Node place = known + ((end - known) & -is_new);
        neighbours[end] = u;
        strengths[end] = 0;
        strengths[place] += fine.strength(k);
        places[u] = place;
        end += is_new;
      }
      return fine.weights[member];
    };
    graph.weights[merged] = add_edges_of(v);
    if (mates[v] != v) graph.weights[merged] += add_edges_of(mates[v]);
    places[merged] = no_node;
    graph.starts[merged + 1] = end;
  }
  return {std::move(graph), std::move(into)};
}

}  // namespace detail

struct Cut {
  Sides sides;
  double cost = infinity;
};

/// What makes a good cut: few edges across it, or a light separator.
struct CutGoal {
  double share;  ///< of the weight, for side 0
  /// Changes the sides for the better, and returns their cost.
  FunctionRef<double(const Adjacency&, Sides&)> improve;
  /// Turns a cut between the nodes into one that improve() takes.
  FunctionRef<void(const Adjacency&, Sides&)> prepare;

  /// Replaces `best` if cutting the sweep in two, and improving that, does better.
  void try_sweep(const Adjacency& graph, const Sweep& sweep, Cut& best) const {
    Sides sides = sweep.cut_at(graph, share * graph.total_weight());
    prepare(graph, sides);
    const double cost = improve(graph, sides);
    if (cost < best.cost) best = {std::move(sides), cost};
  }
};

/// Ever smaller graphs that stand for a given one, which is borrowed.
class Hierarchy {
 public:
  /// Stops at about `smallest` nodes.
  Hierarchy(const Adjacency& graph, Node smallest, Dice& dice) : finest_(graph) {
    const Node heaviest = 2 + graph.total_weight() / 40;
    while (coarsest().size() > smallest) {
      const Node before = coarsest().size();
      levels_.push_back(
          detail::merge_pairs(coarsest(), detail::match_strong_edges(coarsest(), heaviest, dice)));
      if (coarsest().size() > before - before / 8 - 1) break;
    }
  }

  [[nodiscard]] const Adjacency& coarsest() const {
    return levels_.empty() ? finest_ : levels_.back().graph;
  }

  /// Takes a cut of the coarsest graph to the finest, and frees the levels on the way.
  Cut unfold(Cut cut, const CutGoal& goal) {
    while (!levels_.empty()) {
      Sides finer;
      finer.reserve(levels_.back().merged_into.size());
      for (const Node merged : levels_.back().merged_into) finer.push_back(cut.sides[merged]);
      levels_.pop_back();
      cut.cost = goal.improve(coarsest(), finer);
      cut.sides = std::move(finer);
    }
    return cut;
  }

 private:
  const Adjacency& finest_;
  std::vector<detail::Level> levels_;
};

/// One cut of a graph that has at least one node.
inline Cut multilevel_cut(const Adjacency& graph, const CutGoal& goal, Dice& dice) {
  constexpr Node smallest = 60;
  constexpr int starts = 3;
  Hierarchy levels(graph, smallest, dice);
  const Adjacency& small = levels.coarsest();
  Cut cut;
  for (int start = 0; start < starts; ++start) {
    goal.try_sweep(small, Sweep(small, dice.below(small.size())), cut);
  }
  return levels.unfold(std::move(cut), goal);
}

/// The best of several cuts, which share the largest levels. `attempt` makes each, of a smaller
/// graph.
inline Cut best_cut(const Adjacency& graph, const CutGoal& goal, int attempts, Dice& dice,
                    FunctionRef<Cut(const Adjacency&)> attempt) {
  Hierarchy shared(graph, std::max(graph.size() / 60, 150), dice);
  Cut best;
  for (int number = 0; number < attempts; ++number) {
    Cut cut = attempt(shared.coarsest());
    if (cut.cost < best.cost) best = std::move(cut);
  }
  return shared.unfold(std::move(best), goal);
}

}  // namespace nonzero::graph
