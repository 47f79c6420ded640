// Large blocks of memory. The first write to fresh pages costs more than most kernels do, so freed
// blocks are kept for a moment and handed out again.
#pragma once

#include <algorithm>
#include <bit>
#include <chrono>
#include <cstdint>
#include <deque>
#include <mutex>
#include <new>
#include <thread>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "nonzero/core/ledger.hpp"

namespace nonzero {

inline constexpr size_t huge_page = size_t{2} << 20U;

/// Asks for huge pages under a block that has not been written yet: its first write then takes a
/// few page faults instead of one for every 4 KB.
inline void advise_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t skipped = -reinterpret_cast<std::uintptr_t>(block) % huge_page;
  if (bytes < skipped + huge_page) return;
  madvise(static_cast<char*>(block) + skipped, (bytes - skipped) / huge_page * huge_page,
          MADV_HUGEPAGE);
#endif
}

/// Must outlive its thread, which runs while blocks are kept: allocate it and never destroy it.
class BlockCache {
 public:
  /// It keeps at most `capacity` bytes.
  explicit BlockCache(size_t capacity = std::min(size_t{1} << 30U, memory_limit() / 16))
      : capacity_(capacity) {}

  /// AddressSanitizer has to see each block's own size and lifetime.
  static constexpr bool serves(size_t bytes) { return !NONZERO_ASAN && bytes >= smallest; }

  /// Throws TooLargeError or std::bad_alloc.
  NONZERO_NOINLINE void* take(size_t bytes) {
    const size_t size = size_class(bytes);
    {
      const std::lock_guard lock(mutex_);
      // The newest, which is the likeliest to be in the CPU's cache.
      const auto found = std::ranges::find(kept_, size, &Block::size);
      if (found != kept_.end()) {
        void* data = found->data;
        kept_bytes_ -= size;
        kept_.erase(found);
        Ledger::enter(bytes);
        return data;
      }
    }
    void* data = Ledger::has_room(bytes) ? map(size) : nullptr;
    if (data == nullptr) {
      trim(0, Clock::now());
      Ledger::require_room(bytes);
      data = map(size);
    }
    if (data == nullptr) throw std::bad_alloc();
    Ledger::enter(bytes);
    return data;
  }

  NONZERO_NOINLINE void give_back(void* data, size_t bytes) noexcept {
    Ledger::strike(bytes);
    const Block block{data, size_class(bytes), Clock::now()};
    if (block.size > capacity_ || !keep(block)) unmap(block);
    trim(capacity_, block.since - lifetime);
  }

  /// Returns the kept blocks of at most that size to the system.
  void clear(size_t largest = SIZE_MAX) noexcept {
    const auto is_chosen = [=](const Block& block) { return block.size <= largest; };
    std::unique_lock lock(mutex_);
    for (auto found = kept_.end();
         (found = std::ranges::find_if(kept_, is_chosen)) != kept_.end();) {
      drop(found, lock);
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  struct Block {
    void* data;
    size_t size;
    Clock::time_point since;
  };

  static constexpr size_t smallest = size_t{128} << 10U;
  static constexpr std::chrono::seconds lifetime{3};

  /// Eight sizes for each power of two, so that similar requests share blocks.
  static size_t size_class(size_t bytes) {
    const size_t step = std::bit_floor(bytes) / 8;
    return divide_up(bytes, step) * step;
  }

  /// Null if the system refuses.
  static void* map(size_t size) {
#ifdef __linux__
    // Mapped directly, so that unmapping returns it to the system; with slack to align it by.
    const size_t slack = size < huge_page ? 0 : huge_page;
    void* mapped =
        mmap(nullptr, size + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) return nullptr;
    if (slack == 0) return mapped;
    const size_t skipped = -reinterpret_cast<std::uintptr_t>(mapped) % huge_page;
    char* data = static_cast<char*>(mapped) + skipped;
    if (skipped != 0) munmap(mapped, skipped);
    munmap(data + size, slack - skipped);
    advise_huge_pages(data, size);
    return data;
#else
    return ::operator new(size, std::align_val_t{cache_line}, std::nothrow);
#endif
  }

  static void unmap(const Block& block) {
#ifdef __linux__
    munmap(block.data, block.size);
#else
    ::operator delete(block.data, std::align_val_t{cache_line});
#endif
  }

  bool keep(const Block& block) noexcept {
    try {
      const std::lock_guard lock(mutex_);
      if (!expiring_) std::thread([this] { expire(); }).detach();
      expiring_ = true;
      kept_.push_front(block);
      kept_bytes_ += block.size;
      return true;
    } catch (const std::exception&) {
      return false;
    }
  }

  /// Other threads may change the list meanwhile.
  void drop(const std::deque<Block>::iterator& kept, std::unique_lock<std::mutex>& lock) noexcept {
    const Block block = *kept;
    kept_.erase(kept);
    kept_bytes_ -= block.size;
    lock.unlock();
    unmap(block);
    lock.lock();
  }

  /// Frees the oldest blocks, until at most `bytes` are kept and none is older than `oldest`.
  void trim(size_t bytes, Clock::time_point oldest) noexcept {
    std::unique_lock lock(mutex_);
    while (!kept_.empty() && (kept_bytes_ > bytes || kept_.back().since < oldest)) {
      drop(kept_.end() - 1, lock);
    }
  }

  /// Lets an idle process give everything back.
  void expire() {
    for (;;) {
      std::this_thread::sleep_for(std::chrono::seconds(1));
      trim(capacity_, Clock::now() - lifetime);
      const std::lock_guard lock(mutex_);
      expiring_ = !kept_.empty();
      if (!expiring_) return;
    }
  }

  const size_t capacity_;
  std::mutex mutex_;
  std::deque<Block> kept_;  // newest first
  size_t kept_bytes_ = 0;
  bool expiring_ = false;
};

}  // namespace nonzero
