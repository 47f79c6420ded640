// Unknowns that are eliminated together, and so need only one node in the graph that is ordered.
#pragma once

#include "nonzero/linalg/ordering/minimum_degree.hpp"

namespace nonzero::linalg {

struct Groups {
  Adjacency graph;            ///< a node for each group, which weighs as many as it has members
  std::vector<Node> members;  ///< group by group
  std::vector<Node> starts;

  [[nodiscard]] std::span<const Node> members_of(Node group) const {
    return {members.data() + starts[group], members.data() + starts[group + 1]};
  }
};

/// Each node by itself.
inline Groups ungrouped(Adjacency graph) {
  std::vector<Node> starts(graph.weights.size() + 1);
  std::iota(starts.begin(), starts.end(), 0);
  return {std::move(graph), {starts.begin(), starts.end() - 1}, std::move(starts)};
}

/// Node v joins leaders[v], which is its own leader and no later than v.
inline Groups grouped_by(const Adjacency& graph, std::vector<Node> leaders, bool are_twins) {
  Groups groups{{}, std::vector<Node>(leaders.size()), {0, 0}};
  std::vector<Node>& numbers = leaders;
  for (Node v = 0; v < graph.size(); ++v) {
    const bool leads = leaders[v] == v;
    numbers[v] = leads ? static_cast<Node>(groups.starts.size() - 2) : numbers[leaders[v]];
    if (leads) groups.starts.push_back(0);
    ++groups.starts[numbers[v] + 2];
  }
  std::partial_sum(groups.starts.begin(), groups.starts.end(), groups.starts.begin());
  for (Node v = 0; v < graph.size(); ++v) groups.members[groups.starts[numbers[v] + 1]++] = v;
  groups.starts.pop_back();
  groups.graph =
      graph::build_adjacency(groups.starts.size() - 1, graph.ends(), [&](Node g, const auto& add) {
        const std::span<const Node> members = groups.members_of(g);
        for (const Node v : are_twins ? members.first(1) : members) {
          for (const Node u : graph.around(v)) add(numbers[u]);
        }
        return static_cast<Node>(members.size());
      });
  return groups;
}

/// Groups neighbours that have the same other neighbours, as the unknowns at one point of a mesh
/// do.
inline Groups group_twins(Adjacency graph) {
  const size_t n = graph.weights.size();
  Buffer<std::uint32_t> hashes(n);
  parallel_for(n, 1 + graph.ends() / (n + 1), [&](Range part) {
    const auto scramble = [](Node v) {
      const std::uint32_t bits = static_cast<std::uint32_t>(v) * 0x9E3779B1U;
      return bits ^ bits >> 15U;
    };
    for (auto v = static_cast<Node>(part.begin); static_cast<size_t>(v) < part.end; ++v) {
      std::uint32_t hash = scramble(v);
      for (const Node u : graph.around(v)) hash += scramble(u);
      hashes[v] = hash;
    }
  });
  std::vector<Node> leaders(n, no_node);
  std::vector<Node> marks(n, no_node);
  size_t followers = 0;
  for (Node v = 0; v < graph.size(); ++v) {
    throw_if_cancelled_at(v);
    if (leaders[v] != no_node) continue;
    leaders[v] = v;
    bool marked = false;
    for (const Node u : graph.around(v)) {
      if (hashes[u] != hashes[v] || leaders[u] != no_node || graph.degree(u) != graph.degree(v)) {
        continue;
      }
      if (!std::exchange(marked, true)) {
        marks[v] = v;
        for (const Node w : graph.around(v)) marks[w] = v;
      }
      if (!std::ranges::all_of(graph.around(u), [&](Node w) { return marks[w] == v; })) continue;
      leaders[u] = v;
      ++followers;
    }
  }
  if (followers < n / 16 + 1) return ungrouped(std::move(graph));
  return grouped_by(graph, std::move(leaders), true);
}

}  // namespace nonzero::linalg
