#pragma once

#include <span>
#include <vector>

#include "nonzero/graph/graph.hpp"

namespace nonzero::graph {

struct KeyedNode {
  double key;
  size_t node;
};

/// A binary heap that picks a child without a branch, which std::priority_queue does not. There is
/// no decrease-key: callers push again, and skip what has gone stale.
class MinHeap {
 public:
  [[nodiscard]] NONZERO_INLINE bool empty() const { return size_ == 0; }
  [[nodiscard]] NONZERO_INLINE double least() const { return items_[0].key; }
  void clear() { size_ = 0; }

  NONZERO_INLINE void push(KeyedNode item) {
    if (size_ == items_.size()) [[unlikely]] {
      grow();
    }
    rise(size_++, item);
  }

  NONZERO_INLINE KeyedNode pop() {
    KeyedNode* items = items_.data();
    const KeyedNode top = items[0];
    const size_t size = --size_;
    // The last item belongs near the bottom, so the hole sinks all the way before it is compared.
    size_t hole = 0;
    for (size_t child = 1; child < size; child = 2 * hole + 1) {
      child += static_cast<size_t>((child + 1 < size) & (items[child + 1].key < items[child].key));
      items[hole] = items[child];
      hole = child;
    }
    rise(hole, items[size]);
    return top;
  }

 private:
  NONZERO_INLINE void rise(size_t hole, KeyedNode item) {
    KeyedNode* items = items_.data();
    for (; hole > 0 && item.key < items[(hole - 1) / 2].key; hole = (hole - 1) / 2) {
      items[hole] = items[(hole - 1) / 2];
    }
    items[hole] = item;
  }

  NONZERO_NOINLINE void grow() { items_.resize(2 * size_ + 64); }

  std::vector<KeyedNode> items_;
  size_t size_ = 0;
};

}  // namespace nonzero::graph
