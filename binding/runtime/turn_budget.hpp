// Node frees an external ArrayBuffer only after the event loop turns, so a synchronous loop would
// pile them up. Results and mapped files therefore draw on this one budget, which each turn renews.
#pragma once

#include <cstddef>

namespace nonzero::binding {

class TurnBudget {
 public:
  /// Counts one more external buffer, unless the budget is spent. `bytes` is the memory that it
  /// holds. A mapped file holds none, however large, and so is refused by number alone.
  [[nodiscard]] bool spend(std::size_t bytes) {
    if (buffers_ >= most_buffers || (bytes > 0 && bytes_ >= most_bytes)) return false;
    ++buffers_;
    bytes_ += bytes;
    return true;
  }

  [[nodiscard]] bool is_untouched() const { return buffers_ == 0; }

 private:
  /// Each is a mapping of the system's. A process that has used those up (65,530 on Linux) dies at
  /// its next allocation.
  static constexpr std::size_t most_buffers = 1024;
  static constexpr std::size_t most_bytes = std::size_t{256} << 20U;

  std::size_t buffers_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace nonzero::binding
