// Numbering text labels in the order in which they first appear.
#pragma once

#include <bit>
#include <cstring>
#include <optional>
#include <random>
#include <span>
#include <string_view>

#include "nonzero/core/buffer.hpp"
#include "nonzero/core/index.hpp"

namespace nonzero {

/// A hash table over memory that the caller keeps from one block of text to the next, so that
/// nothing needs freeing if a read is abandoned. It starts from empty spans, and stays in bounds
/// whatever they hold. The pool lists the labels in order, each as its number (4 bytes), its length
/// (4) and its text.
class LabelTable {
 public:
  struct Slot {
    std::uint32_t hash;
    std::uint32_t text;  ///< where the label's text starts in the pool; 0 in a free slot
  };

  /// Set by reserve() where it replaced the caller's memory.
  std::optional<Buffer<Slot>> new_slots;
  std::optional<Buffer<char>> new_pool;

  LabelTable() = default;
  LabelTable(std::span<Slot> slots, std::span<char> pool, size_t count, size_t pool_used)
      : slots_(slots), pool_(pool), count_(count), used_(std::min(pool_used, pool.size())) {}

  [[nodiscard]] size_t count() const { return count_; }
  [[nodiscard]] size_t pool_used() const { return used_; }

  /// Makes room for that many more labels, of that many bytes in all.
  void reserve(size_t labels, size_t bytes, Allocator& allocator) {
    const size_t pool_bytes = used_ + bytes + labels * sizeof(Head);
    if (pool_bytes > largest_pool) {
      fail<TooLargeError>("The distinct ids take more than 4 GB. Number them before reading");
    }
    if (pool_bytes > pool_.size()) {
      Buffer<char> pool(std::min(2 * pool_bytes, largest_pool), allocator);
      std::copy_n(pool_.data(), used_, pool.data());
      pool_ = new_pool.emplace(std::move(pool)).span();
    }
    const size_t slot_count = (count_ + labels) * 3 / 2 + 1;
    if (slot_count > slots_.size()) {
      auto slots = Buffer<Slot>::filled(std::bit_ceil(slot_count), {}, allocator);
      for (const Slot slot : std::exchange(slots_, slots.span())) {
        if (slot.text != 0) find(slot.hash, [](Slot) { return false; }) = slot;
      }
      new_slots = std::move(slots);
    }
  }

  /// The number of a label, which is added if it is new. Needs reserve() first.
  std::uint32_t number(std::string_view label) {
    const std::uint32_t hash = hash_of(label);
    Head head{};
    Slot& slot = find(hash, [&](Slot taken) {
      if (taken.hash != hash || taken.text < sizeof(Head) || taken.text + label.size() > used_) {
        return false;
      }
      const char* text = pool_.data() + taken.text;
      std::memcpy(&head, text - sizeof(Head), sizeof(Head));
      return head.length == label.size() && label == std::string_view(text, label.size());
    });
    if (slot.text != 0) return head.number;

    if (used_ + sizeof(Head) + label.size() > pool_.size()) fail_operand_changed();
    head = {static_cast<std::uint32_t>(count_++), static_cast<std::uint32_t>(label.size())};
    std::memcpy(pool_.data() + used_, &head, sizeof(Head));
    used_ += sizeof(Head);
    slot = {hash, static_cast<std::uint32_t>(used_)};
    used_ += label.copy(pool_.data() + used_, label.size());
    return head.number;
  }

 private:
  struct Head {
    std::uint32_t number;
    std::uint32_t length;
  };

  static constexpr size_t largest_pool = (size_t{1} << 32U) - 1;

  /// Seeded for each process, so that no file is slow everywhere. The numbers do not depend on it.
  static std::uint32_t hash_of(std::string_view label) {
    static const std::uint64_t seed = std::random_device()() * 0x9e3779b97f4a7c15U;
    std::uint64_t state = seed;
    for (const char c : label) {
      state = (state ^ static_cast<unsigned char>(c)) * 0xd6e8feb86659fd93U;
      state ^= state >> 32U;
    }
    return static_cast<std::uint32_t>(state);
  }

  /// The first slot from the hash on that is free or matches.
  template <class Matches>
  NONZERO_INLINE Slot& find(std::uint32_t hash, Matches matches) {
    for (size_t step = 0; step < slots_.size(); ++step) {
      Slot& slot = slots_[(hash + step) & (slots_.size() - 1)];
      if (slot.text == 0 || matches(slot)) return slot;
    }
    fail_operand_changed();
  }

  std::span<Slot> slots_;
  std::span<char> pool_;
  size_t count_ = 0;
  size_t used_ = 0;
};

}  // namespace nonzero
