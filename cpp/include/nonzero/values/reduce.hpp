// Reducing stored values all together, or grouped by an index. See core/reducers.hpp.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "nonzero/core/parallel.hpp"
#include "nonzero/core/reducers.hpp"
#include "nonzero/core/window.hpp"

namespace nonzero {

/// The state after a run of values, taken four at a time so that no step waits for the last.
template <class Reducer, Scalar T>
NONZERO_INLINE typename Reducer::State reduce_run(const Reducer& reducer, const T* values,
                                                  Range run) {
  std::array<typename Reducer::State, 4> states{};
  size_t k = run.begin;
  if (run.size() >= 8) {
    for (; k + 4 <= run.end; k += 4) {
      prefetch(values, k + 256);
      for (size_t u = 0; u < 4; ++u) reducer.add(states[u], values[k + u]);
    }
    reducer.merge(states[0], states[1]);
    reducer.merge(states[2], states[3]);
    reducer.merge(states[0], states[2]);
  }
  for (; k < run.end; ++k) reducer.add(states[0], values[k]);
  return states[0];
}

/// One result for all the values. Blocks are merged pairwise, which keeps the rounding error of a
/// sum logarithmic and the same on any number of threads.
template <Scalar T, class Reducer>
auto reduce_all(std::span<const T> values, Reducer reducer) {
  constexpr size_t block = 1024;
  std::vector<typename Reducer::State> states(values.size() / block + 1);
  parallel_for(states.size(), block / 2, [&](Range part) {
    for (size_t b = part.begin; b < part.end; ++b) {
      states[b] =
          reduce_run(reducer, values.data(), {b * block, std::min(values.size(), (b + 1) * block)});
    }
  });
  for (size_t step = 1; step < states.size(); step *= 2) {
    for (size_t b = 0; b + step < states.size(); b += 2 * step)
      reducer.merge(states[b], states[b + step]);
  }
  return reducer.finish(states[0]);
}

namespace detail {

/// Runs the steps of reduce_by_index, on states and results that it knows only by position. Lane l
/// has the states from l * groups on.
template <Index I>
NONZERO_NOINLINE void reduce_in_windows(
    const Partition& parts, std::span<const I> indices, size_t groups,
    FunctionRef<void(Range)> clear_states, FunctionRef<void(Chunk)> take_values,
    FunctionRef<void(Range, std::span<const Range>)> finish_groups) {
  std::vector<Range> windows(parts.lanes());
  parts.for_each_in_order([&](Chunk part) {
    if (Range& window = windows[part.lane]; window.size() < groups) {
      const size_t first = part.lane * groups;
      widen(window, reach_of(indices.subspan(part.begin, part.size()), groups),
            [&](Range added) { clear_states({first + added.begin, first + added.end}); });
    }
    take_values(part);
  });
  parallel_for(groups, parts.lanes(), [&](Range part) { finish_groups(part, windows); });
}

/// The steps that do not see the indices, and so are compiled once for both index types.
template <class State>
struct ClearStates {
  State* states;

  void operator()(Range part) const { std::fill_n(states + part.begin, part.size(), State{}); }
};

template <class Reducer, class Result>
struct FinishGroups {
  const Reducer& reducer;
  const typename Reducer::State* states;
  std::span<Result> results;

  void operator()(Range part, std::span<const Range> windows) const {
    for (size_t group = part.begin; group < part.end; ++group) {
      typename Reducer::State state{};
      for (size_t lane = 0; lane < windows.size(); ++lane) {
        if (windows[lane].contains(group))
          reducer.merge(state, states[lane * results.size() + group]);
      }
      results[group] = reducer.finish(state);
    }
  }
};

}  // namespace detail

/// For each of `groups` indices, the result over the values that have it: the columns of CSR, or an
/// axis of COO. O(groups + values). Throws StructureError if an index is out of range.
template <Index I, Scalar T, class Reducer>
auto reduce_by_index(std::span<const I> indices, std::span<const T> values, size_t groups,
                     Reducer reducer, Allocator& allocator = heap()) {
  using State = typename Reducer::State;
  using Result = decltype(reducer.finish(State{}));
  require_length("values", values.size(), indices.size());
  Buffer<Result> result(groups, allocator);
  const Partition parts(values.size(), 1, 1 + values.size() / (2 * groups + 1));
  Buffer<State> states(saturating_product(parts.lanes(), groups));
  const auto take_values = [&](Chunk part) {
    const auto take = [own = states.data() + part.lane * groups, groups, reducer,
                       at = indices.data(), from = values.data()](size_t k) NONZERO_INLINE_LAMBDA {
      reducer.add(own[checked_index(at[k], groups)], from[k]);
    };
    size_t k = part.begin;
    for (; k + 4 <= part.end; k += 4) {
      prefetch(indices.data(), k + 256);
      prefetch(values.data(), k + 256);
      for (size_t u = 0; u < 4; ++u) take(k + u);
    }
    for (; k < part.end; ++k) take(k);
  };
  detail::reduce_in_windows(
      parts, indices, groups, detail::ClearStates<State>{states.data()}, take_values,
      detail::FinishGroups<Reducer, Result>{reducer, states.data(), result.span()});
  return result;
}

}  // namespace nonzero
