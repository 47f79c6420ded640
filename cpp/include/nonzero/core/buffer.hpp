// Owned, uninitialised arrays, and the Allocator through which a host decides where results live.
#pragma once

#include <algorithm>
#include <cstdint>
#include <new>
#include <span>
#include <utility>

#include "nonzero/core/block_cache.hpp"
#include "nonzero/core/machine.hpp"
#include "nonzero/core/scalar.hpp"

namespace nonzero {

/// A kernel takes the memory of its result from an Allocator, and only on the calling thread.
class Allocator {
 public:
  Allocator() = default;
  Allocator(const Allocator&) = delete;
  Allocator& operator=(const Allocator&) = delete;
  virtual ~Allocator() = default;

  /// An uninitialised block aligned for any Scalar. Throws rather than return null for bytes > 0.
  virtual void* allocate(size_t bytes) = 0;
  virtual void release(void* block, size_t bytes) noexcept = 0;
};

/// Cache-line aligned heap memory, with large blocks recycled. Safe on any thread.
class HeapAllocator final : public Allocator {
 public:
  HeapAllocator() = default;
  explicit HeapAllocator(size_t kept_bytes) : cache_(kept_bytes) {}

  /// Returns the blocks that wait for reuse, up to that size, to the system.
  void trim(size_t largest) noexcept { cache_.clear(largest); }

  void* allocate(size_t bytes) override {
    return BlockCache::serves(bytes) ? cache_.take(bytes) : ::operator new(bytes, alignment);
  }

  void release(void* block, size_t bytes) noexcept override {
    if (BlockCache::serves(bytes)) {
      cache_.give_back(block, bytes);
    } else {
      ::operator delete(block, alignment);
    }
  }

 private:
  static constexpr std::align_val_t alignment{cache_line};

  BlockCache cache_;
};

/// The default allocator, and the one for scratch memory. Never destroyed: threads outlive main().
NONZERO_NOINLINE inline Allocator& heap() {
  static auto* const allocator = new HeapAllocator;
  return *allocator;
}

namespace detail {

// Out of line, because every instantiation of every kernel makes and frees several buffers.

NONZERO_NOINLINE inline void* allocate_items(Allocator& allocator, size_t count,
                                             size_t item_bytes) {
  require_memory(count, item_bytes);
  return allocator.allocate(count * item_bytes);
}

NONZERO_NOINLINE inline void release_items(Allocator* owner, void* items, size_t bytes) noexcept {
  if (owner != nullptr) owner->release(items, bytes);
}

}  // namespace detail

inline void trim_heap(size_t largest = SIZE_MAX) {
  static_cast<HeapAllocator&>(heap()).trim(largest);
}

/// For large scratch blocks of ever new sizes, which recycling would only pile up.
inline Allocator& unrecycled_heap() {
  static auto* const allocator = new HeapAllocator(0);
  return *allocator;
}

/// An array of fixed length whose elements start uninitialised.
template <Value T>
class Buffer {
 public:
  Buffer() = default;

  /// Throws TooLargeError or std::bad_alloc if the memory is not to be had.
  explicit Buffer(size_t size, Allocator& allocator = heap())
      : data_(static_cast<T*>(detail::allocate_items(allocator, size, sizeof(T)))),
        size_(size),
        owner_(&allocator) {}

  Buffer(Buffer&& other) noexcept : data_(other.data_), size_(other.size_), owner_(other.owner_) {
    other.detach();
  }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~Buffer() { detail::release_items(owner_, data_, size_ * sizeof(T)); }

  static Buffer filled(size_t size, T value, Allocator& allocator = heap()) {
    Buffer buffer(size, allocator);
    std::fill_n(buffer.data_, size, value);
    return buffer;
  }

  /// Makes scratch memory at least `size` long. Growing discards the contents.
  T* at_least(size_t size) {
    if (size > size_) grow(size);
    return data_;
  }

  /// Gives up ownership: the block is now for the allocator's owner to release.
  T* detach() {
    owner_ = nullptr;
    size_ = 0;
    return std::exchange(data_, nullptr);
  }

  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] T* data() { return data_; }
  [[nodiscard]] const T* data() const { return data_; }
  [[nodiscard]] T* begin() { return data_; }
  [[nodiscard]] T* end() { return data_ + size_; }
  [[nodiscard]] const T* begin() const { return data_; }
  [[nodiscard]] const T* end() const { return data_ + size_; }
  [[nodiscard]] std::span<T> span() { return {data_, size_}; }
  [[nodiscard]] std::span<const T> view() const { return {data_, size_}; }
  T& operator[](size_t position) { return data_[position]; }
  const T& operator[](size_t position) const { return data_[position]; }

 private:
  NONZERO_NOINLINE void grow(size_t size) { *this = Buffer(std::max(size, size_ + size_ / 2)); }

  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(owner_, other.owner_);
  }

  T* data_ = nullptr;
  size_t size_ = 0;
  Allocator* owner_ = nullptr;
};

}  // namespace nonzero
