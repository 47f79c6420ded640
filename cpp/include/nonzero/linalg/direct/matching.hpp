// The diagonal with the largest product, and a scaling that makes its entries the largest of their
// rows and columns (Olschowka and Neumaier; Duff and Koster). Neither depends on the units.
#pragma once

#include <bit>

#include "nonzero/graph/min_heap.hpp"
#include "nonzero/linalg/direct/factors.hpp"

namespace nonzero::linalg {

/// Sizes are logarithms in whole steps, so that sums of them are exact and ties are ties.
using Level = std::int64_t;

inline constexpr Level levels_per_octave = 32;

/// That of zero, which is far below any other.
inline constexpr std::int32_t no_level = -(1 << 30);

/// About log2(size), from the bits of the number.
NONZERO_INLINE std::int32_t level_of(double size) {
  constexpr double lift = 0x1p64;
  if (size == 0) return no_level;
  const bool is_tiny = size < 1 / lift;
  const auto bits = std::bit_cast<std::int64_t>(is_tiny ? size * lift : size);
  return static_cast<std::int32_t>((bits >> 47U) - (1023 + (is_tiny ? 64 : 0)) * levels_per_octave);
}

template <Field T>
Buffer<std::int32_t> levels_of(const Matrix<T>& a) {
  Buffer<std::int32_t> levels(entry_count(a));
  parallel_for(levels.size(), 1, [&](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) levels[k] = level_of(magnitude(a.data[k]));
  });
  return levels;
}

/// The level of entry (i, j) is at most row_levels[i] + col_levels[j], and equal where they match.
struct Matching {
  Permutation rows;  ///< of each column
  std::vector<Level> row_levels;
  std::vector<Level> col_levels;
};

namespace detail {

/// Matches what it can at once, and each other row along a shortest augmenting path.
class MatchingSearch {
 public:
  MatchingSearch(const Pattern& a, std::span<const std::int32_t> levels, Matching& found)
      : starts_(a.indptr().data()),
        indices_(a.indices().data()),
        levels_(levels.data()),
        found_(found),
        cols_(a.rows(), no_node) {}

  void run() {
    const auto n = static_cast<Node>(cols_.size());
    for (Node i = 0; i < n; ++i) {
      throw_if_cancelled_at(i);
      for (Node k = starts_[i]; k < starts_[i + 1]; ++k) {
        if (indices_[k] == i && slack(i, k) == 0) pair(i, i);
      }
    }
    for (Node i = 0; i < n; ++i) {
      if (cols_[i] == no_node) match_freely(i);
    }
    for (Node i = 0; i < n; ++i) {
      if (cols_[i] != no_node) continue;
      if (states_.empty()) states_.resize(cols_.size());
      augment_from(i);
    }
  }

 private:
  struct State {
    Level distance = std::numeric_limits<Level>::max();
    Node from = no_node;
  };

  [[nodiscard]] NONZERO_INLINE Level slack(Node i, Node k) const {
    return found_.row_levels[i] + found_.col_levels[indices_[k]] - levels_[k];
  }

  Node pair(Node i, Node j) {
    found_.rows[j] = i;
    return std::exchange(cols_[i], j);
  }

  void match_freely(Node i) {
    pacer_.step(static_cast<size_t>(starts_[i + 1] - starts_[i]));
    for (Node k = starts_[i]; k < starts_[i + 1] && cols_[i] == no_node; ++k) {
      if (found_.rows[indices_[k]] == no_node && slack(i, k) == 0) pair(i, indices_[k]);
    }
  }

  /// Dijkstra's algorithm over the slacks, until no path can beat the best to a free column.
  void augment_from(Node root) {
    Level best = std::numeric_limits<Level>::max();
    Node end = no_node;
    // Columns at the distance of the last one need no heap. They are taken in turn, from
    // `settled_`.
    size_t scanned = 0;
    Level reached = 0;
    for (Node i = root; reached < best;) {
      pacer_.step(8 * static_cast<size_t>(starts_[i + 1] - starts_[i]));
      for (Node k = starts_[i]; k < starts_[i + 1]; ++k) {
        const Node j = indices_[k];
        const Level distance = reached + slack(i, k);
        if (distance >= std::min(best, states_[j].distance) || levels_[k] == no_level) continue;
        if (states_[j].from == no_node) touched_.push_back(j);
        states_[j] = {distance, i};
        if (found_.rows[j] == no_node) {
          best = distance;
          end = j;
        } else if (distance == reached) {
          settled_.push_back(j);
        } else {
          heap_.push({static_cast<double>(distance), static_cast<size_t>(j)});
        }
      }
      while (scanned == settled_.size() && !heap_.empty()) {
        const auto [distance, j] = heap_.pop();
        if (static_cast<Level>(distance) == states_[j].distance)
          settled_.push_back(static_cast<Node>(j));
      }
      if (scanned == settled_.size()) break;
      reached = states_[settled_[scanned]].distance;
      i = found_.rows[settled_[scanned++]];
    }
    if (end == no_node)
      fail_singular("no choice of nonzero entries has one in each row and column");

    found_.row_levels[root] -= best;
    for (const Node j : settled_) {
      const Level short_by = std::max<Level>(0, best - states_[j].distance);
      found_.col_levels[j] += short_by;
      found_.row_levels[found_.rows[j]] -= short_by;
    }
    for (Node j = end; j != no_node;) j = pair(states_[j].from, j);
    for (const Node j : touched_) states_[j] = {};
    touched_.clear();
    settled_.clear();
    heap_.clear();
  }

  const Node* starts_;
  const Node* indices_;
  const std::int32_t* levels_;
  Matching& found_;
  Permutation cols_;  // of each row
  std::vector<State> states_;
  std::vector<Node> touched_;
  std::vector<Node> settled_;
  graph::MinHeap heap_;
  graph::Pacer pacer_;
};

}  // namespace detail

/// Levels that bring the largest entry of each row, and then of each column, to 1, with nothing
/// matched yet. `col_levels` is a first guess. Throws SingularError if a row or a column is zero.
inline Matching equilibrated(const Pattern& a, std::span<const std::int32_t> levels,
                             const std::vector<Level>& col_levels) {
  constexpr Level none = no_level;
  const size_t n = a.rows();
  Matching found{Permutation(n, no_node), std::vector<Level>(n, none), std::vector<Level>(n, none)};
  for_each_position(a, [&](Node i, Node j, Node k) {
    found.row_levels[i] = std::max(found.row_levels[i], levels[k] - col_levels[j]);
  });
  for (size_t i = 0; i < n; ++i) {
    if (found.row_levels[i] < none / 2) fail_singular(message("row ", i, " is zero"));
  }
  for_each_position(a, [&](Node i, Node j, Node k) {
    found.col_levels[j] = std::max(found.col_levels[j], levels[k] - found.row_levels[i]);
  });
  for (size_t j = 0; j < n; ++j) {
    if (found.col_levels[j] < none / 2) fail_singular(message("column ", j, " is zero"));
  }
  return found;
}

/// Completes what equilibrated() gave. Throws SingularError if the pattern has no full diagonal.
NONZERO_NOINLINE inline Matching largest_diagonal(const Pattern& a,
                                                  std::span<const std::int32_t> levels,
                                                  Matching start) {
  detail::MatchingSearch(a, levels, start).run();
  return start;
}

}  // namespace nonzero::linalg
