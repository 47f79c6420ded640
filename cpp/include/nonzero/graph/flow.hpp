#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "nonzero/csr/locate.hpp"
#include "nonzero/csr/merge.hpp"
#include "nonzero/csr/transpose.hpp"
#include "nonzero/graph/node_queue.hpp"
#include "nonzero/graph/weights.hpp"

namespace nonzero::graph {

template <class C>
concept Capacity = std::same_as<C, double> || std::same_as<C, std::int64_t>;

enum class FlowMethod : std::uint8_t { dinic, edmonds_karp };

namespace detail {

/// The graph with an edge of capacity 0 opposite each edge that has none there.
template <Index I, Capacity C>
Csr<I, C> with_opposites(CsrView<I, C> graph, Allocator& allocator) {
  using nonzero::detail::count_union;
  using nonzero::detail::merge_row;
  const Csr<I, C> reversed = transpose(graph);
  const CsrPattern<I> into = reversed.view();
  const auto count = [=](Range rows) { return count_union<I>(graph, into, rows); };
  const auto fill = [=](Range rows, RowWriter<I, C>& out) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      merge_row<I>(graph, into, i, [&](size_t column, size_t k, auto stored, auto...) {
        out.push(column, nonzero::detail::value_or_zero(graph, k, stored));
      });
      out.end_row(i);
    }
  };
  return build_rows<I, C>(graph.shape(), graph.partition(8), allocator, count, fill);
}

/// Augments along shortest paths. Levels are counted from the source and paths are traced back from
/// the sink, so that a search meets no dead end until arcs fill up.
///
/// It keeps flows rather than what is left of the capacities: a small flow would vanish in the
/// difference from a huge or infinite one.
template <Index I, Capacity C>
class FlowSolver {
 public:
  FlowSolver(CsrView<I, C> network, C* flows, size_t source, size_t sink)
      : network_(network),
        flows_(flows),
        source_(source),
        sink_(sink),
        levels_(network.rows()),
        tried_(network.rows()),
        memory_(network.rows()) {}

  /// False if the sink is out of reach, and so the flow is maximum.
  bool count_levels() {
    const CsrView<I, C> network = network_;
    Node* levels = levels_.data();
    pacer_.fill(levels_.span(), no_node);
    NodeQueue queue(memory_.data());
    levels[source_] = 0;
    queue.push(source_);
    while (!queue.empty() && levels[sink_] == no_node) {
      const size_t from = queue.pop<I>(network);
      const Range row = network.row(from);
      pacer_.step(row.size());
      for (size_t k = row.begin; k < row.end; ++k) {
        const size_t to = network.column(k);
        if (levels[to] != no_node || !(flows_[k] < network.value(k))) continue;
        levels[to] = levels[from] + 1;
        queue.push(to);
      }
    }
    return levels[sink_] != no_node;
  }

  /// Fills every path that follows the levels, or only the first.
  void augment(bool every_path) {
    pacer_.fill(tried_.span(), I{0});
    path_.clear();
    for (bool augmented = false;;) {
      const size_t at = path_.empty() ? sink_ : network_.column(path_.back().backward);
      if (at == source_) {
        fill_path();
        augmented = true;
        if (!every_path) return;
      } else if (!extend_path(at)) {
        levels_[at] = no_node;
        if (!path_.empty()) {
          path_.pop_back();
        } else if (augmented) {
          return;
        } else {
          fail_operand_changed();
        }
      }
    }
  }

 private:
  /// Unsigned for integers: a capacity and the opposite flow can add up to more than C holds.
  using Amount = std::conditional_t<Real<C>, C, std::uint64_t>;

  /// An arc that points towards the sink, and its opposite.
  struct Step {
    I forward;
    I backward;
  };

  [[nodiscard]] Amount room_of(Step step) const {
    return static_cast<Amount>(network_.value(step.forward)) -
           static_cast<Amount>(flows_[step.forward]);
  }

  /// Adds an arc with room that enters `at` from the level below.
  bool extend_path(size_t at) {
    const CsrView<I, C> network = network_;
    const Range row = network.row(at);
    const Node below = levels_[at] - 1;
    for (size_t k = row.begin + tried_[at]; k < row.end; ++k) {
      const size_t from = network.column(k);
      if (levels_[from] != below) continue;
      pacer_.step(0);
      const size_t forward = find_column<I>(network, network.row(from), at);
      if (forward == nowhere) fail_operand_changed();
      if (!(flows_[forward] < network.value(forward))) continue;
      tried_[at] = static_cast<I>(k - row.begin);
      path_.push_back({static_cast<I>(forward), static_cast<I>(k)});
      return true;
    }
    pacer_.step(row.size());
    return false;
  }

  /// Sends all that the path can take, and cuts it off at the first arc that is then full.
  void fill_path() {
    pacer_.step(path_.size());
    const auto narrowest = std::ranges::min_element(path_, {}, [&](Step s) { return room_of(s); });
    const Amount amount = room_of(*narrowest);
    if (static_cast<double>(amount) == infinity) {
      fail<InfeasibleError>("The flow is unbounded: a path from ", source_, " to ", sink_,
                            " has infinite capacity. Give one of its edges a finite one");
    }
    for (const Step step : path_) {
      const C capacity = network_.value(step.forward);
      C& flow = flows_[step.forward];
      // A full arc gets exactly its capacity, or rounding could leave it open for ever.
      flow = room_of(step) == amount
                 ? capacity
                 : std::min(capacity, static_cast<C>(static_cast<Amount>(flow) + amount));
      flows_[step.backward] = 0 - flow;
    }
    path_.erase(narrowest, path_.end());
  }

  CsrView<I, C> network_;
  C* flows_;
  size_t source_;
  size_t sink_;
  Buffer<Node> levels_;
  Buffer<I> tried_;  // how many of each node's arcs are known to lead nowhere
  Buffer<Node> memory_;
  std::vector<Step> path_;
  Pacer pacer_;
};

}  // namespace detail

/// A maximum flow through a canonical graph of capacities, as the net flow on each edge and on its
/// opposite: antisymmetric and canonical. Its value is the sum of the source's row. Integers are
/// exact. O(nodes^2 edges) at worst by Dinic's method, and O(nodes edges^2) by Edmonds and Karp's.
///
/// Throws ArgumentError for a negative or NaN capacity, and InfeasibleError if the flow is
/// infinite.
template <Index I, Capacity C>
Csr<I, C> maximum_flow(CsrView<I, C> graph, size_t source, size_t sink,
                       FlowMethod method = FlowMethod::dinic, Allocator& allocator = heap()) {
  const size_t nodes = node_count(graph.shape());
  if (checked_node(source, nodes) == checked_node(sink, nodes)) {
    fail<ArgumentError>("Expected the source and the sink to differ, received ", sink, " for both");
  }
  bool negative = false;
  if constexpr (Real<C>) {
    negative = checked_weights(graph).least < 0;
  } else {
    negative = std::ranges::any_of(graph.data(), [](C capacity) { return capacity < 0; });
  }
  if (negative) refuse_negative(graph, "no negative capacity", "Use 0 for an edge that is closed");

  Csr<I, C> flow = detail::with_opposites(graph, allocator);
  const Buffer<C> capacities = parallel_copy(flow.data.view());
  parallel_fill<C>(flow.data.span(), 0);
  detail::FlowSolver<I, C> solver({flow.view().pattern(), capacities.view()}, flow.data.data(),
                                  source, sink);
  while (solver.count_levels()) solver.augment(method == FlowMethod::dinic);
  return flow;
}

}  // namespace nonzero::graph
