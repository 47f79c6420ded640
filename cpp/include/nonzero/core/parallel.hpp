// Splitting a loop into chunks of equal work and running them on the pool.
//
// Work is counted in steps of about a nanosecond: one stored entry of a matvec is one step.
// A lane is one thread's share of a loop; scratch memory is kept per lane.
//
// What runs once for a loop is kept out of line, or each instantiation would compile it again.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstring>
#include <span>
#include <vector>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/thread_pool.hpp"

namespace nonzero {

/// Less work than this does not repay handing it to another thread.
inline constexpr size_t work_per_lane = size_t{1} << 14U;

NONZERO_NOINLINE inline size_t lanes_for(size_t work) {
  return work < 2 * work_per_lane ? 1 : std::min(num_threads(), work / work_per_lane);
}

/// Part `part` of [0, count) cut into `parts` nearly equal ranges.
inline Range even_share(size_t count, size_t part, size_t parts) {
  const auto bound = [&](size_t p) { return count / parts * p + std::min(p, count % parts); };
  return {bound(part), bound(part + 1)};
}

/// Calls task(lane) for each lane, in parallel.
NONZERO_NOINLINE inline void for_each_lane(size_t lanes, FunctionRef<void(size_t)> task) {
  if (lanes == 1) {
    task(0);
  } else {
    ThreadPool::instance().run(lanes, task);
  }
}

/// A range of items, with its place among the chunks and the lane that is running it.
struct Chunk : Range {
  size_t number = 0;
  size_t lane = 0;
};

/// Items [0, count) cut into consecutive chunks. Depends only on its arguments and the thread
/// count.
class Partition {
 public:
  /// For items that take `work_per_item` each.
  NONZERO_NOINLINE Partition(size_t count, size_t work_per_item,
                             size_t max_lanes = ThreadPool::max_threads)
      : count_(count) {
    plan(saturating_product(count, work_per_item), max_lanes);
  }

  /// For uneven items. weight_before(i) is the total weight of the items below i, and each unit of
  /// weight takes `work_per_weight`. Whatever it returns, the chunks cover each item exactly once.
  NONZERO_NOINLINE Partition(size_t count, FunctionRef<size_t(size_t)> weight_before,
                             size_t work_per_weight, size_t max_lanes = ThreadPool::max_threads)
      : count_(count) {
    const size_t weight = weight_before(count);
    plan(saturating_product(weight, work_per_weight), max_lanes);
    if (chunks_ == 1) return;
    bounds_.assign(chunks_ + 1, count);
    bounds_[0] = 0;
    for (size_t chunk = 1; chunk < chunks_; ++chunk) {
      const size_t target = even_share(weight, chunk, chunks_).begin;
      Range search{bounds_[chunk - 1], count};
      while (!search.empty()) {
        const size_t middle = search.begin + search.size() / 2;
        search = weight_before(middle) < target ? Range{middle + 1, search.end}
                                                : Range{search.begin, middle};
      }
      bounds_[chunk] = search.begin;
    }
  }

  [[nodiscard]] size_t lanes() const { return lanes_; }
  [[nodiscard]] size_t chunks() const { return chunks_; }

  [[nodiscard]] Range chunk(size_t number) const {
    if (chunks_ == 1) return {0, count_};
    if (bounds_.empty()) return even_share(count_, number, chunks_);
    return {bounds_[number], bounds_[number + 1]};
  }

  /// Runs every chunk. A lane starts on its own consecutive chunks and then helps the others.
  NONZERO_NOINLINE void for_each(FunctionRef<void(Chunk)> task) const {
    if (lanes_ == 1) {
      for_each_in_order(task);
      return;
    }
    struct alignas(cache_line) Taken {
      std::atomic<size_t> count = 0;
    };
    std::vector<Taken> taken(lanes_);
    for_each_lane(lanes_, [&](size_t lane) {
      for (size_t step = 0; step < lanes_; ++step) {
        const size_t owner = (lane + step) % lanes_;
        const Range own = even_share(chunks_, owner, lanes_);
        for (size_t next = 0; (next = own.begin + taken[owner].count++) < own.end;) {
          run_chunk(task, next, lane);
        }
      }
    });
  }

  /// Runs every chunk. Each lane takes exactly its own chunks, in order, and lower lanes have lower
  /// items: for results that depend on which lane saw an item.
  NONZERO_NOINLINE void for_each_in_order(FunctionRef<void(Chunk)> task) const {
    if (chunks_ == 1) {
      task({{0, count_}, 0, 0});
      return;
    }
    for_each_lane(lanes_, [&](size_t lane) {
      const Range own = even_share(chunks_, lane, lanes_);
      for (size_t number = own.begin; number < own.end; ++number) run_chunk(task, number, lane);
    });
  }

 private:
  /// Small enough to even out the lanes and to notice cancellation within a millisecond or so.
  static constexpr size_t work_per_chunk = size_t{1} << 17U;
  static constexpr size_t max_chunks_per_lane = 4096;

  void plan(size_t work, size_t max_lanes) {
    if (work < 2 * work_per_lane) return;
    lanes_ = std::max<size_t>(1, std::min({lanes_for(work), max_lanes, count_}));
    const size_t per_lane =
        std::clamp<size_t>(work / lanes_ / work_per_chunk, lanes_ > 1 ? 4 : 1, max_chunks_per_lane);
    chunks_ = lanes_ * std::max<size_t>(1, std::min(per_lane, count_ / lanes_));
  }

  void run_chunk(FunctionRef<void(Chunk)> task, size_t number, size_t lane) const {
    throw_if_cancelled();
    task({chunk(number), number, lane});
  }

  size_t count_;
  size_t lanes_ = 1;
  size_t chunks_ = 1;
  std::vector<size_t> bounds_;  // empty when the chunks are even
};

/// One State for each lane, kept on cache lines of its own.
template <class State>
class PerLane {
 public:
  NONZERO_NOINLINE explicit PerLane(const Partition& partition) : slots_(partition.lanes()) {}

  State& operator[](const Chunk& chunk) { return slots_[chunk.lane].state; }

 private:
  struct alignas(cache_line) Slot {
    State state{};
  };
  std::vector<Slot> slots_;
};

/// Calls task(range) on ranges that together cover [0, count), in parallel.
NONZERO_NOINLINE inline void parallel_for(size_t count, size_t work_per_item,
                                          FunctionRef<void(Chunk)> task) {
  Partition(count, work_per_item).for_each(task);
}

/// Runs `count` on every chunk and returns where each chunk's output starts, and then the total.
NONZERO_NOINLINE inline std::vector<size_t> count_chunks(const Partition& partition,
                                                         FunctionRef<size_t(Chunk)> count) {
  std::vector<size_t> starts(partition.chunks() + 1);
  partition.for_each([&](Chunk chunk) { starts[chunk.number + 1] = count(chunk); });
  for (size_t chunk = 1; chunk < starts.size(); ++chunk) {
    starts[chunk] = saturating_sum(starts[chunk], starts[chunk - 1]);
  }
  return starts;
}

template <Value T>
void parallel_fill(std::span<T> target, T value) {
  parallel_for(target.size(), 1, [=](Range part) {
    std::fill(target.data() + part.begin, target.data() + part.end, value);
  });
}

template <Value T>
NONZERO_NOINLINE Buffer<T> parallel_copy(std::span<const T> source, Allocator& allocator = heap()) {
  Buffer<T> copy(source.size(), allocator);
  parallel_for(source.size(), 1, [&](Range part) {
    std::copy_n(source.data() + part.begin, part.size(), copy.data() + part.begin);
  });
  return copy;
}

}  // namespace nonzero
