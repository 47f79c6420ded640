#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "nonzero/graph/min_heap.hpp"

namespace nonzero::graph {

/// Holds the nodes that Dijkstra's algorithm will not need yet, unsorted, in buckets of equal width
/// by distance. No waiting node is more than one edge beyond the open bucket, so a ring that spans
/// the heaviest edge is enough. Adding a node and finding the next bucket are both O(1).
class BucketRing {
 public:
  /// For a ring that is empty. Opens the bucket of distance 0.
  void start(double heaviest_edge) {
    const double scale = static_cast<double>(buckets - 2) / heaviest_edge;
    scale_ = std::isfinite(scale) && scale > 0 ? scale : 0;
    open_ = 0;
  }

  [[nodiscard]] NONZERO_INLINE bool empty() const { return filled_words_ == 0; }

  /// Keeps a node with a finite key, unless it belongs to the open bucket: that returns false.
  NONZERO_INLINE bool keep(KeyedNode item) {
    // The bound matters only if a weight has grown since start().
    const auto number = static_cast<std::int64_t>(std::min(item.key * scale_, 0x1p62));
    if (number <= open_) return false;
    const size_t bucket = static_cast<size_t>(number) % buckets;
    Head head = heads_[bucket];
    if (head.room == 0) head = {take_block(head.block), block_items};
    --head.room;
    blocks_[head.block].keys[head.room] = item.key;
    blocks_[head.block].nodes[head.room] = static_cast<Node>(item.node);
    heads_[bucket] = head;
    filled_[bucket / 64] |= bit(bucket % 64);
    filled_words_ |= bit(bucket / 64);
    return true;
  }

  /// Opens the next bucket that has nodes, and hands each to take(item). Needs !empty().
  template <class Take>
  NONZERO_INLINE void open_next(Take take) {
    const size_t from = static_cast<size_t>(open_ + 1) % buckets;
    const size_t bucket = first_filled(from);
    open_ += static_cast<std::int64_t>(1 + (bucket - from) % buckets);
    filled_[bucket / 64] &= ~bit(bucket % 64);
    filled_words_ ^= filled_[bucket / 64] == 0 ? bit(bucket / 64) : 0;
    for (Head head = std::exchange(heads_[bucket], {}); head.block != 0;) {
      Block& block = blocks_[head.block];
      prefetch(blocks_.data(), block.next);
      for (size_t k = head.room; k < block_items; ++k) {
        take(KeyedNode{block.keys[k], static_cast<size_t>(block.nodes[k])});
      }
      head = {std::exchange(block.next, std::exchange(free_, head.block)), 0};
    }
  }

 private:
  /// As many as two levels of 64-bit masks can index.
  static constexpr size_t buckets = size_t{64} * 64;
  static constexpr std::uint32_t block_items = 5;

  /// One cache line of a bucket's list, filled from the back. Block 0 stands for none.
  struct Block {
    std::array<double, block_items> keys;
    std::array<Node, block_items> nodes;
    std::uint32_t next;
  };

  struct Head {
    std::uint32_t block = 0;
    std::uint32_t room = 0;
  };

  static constexpr std::uint64_t bit(size_t position) { return std::uint64_t{1} << position; }

  [[nodiscard]] NONZERO_INLINE size_t first_filled(size_t from) const {
    if (const std::uint64_t rest = filled_[from / 64] >> (from % 64); rest != 0) {
      return from + std::countr_zero(rest);
    }
    const size_t after = from / 64 + 1;
    const size_t word =
        (after + std::countr_zero(std::rotr(filled_words_, static_cast<int>(after)))) % 64;
    return word * 64 + std::countr_zero(filled_[word]);
  }

  NONZERO_INLINE std::uint32_t take_block(std::uint32_t next) {
    std::uint32_t block = free_;
    if (block != 0) {
      free_ = blocks_[block].next;
    } else {
      if (used_ >= blocks_.size()) [[unlikely]] {
        grow();
      }
      block = used_++;
    }
    blocks_[block].next = next;
    return block;
  }

  NONZERO_NOINLINE void grow() {
    if (used_ >= bit(30)) throw std::bad_alloc();
    Buffer<Block> larger(std::max<size_t>(1024, 4 * blocks_.size()));
    std::ranges::copy(blocks_, larger.begin());
    blocks_ = std::move(larger);
  }

  std::array<Head, buckets> heads_{};
  std::array<std::uint64_t, buckets / 64> filled_{};
  std::uint64_t filled_words_ = 0;
  Buffer<Block> blocks_;
  std::uint32_t used_ = 1;
  std::uint32_t free_ = 0;
  double scale_ = 0;
  std::int64_t open_ = 0;
};

}  // namespace nonzero::graph
