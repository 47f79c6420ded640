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

/// For each of `groups` indices, the result over the values that have it: the columns of CSR, or an
/// axis of COO. O(groups + values). Throws StructureError if an index is out of range.
template <Index I, Scalar T, class Reducer>
auto reduce_by_index(std::span<const I> indices, std::span<const T> values, size_t groups,
                     Reducer reducer, Allocator& allocator = heap()) {
  using State = typename Reducer::State;
  require_length("values", values.size(), indices.size());
  Buffer<decltype(reducer.finish(State{}))> result(groups, allocator);
  const Partition parts(values.size(), 1, 1 + values.size() / (2 * groups + 1));
  Buffer<State> states(saturating_product(parts.lanes(), groups));
  std::vector<Range> windows(parts.lanes());
  parts.for_each_in_order([&](Chunk part) {
    State* own = states.data() + part.lane * groups;
    if (Range& window = windows[part.lane]; window.size() < groups) {
      widen(window, reach_of(indices.subspan(part.begin, part.size()), groups),
            [own](Range added) { std::fill_n(own + added.begin, added.size(), State{}); });
    }
    const auto take =
        [own, groups, reducer, at = indices.data(), from = values.data()](size_t k)
            NONZERO_INLINE_LAMBDA { reducer.add(own[checked_index(at[k], groups)], from[k]); };
    size_t k = part.begin;
    for (; k + 4 <= part.end; k += 4) {
      prefetch(indices.data(), k + 256);
      prefetch(values.data(), k + 256);
      for (size_t u = 0; u < 4; ++u) take(k + u);
    }
    for (; k < part.end; ++k) take(k);
  });
  parallel_for(groups, parts.lanes(), [&](Range part) {
    for (size_t group = part.begin; group < part.end; ++group) {
      State state{};
      for (size_t lane = 0; lane < windows.size(); ++lane) {
        if (windows[lane].contains(group)) reducer.merge(state, states[lane * groups + group]);
      }
      result[group] = reducer.finish(state);
    }
  });
  return result;
}

}  // namespace nonzero
