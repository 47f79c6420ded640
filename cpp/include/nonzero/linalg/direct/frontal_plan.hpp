// All that a multifrontal factorisation can know from the pattern: where each entry goes, and which
// parts of the tree are tasks for a thread.
#pragma once

#include <array>

#include "nonzero/core/task_tree.hpp"
#include "nonzero/linalg/direct/factors.hpp"
#include "nonzero/linalg/direct/supernodes.hpp"
#include "nonzero/linalg/panels.hpp"

namespace nonzero::linalg {

/// The two triangles of a front. The upper one is stored as its transpose, so both have one shape.
inline constexpr size_t lower_side = 0;
inline constexpr size_t upper_side = 1;

class FrontalPlan {
 public:
  using Supernode = Supernodes::Supernode;

  /// Consecutive nodes, which one thread takes in turn.
  struct Task {
    Range nodes;
    size_t factor_cells = 0;  ///< on one side, if no pivot is delayed
    size_t stack_cells = 0;   ///< on one side, for the updates that stay within the task
  };

  /// What a node passes to its parent lies in its task's stack, unless it has memory of its own.
  static constexpr size_t off_stack = std::numeric_limits<size_t>::max();

  /// A symmetric matrix has one side, which is read from its upper triangle.
  FrontalPlan(const Submatrix& a, const Elimination& elimination, size_t side_count)
      : supernodes(elimination),
        sides(side_count),
        is_large(static_cast<double>(sides) * elimination.tree.entries > 4e6),
        names{Submatrix::renamed(supernodes.order(), a.rows),
              Submatrix::renamed(supernodes.order(), a.cols)} {
    link_children();
    cut_into_tasks();
    for (Task& task : tasks) lay_out(task);
    place_entries(a);
  }

  [[nodiscard]] size_t bytes() const {
    return supernodes.bytes() + bytes_of(entries[0]) + bytes_of(entries[1]) +
           (2 * names[0].size() + 4 * offsets.size()) * sizeof(Node);
  }

  Supernodes supernodes;
  size_t sides;
  bool is_large;  ///< so that memory which waits for reuse would add noticeably to the peak
  std::array<Permutation, 2> names;  ///< the row and the column of the matrix at each position
  /// For each column of a side, its entries, by their rows in the front.
  std::array<Sources, 2> entries;
  std::vector<Node> first_child;
  std::vector<Node> next_sibling;
  std::vector<size_t> offsets;  ///< of each node's update in the stack
  std::vector<Task> tasks;
  TaskTree task_tree;

 private:
  void link_children() {
    const std::vector<Supernode>& nodes = supernodes.nodes();
    first_child.assign(nodes.size(), no_node);
    next_sibling.assign(nodes.size(), no_node);
    offsets.assign(nodes.size(), off_stack);
    for (auto s = static_cast<Node>(nodes.size()); s-- > 0;) {
      if (nodes[s].parent != no_node)
        next_sibling[s] = std::exchange(first_child[nodes[s].parent], s);
    }
  }

  /// Light subtrees are gathered into tasks of a fair size. A node with a heavy subtree starts a
  /// task only where several meet, so a chain is one task however long it is.
  void cut_into_tasks() {
    constexpr double least_work = 2e6;
    const std::vector<Supernode>& nodes = supernodes.nodes();
    // One more node stands above the roots.
    const size_t top = nodes.size();
    const auto parent_of = [&](size_t s) {
      return nodes[s].parent == no_node ? top : static_cast<size_t>(nodes[s].parent);
    };
    std::vector<double> work(top + 1);
    for (size_t s = 0; s < top; ++s) work[parent_of(s)] += work[s] += Supernodes::work_of(nodes[s]);
    const double heavy = std::max(least_work, work[top] / static_cast<double>(6 * num_threads()));
    const auto is_heavy = [&](size_t s) { return s == top || work[s] > heavy; };

    std::vector<std::pair<size_t, size_t>> waiting;  // tasks, each with the node that it is under
    Range gathered;
    double gathered_work = 0;
    const auto close = [&](std::vector<size_t> children) {
      tasks.push_back({gathered});
      task_tree.add(std::move(children));
    };
    const auto pass_up = [&] {
      waiting.emplace_back(tasks.size() - 1, parent_of(gathered.end - 1));
      gathered.begin = gathered.end;
      gathered_work = 0;
    };
    for (size_t s = 0; s <= top; ++s) {
      const size_t target = is_heavy(s) ? s : parent_of(s);
      if (!is_heavy(target)) continue;
      if (!gathered.empty() &&
          (parent_of(gathered.end - 1) != target || gathered_work > heavy / 2)) {
        close({});
        pass_up();
      }
      gathered.end = std::min(s + 1, top);
      gathered_work += work[s];
      if (target != s) continue;
      std::vector<size_t> children;
      for (; !waiting.empty() && waiting.back().second == s; waiting.pop_back()) {
        children.insert(children.begin(), waiting.back().first);
      }
      if (children.size() == 1) {
        tasks.back().nodes.end = gathered.end;
      } else {
        close(std::move(children));
      }
      if (s != top) pass_up();
    }
  }

  /// Two stacks serve the even and the odd depths, so an update is written beside those that it is
  /// made from, and nothing has to move.
  void lay_out(Task& task) {
    const std::vector<Supernode>& nodes = supernodes.nodes();
    const auto [begin, end] = task.nodes;
    const auto stays = [&](size_t s) {
      return task.nodes.contains(static_cast<size_t>(nodes[s].parent));
    };
    std::vector<std::uint8_t> odd(task.nodes.size());
    for (size_t s = end; s-- > begin;)
      odd[s - begin] = stays(s) ? 1 - odd[nodes[s].parent - begin] : 0;
    std::array<size_t, 2> heights{};
    std::array<size_t, 2> peaks{};
    for (size_t s = begin; s < end; ++s) {
      const Supernode& node = nodes[s];
      const size_t own = odd[s - begin];
      task.factor_cells += triangle_cells(node.width + node.below, node.width);
      for (Node c = first_child[s]; c != no_node; c = next_sibling[c]) {
        if (task.nodes.contains(c)) heights[1 - own] = std::min(heights[1 - own], offsets[c]);
      }
      if (!stays(s)) continue;
      offsets[s] = heights[own];
      heights[own] += triangle_cells(node.below, node.below);
      peaks[own] = std::max(peaks[own], heights[own]);
    }
    for (size_t s = begin; s < end; ++s) {
      if (stays(s) && odd[s - begin] != 0) offsets[s] += peaks[0];
    }
    task.stack_cells = peaks[0] + peaks[1];
  }

  void place_entries(const Submatrix& a) {
    const size_t n = a.pattern.rows();
    const Permutation places = inverse_of(supernodes.order());
    const auto place_side = [&](size_t side) {
      const bool transposed = side + 1 == sides;
      const Node skipped = side == upper_side ? 1 : 0;
      Sources& found = entries[side];
      found = collect_rows<Node>(n, [&](const auto& add) {
        for_each_position(a.pattern, [&](Node i, Node j, Node k) {
          const Node column = places[transposed ? i : j];
          const Node row = places[transposed ? j : i];
          if (row >= column + skipped) add(column, row, a.source(k));
        });
      });
      Buffer<Node> in_front(n);
      graph::Pacer pacer;
      for (const Supernode& node : supernodes.nodes()) {
        std::iota(&in_front[node.first], &in_front[node.first] + node.width, 0);
        for (Node place = node.width; const Node i : supernodes.rows(node)) in_front[i] = place++;
        for (Node k = found.indptr[node.first]; k < found.indptr[node.first + node.width]; ++k) {
          found.indices[k] = in_front[found.indices[k]];
        }
        pacer.step(16 * static_cast<size_t>(node.width + node.below));
      }
    };
    parallel_for(sides, a.pattern.nnz(), [&](Range chosen) {
      for (size_t side = chosen.begin; side < chosen.end; ++side) place_side(side);
    });
  }
};

/// Throws TooLargeError if the factors cannot fit.
template <Field T>
std::shared_ptr<const FrontalPlan> plan_fronts(const Submatrix& a, Elimination elimination,
                                               size_t sides) {
  require_room_for_factors(static_cast<double>(sides) * elimination.tree.entries, sizeof(T));
  auto plan = std::make_shared<const FrontalPlan>(a, elimination, sides);
  elimination = {};
  if (plan->is_large) trim_heap();
  return plan;
}

}  // namespace nonzero::linalg
