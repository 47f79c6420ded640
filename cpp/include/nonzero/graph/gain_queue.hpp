// The moves that a search for a better cut may make next (Fiduccia and Mattheyses).
#pragma once

#include "nonzero/graph/min_heap.hpp"

namespace nonzero::graph {

/// Gives the node of the largest gain. Among equals the newest comes first, which keeps the search
/// at work in one place.
class GainQueue {
 public:
  /// Offer a node again whenever its gain changes.
  NONZERO_INLINE void offer(Node v, Node gain) {
    constexpr double tick = 0x1p-24;
    newness_ = newness_ + tick < 1 ? newness_ + tick : 0;
    heap_.push({-(gain + newness_), static_cast<size_t>(gain) << 32U | static_cast<size_t>(v)});
  }

  /// Skips offers for which is_current(node, gain) is false. Returns no_node if none is left.
  template <class IsCurrent>
  NONZERO_INLINE Node take(const IsCurrent& is_current) {
    while (!heap_.empty()) {
      const size_t offer = heap_.pop().node;
      const auto v = static_cast<Node>(offer);
      if (is_current(v, static_cast<Node>(offer >> 32U))) return v;
    }
    return no_node;
  }

  void clear() {
    heap_.clear();
    newness_ = 0;
  }

 private:
  MinHeap heap_;
  double newness_ = 0;
};

}  // namespace nonzero::graph
