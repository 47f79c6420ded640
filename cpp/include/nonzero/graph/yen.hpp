#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <map>
#include <vector>

#include "nonzero/csr/transpose.hpp"
#include "nonzero/graph/shortest_paths.hpp"

namespace nonzero::graph {

/// Paths laid end to end: path k is nodes[ends[k - 1]] up to nodes[ends[k]].
struct RankedPaths {
  Buffer<double> distances;
  Buffer<std::int64_t> ends;
  Buffer<Node> nodes;
};

namespace detail {

/// The best of the paths that share its nodes up to position `fork`, and leave from there to none
/// of `barred`. These families do not overlap (Lawler), so no path is found twice.
struct Route {
  std::vector<KeyedNode> stops;  ///< each with its distance from the source
  size_t fork = 0;
  std::vector<size_t> barred;
};

/// A* towards one sink, guided by the exact distances to it in the whole graph. A search then
/// strays from the best path only as far as the blocked nodes force it to.
template <Index I>
class DetourSearch {
 public:
  DetourSearch(Weighted<I> graph, const double* remaining, size_t sink)
      : graph_(graph),
        remaining_(remaining),
        sink_(sink),
        labels_(Buffer<Label>::filled(graph.rows(), {})) {}

  void set_blocked(size_t node, bool blocked) { labels_[node].closed = blocked; }

  /// The stops from `start` to the sink, if that makes a path shorter than `bound`; else none.
  std::vector<KeyedNode> run(KeyedNode start, const std::vector<size_t>& barred, double bound) {
    reach(start, no_node, bound);
    while (!heap_.empty() && !labels_[sink_].closed) {
      const size_t from = heap_.pop().node;
      if (std::exchange(labels_[from].closed, true) || from == sink_) continue;
      const Range row = graph_.row(from);
      pacer_.step(row.size());
      for (size_t k = row.begin; k < row.end; ++k) {
        const KeyedNode next{labels_[from].distance + graph_.value(k), graph_.column(k)};
        if (labels_[next.node].closed || !(next.key < labels_[next.node].distance)) continue;
        if (from == start.node && std::ranges::find(barred, next.node) != barred.end()) continue;
        reach(next, static_cast<Node>(from), bound);
      }
    }
    std::vector<KeyedNode> stops;
    if (labels_[sink_].closed) {
      for (auto node = static_cast<Node>(sink_); node != no_node; node = labels_[node].from) {
        stops.push_back({labels_[node].distance, static_cast<size_t>(node)});
      }
      std::ranges::reverse(stops);
    }
    for (const Node node : touched_) labels_[node] = {};
    touched_.clear();
    heap_.clear();
    return stops;
  }

 private:
  struct Label {
    double distance = infinity;
    Node from = no_node;
    bool closed = false;
  };

  void reach(KeyedNode stop, Node from, double bound) {
    const double at_best = stop.key + remaining_[stop.node];
    if (!(at_best < bound)) return;
    if (labels_[stop.node].distance == infinity) touched_.push_back(static_cast<Node>(stop.node));
    labels_[stop.node] = {stop.key, from, false};
    heap_.push({at_best, stop.node});
  }

  Weighted<I> graph_;
  const double* remaining_;
  size_t sink_;
  Buffer<Label> labels_;
  std::vector<Node> touched_;
  MinHeap heap_;
  Pacer pacer_;
};

/// The routes that are known to be among the shortest, and the candidates for the places left.
class Ranking {
 public:
  explicit Ranking(size_t places) : places_(places) {}

  [[nodiscard]] bool is_full() const { return ranked_.size() == places_; }

  /// The length that a route has to beat to be of use. Needs !is_full().
  [[nodiscard]] double bound() const {
    if (ranked_.size() + candidates_.size() < places_) return infinity;
    return candidates_.rbegin()->first;
  }

  /// Throws TooLargeError if the routes outgrow the memory.
  void offer(Route route) {
    stops_ += route.stops.size();
    const double length = route.stops.back().key;
    candidates_.emplace(length, std::move(route));
    if (ranked_.size() + candidates_.size() > places_) {
      stops_ -= candidates_.extract(std::prev(candidates_.end())).mapped().stops.size();
    }
    // Generous, for the spare room in vectors, the bookkeeping of each route, and the result.
    require_memory(stops_ + 8 * (ranked_.size() + candidates_.size()), 4 * sizeof(KeyedNode));
  }

  /// Ranks the best candidate and returns it, or null if there is none.
  const Route* accept_best() {
    if (candidates_.empty()) return nullptr;
    return &ranked_.insert(candidates_.extract(candidates_.begin()))->second;
  }

  /// Needs every candidate to have been accepted.
  [[nodiscard]] RankedPaths paths(Allocator& allocator) const {
    RankedPaths result{Buffer<double>(ranked_.size(), allocator),
                       Buffer<std::int64_t>(ranked_.size(), allocator),
                       Buffer<Node>(stops_, allocator)};
    size_t rank = 0;
    size_t end = 0;
    for (const auto& [length, route] : ranked_) {
      for (const KeyedNode& stop : route.stops) result.nodes[end++] = static_cast<Node>(stop.node);
      result.distances[rank] = length;
      result.ends[rank++] = static_cast<std::int64_t>(end);
    }
    return result;
  }

 private:
  // By length; among equals, in the order in which they were found.
  std::multimap<double, Route> ranked_;
  std::multimap<double, Route> candidates_;
  size_t places_;
  size_t stops_ = 0;
};

/// Splits the rest of a route's family by where they leave it, and offers the best of each part.
template <Index I>
void offer_detours(DetourSearch<I>& search, const Route& route, Ranking& ranking) {
  const std::vector<KeyedNode>& stops = route.stops;
  throw_if_cancelled();
  Pacer pacer;
  for (size_t fork = 0; fork + 1 < stops.size(); ++fork) {
    if (fork >= route.fork) {
      // Even a search that ends at once is followed by a copy of the stops up to here.
      pacer.step(fork);
      Route detour{{}, fork, fork == route.fork ? route.barred : std::vector<size_t>()};
      detour.barred.push_back(stops[fork + 1].node);
      detour.stops = search.run(stops[fork], detour.barred, ranking.bound());
      if (!detour.stops.empty()) {
        detour.stops.insert(detour.stops.begin(), stops.data(), stops.data() + fork);
        ranking.offer(std::move(detour));
      }
    }
    search.set_blocked(stops[fork].node, true);
  }
  for (const KeyedNode& stop : stops) search.set_blocked(stop.node, false);
}

}  // namespace detail

/// Yen's algorithm: the `count` shortest paths that repeat no node, shortest first; fewer if there
/// are no more. Weights may be negative, and the errors are those of Johnson's method.
template <Index I>
RankedPaths yen(Weighted<I> graph, size_t source, size_t sink, size_t count,
                Allocator& allocator = heap()) {
  const size_t nodes = node_count(graph.shape());
  checked_node(source, nodes);
  const std::array sinks{static_cast<Node>(checked_node(sink, nodes))};
  // Checked here, where a message names edges and cycles the way the caller has them.
  const WeightRange range = checked_weights(graph);
  refuse_infinity(graph, range, -infinity);
  if (range.least < 0) potentials_of(graph);
  const Paths to_sink = shortest_paths(
      transpose(graph).view(), range.least < 0 ? PathMethod::bellman_ford : PathMethod::dijkstra,
      {.sources = sinks});

  detail::DetourSearch<I> search(graph, to_sink.distances.data(), sink);
  detail::Ranking ranking(count);
  if (auto best = search.run({0, source}, {}, infinity); !best.empty()) {
    ranking.offer({std::move(best), 0, {}});
  }
  while (const detail::Route* route = ranking.accept_best()) {
    if (!ranking.is_full()) detail::offer_detours(search, *route, ranking);
  }
  return ranking.paths(allocator);
}

}  // namespace nonzero::graph
