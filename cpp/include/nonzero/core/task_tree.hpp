// Tasks that depend on one another as the nodes of a tree do, run on the pool.
#pragma once

#include <atomic>
#include <vector>

#include "nonzero/core/parallel.hpp"

namespace nonzero {

/// Tasks of which neither is above the other may run at once, and each may use the pool itself.
/// The stack grows with the depth of the tree, so keep to some tasks for each thread.
class TaskTree {
 public:
  /// Adds a task above some earlier ones, and returns its number. The last task is the root.
  size_t add(std::vector<size_t> children) {
    children_.push_back(std::move(children));
    return children_.size() - 1;
  }

  [[nodiscard]] size_t size() const { return children_.size(); }

  /// Runs each task after all those below it. Once one has thrown, no more are started.
  void run_upwards(FunctionRef<void(size_t)> task) const { run(task, true); }

  /// The same, but each task runs before those below it.
  void run_downwards(FunctionRef<void(size_t)> task) const { run(task, false); }

 private:
  struct Walk {
    FunctionRef<void(size_t)> task;
    bool upwards;
    std::atomic<bool> failed = false;

    void run_task(size_t number) {
      if (failed) return;
      try {
        task(number);
      } catch (...) {
        failed = true;
        throw;
      }
    }
  };

  void run(FunctionRef<void(size_t)> task, bool upwards) const {
    Walk walk{task, upwards};
    if (!children_.empty()) visit(size() - 1, walk);
  }

  void visit(size_t number, Walk& walk) const {
    const std::vector<size_t>& children = children_[number];
    if (!walk.upwards) walk.run_task(number);
    if (!children.empty()) {
      for_each_lane(children.size(), [&](size_t lane) { visit(children[lane], walk); });
    }
    if (walk.upwards) walk.run_task(number);
  }

  std::vector<std::vector<size_t>> children_;
};

}  // namespace nonzero
