// The multifrontal method (Duff and Reid). Each supernode gathers its entries and the updates of
// its children in a front, eliminates what it safely can, and passes the rest to its parent.
#pragma once

#include "nonzero/linalg/direct/cholesky.hpp"
#include "nonzero/linalg/direct/symmetric_pivots.hpp"
#include "nonzero/linalg/direct/unsymmetric_pivots.hpp"

namespace nonzero::linalg {

/// What is left of a front after its elimination.
template <Field T>
struct EliminatedFront {
  T* cells;      ///< the columns of each side in turn, as Panel::triangle() has them
  size_t names;  ///< where those of its summed rows and columns start in the lists of its task
  Node width;    ///< its pivots
  Node delayed;  ///< the summed columns that it left to its parent
};

/// What the fronts of one task leave.
template <Field T>
struct EliminatedTask {
  std::vector<Buffer<T>> storage;
  std::array<std::vector<Node>, 2> names;   ///< positions in the plan
  std::vector<T> diagonal;                  ///< of D, pivot by pivot
  std::vector<std::pair<size_t, T>> pairs;  ///< the first pivot of each, and the cell below that
};

namespace detail {

/// Throws NotPositiveDefiniteError. Columns without a stable pivot are left for the parent.
template <Field T>
void eliminate_front(Front<T>& f, Pivoting pivoting, size_t first_to_try, Buffer<T>& scratch) {
  const bool is_large = f.summed >= 32 && f.order >= 128;
  if (is_large && !pivoting.rook) eliminate_blocks(f, pivoting.threshold, scratch);
  if (f.symmetry == Symmetry::definite) {
    eliminate_in_order(f);
    return;
  }
  T* columns = scratch.at_least(2 * f.order);
  graph::Pacer pacer;
  for (size_t c = first_to_try, failures = 0; failures < f.summed - f.done; ++c) {
    if (c < f.done || c >= f.summed) c = f.done;
    const bool found = f.symmetry == Symmetry::none ? try_unsymmetric_pivot(f, c, pivoting, columns)
                                                    : try_symmetric_pivot(f, c, pivoting, columns);
    failures = found ? 0 : failures + 1;
    if (f.done - f.applied >= Front<T>::most_pending) f.apply_pending();
    pacer.step(8 * f.order);
  }
  f.apply_pending();
}

/// Rows of an update that follow one another in the parent too.
struct RowRun {
  Node from;
  Node to;
  Node length;
};

/// Adds a column of an update, which starts at row `first`, to one that starts at row `top`.
template <Field T>
NONZERO_NOINLINE void add_runs(T* target, const T* source, std::span<const RowRun> runs, Node first,
                               Node top) {
  with_widest_simd([=]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
    constexpr size_t lanes = lanes_of<Register<Cpu>>;
    for (const RowRun run : runs) {
      const Node skipped = std::max(first - run.from, 0);
      const double* from = doubles_at(source + (run.from + skipped - first));
      double* to = doubles_at(target + (run.to + skipped - top));
      size_t left = static_cast<size_t>(run.length - skipped) * parts<T>;
      Register<Cpu> values;
      for (; left > lanes; left -= lanes, from += lanes, to += lanes) {
        load_pack(values, from);
        subtract_register(to, values * -1);
      }
      load_first(values, from, left);
      subtract_lanes(to, values * -1, 0, left);
    }
  });
}

}  // namespace detail

template <Field T>
class Multifrontal {
 public:
  /// Does all the work. The plan and the values are borrowed until then.
  Multifrontal(const FrontalPlan& plan, std::span<const T> values, Symmetry symmetry,
               Pivoting pivoting)
      : fronts(plan.offsets.size()),
        tasks(plan.tasks.size()),
        plan_(plan),
        values_(values),
        symmetry_(symmetry),
        pivoting_(pivoting),
        updates_(plan.offsets.size()) {
    plan.task_tree.run_upwards([this](size_t task) { run_task(task); });
  }

  std::vector<EliminatedFront<T>> fronts;
  std::vector<EliminatedTask<T>> tasks;

 private:
  using Supernode = Supernodes::Supernode;

  /// The part of a front that goes to its parent: the delayed columns, and then the rest.
  struct Update {
    T* rest = nullptr;  // on the stack, or in `own`
    struct Owned {
      Buffer<T> rest;
      Buffer<T> delayed;
      std::array<std::vector<Node>, 2> names;
    };
    std::unique_ptr<Owned> own;
  };

  struct Workspace {
    EliminatedTask<T>& result;
    size_t expected_cells;  // that the fronts still to come will keep
    Buffer<T> stack;
    std::span<T> free_storage{};
    PackingSpace space{};
    Buffer<T> scratch{};
    std::vector<T> below{};
    std::vector<Node> places{};
    std::vector<detail::RowRun> runs{};
  };

  /// One side of a front or of an update, where the first `split` columns are stored apart.
  struct SplitPanel {
    Panel<T> first;
    Panel<T> rest;
    size_t split;

    /// Cell (j, j), which the rest of its column follows.
    [[nodiscard]] T* diagonal(size_t j) const {
      return j < split ? &first(j, j) : &rest(j - split, j - split);
    }
  };

  static SplitPanel side_in(T* first, T* rest, size_t split, size_t below, size_t side) {
    return {Panel<T>::triangle(first + side * triangle_cells(split + below, split), split + below),
            Panel<T>::triangle(rest + side * triangle_cells(below, below), below), split};
  }

  static constexpr size_t most_recycled = size_t{4} << 20U;

  static Buffer<T> scratch_cells(size_t count) {
    return Buffer<T>(count, count * sizeof(T) > most_recycled ? unrecycled_heap() : heap());
  }

  void run_task(size_t number) {
    const FrontalPlan::Task& task = plan_.tasks[number];
    Workspace work{tasks[number], plan_.sides * task.factor_cells,
                   scratch_cells(plan_.sides * task.stack_cells)};
    for (size_t s = task.nodes.begin; s < task.nodes.end; ++s) {
      if ((s - task.nodes.begin) % 32 == 0) throw_if_cancelled();
      run_front(s, work);
    }
    // Scratch blocks come in so many sizes that few of them would be used again.
    if (plan_.is_large) trim_heap(most_recycled);
  }

  /// Lists the summed rows and columns of a front: those that its children delayed, then its own.
  size_t list_names(size_t s, EliminatedTask<T>& result) {
    const Supernode& node = plan_.supernodes.nodes()[s];
    fronts[s].names = result.names[0].size();
    for (size_t side = 0; side < plan_.sides; ++side) {
      std::vector<Node>& names = result.names[side];
      for (Node c = plan_.first_child[s]; c != no_node; c = plan_.next_sibling[c]) {
        if (fronts[c].delayed == 0) continue;
        for (const Node name : updates_[c].own->names[side]) names.push_back(name);
      }
      for (Node j = 0; j < node.width; ++j) names.push_back(node.first + j);
    }
    return result.names[0].size() - fronts[s].names;
  }

  /// Room for the summed columns of a front, of which only the eliminated ones are kept.
  T* find_storage(size_t cells, const Supernode& node, Workspace& work) const {
    work.expected_cells -= plan_.sides * triangle_cells(node.width + node.below, node.width);
    if (cells > work.free_storage.size()) {
      const size_t slack = symmetry_ == Symmetry::definite ? 0 : work.expected_cells / 16;
      work.free_storage =
          work.result.storage.emplace_back(cells + work.expected_cells + slack).span();
    }
    return work.free_storage.data();
  }

  void run_front(size_t s, Workspace& work) {
    const Supernode& node = plan_.supernodes.nodes()[s];
    EliminatedTask<T>& result = work.result;
    const auto below = static_cast<size_t>(node.below);
    const size_t summed = list_names(s, result);
    const size_t order = summed + below;
    T* cells = find_storage(plan_.sides * triangle_cells(order, summed), node, work);
    Update& update = updates_[s];
    if (plan_.offsets[s] != FrontalPlan::off_stack) {
      update.rest = work.stack.data() + plan_.sides * plan_.offsets[s];
    } else if (below > 0) {
      update.own = std::make_unique<typename Update::Owned>();
      update.own->rest = scratch_cells(plan_.sides * triangle_cells(below, below));
      update.rest = update.own->rest.data();
    }
    const size_t last_side = plan_.sides - 1;
    const std::array<SplitPanel, 2> sides{side_in(cells, update.rest, summed, below, 0),
                                          side_in(cells, update.rest, summed, below, last_side)};
    assemble(s, sides, work);

    const size_t before = result.diagonal.size();
    result.diagonal.resize(before + summed);
    work.below.assign(summed + 1, T{});
    Front<T> f{symmetry_,
               order,
               summed,
               {sides[0].first, sides[1].first},
               {&result.names[0][fronts[s].names], &result.names[last_side][fronts[s].names]},
               &result.diagonal[before],
               &work.below[1],
               &work.space};
    detail::eliminate_front(f, pivoting_, summed - node.width, work.scratch);
    for (size_t side = 0; side < plan_.sides; ++side) {
      f.update(side, sides[side].rest, summed, below, {0, f.done});
    }
    // Only numbers that are not finite keep a root from its pivots.
    for (; below == 0 && f.done < summed; ++f.done) f.diagonal[f.done] = infinity;
    if (f.done < summed) delay_columns(f, update);

    fronts[s].cells = cells;
    fronts[s].width = static_cast<Node>(f.done);
    fronts[s].delayed = static_cast<Node>(summed - f.done);
    work.free_storage = work.free_storage.subspan(plan_.sides * triangle_cells(order, f.done));
    result.diagonal.resize(before + f.done);
    for (size_t j = 0; f.has_pairs && j < f.done; ++j) {
      if (!is_zero(f.below[j])) result.pairs.emplace_back(before + j, f.below[j]);
    }
  }

  /// Moves the columns that were not eliminated into the update, and closes the gap.
  void delay_columns(const Front<T>& f, Update& update) const {
    const size_t kept = triangle_cells(f.order, f.done);
    const size_t moved = triangle_cells(f.order, f.summed) - kept;
    if (!update.own) update.own = std::make_unique<typename Update::Owned>();
    update.own->delayed = scratch_cells(plan_.sides * moved);
    for (size_t side = 0; side < plan_.sides; ++side) {
      std::copy_n(f.sides[side].data + kept, moved, &update.own->delayed[side * moved]);
      update.own->names[side].assign(f.names[side] + f.done, f.names[side] + f.summed);
    }
    if (plan_.sides == 2)
      std::copy_n(f.sides[upper_side].data, kept, f.sides[lower_side].data + kept);
  }

  void assemble(size_t s, const std::array<SplitPanel, 2>& sides, Workspace& work) {
    const Supernode& node = plan_.supernodes.nodes()[s];
    const size_t shift = sides[0].split - node.width;
    const size_t order = sides[0].split + node.below;
    const bool conjugate = symmetry_ <= Symmetry::hermitian;
    for_columns(order, [&](Range columns) {
      for (size_t side = 0; side < plan_.sides; ++side) {
        for (const Range part : {Range{0, sides[0].split}, Range{sides[0].split, order}}) {
          const Range own = columns.intersect(part);
          if (own.empty()) continue;
          std::fill_n(sides[side].diagonal(own.begin),
                      triangle_cells(order - own.begin, own.size()), T{});
        }
        const Range own = columns.intersect({shift, sides[0].split});
        for (size_t j = own.begin; j < own.end; ++j) {
          T* column = sides[side].first.column(j) + shift;
          for_each_in_row(plan_.entries[side], node.first + j - shift, [&](size_t i, Node source) {
            column[i] = conjugate_if(conjugate, values_[source]);
          });
        }
      }
    });
    Node placed = 0;
    for (Node c = plan_.first_child[s]; c != no_node; c = plan_.next_sibling[c]) {
      work.places.clear();
      for (Node k = 0; k < fronts[c].delayed; ++k) work.places.push_back(placed++);
      for (const Node place : plan_.supernodes.places(plan_.supernodes.nodes()[c])) {
        work.places.push_back(place + static_cast<Node>(shift));
      }
      add_update(static_cast<size_t>(c), sides, work);
      updates_[c].own.reset();
    }
  }

  /// Adds the update of a child, whose rows go to work.places.
  void add_update(size_t child, const std::array<SplitPanel, 2>& sides, Workspace& work) const {
    const Node* places = work.places.data();
    const size_t order = work.places.size();
    const auto delayed = static_cast<size_t>(fronts[child].delayed);
    const Update& update = updates_[child];
    std::vector<detail::RowRun>& runs = work.runs;
    runs.clear();
    for (Node i = 0; order >= 32 && static_cast<size_t>(i) < order; ++i) {
      if (i == 0 || places[i] != places[i - 1] + 1) runs.push_back({i, places[i], 0});
      ++runs.back().length;
    }
    const bool by_runs = !runs.empty() && 3 * runs.size() < order;
    for_columns(order, [&](Range columns) {
      for (size_t side = 0; side < plan_.sides; ++side) {
        const SplitPanel from = side_in(delayed > 0 ? update.own->delayed.data() : nullptr,
                                        update.rest, delayed, order - delayed, side);
        std::span<const detail::RowRun> left = runs;
        for (size_t j = columns.begin; j < columns.end; ++j) {
          const T* source = from.diagonal(j);
          T* target = sides[side].diagonal(places[j]);
          const Node top = places[j];
          if (by_runs) {
            while (left[0].from + left[0].length <= static_cast<Node>(j)) left = left.subspan(1);
            detail::add_runs(target, source, left, static_cast<Node>(j), top);
          } else {
            for (size_t i = j; i < order; ++i) target[places[i] - top] += source[i - j];
          }
        }
      }
    });
  }

  /// Calls work(columns) for parts of a triangle, in parallel if it is large.
  template <class Work>
  static void for_columns(size_t order, const Work& work) {
    constexpr size_t least_parallel = 400;
    if (order < least_parallel) return work(Range{0, order});
    Partition(
        order, [=](size_t j) { return triangle_cells(order, j); }, 1)
        .for_each([&](Range part) { work(part); });
  }

  const FrontalPlan& plan_;
  std::span<const T> values_;
  Symmetry symmetry_;
  Pivoting pivoting_;
  std::vector<Update> updates_;
};

}  // namespace nonzero::linalg
