// The one allocator of results. Kernels write straight into the memory that JavaScript will hold.
#pragma once

#include <vector>

#include "nonzero/core/buffer.hpp"
#include "runtime/environment.hpp"

namespace nonzero::binding {

/// Results below this size are always runtime-owned: a finalizer would cost more than zeroing them.
inline constexpr size_t smallest_external = size_t{1} << 20U;

struct ExternalMemory {
  size_t bytes;
  size_t buffers;
};

/// The external ArrayBuffers alive in this process.
ExternalMemory external_memory();

enum class Thread : std::uint8_t { javascript, background };

/// Serves one operation, and frees whatever that does not hand over.
///
/// Large blocks become external ArrayBuffers: aligned, not zeroed, on huge pages. Node frees those
/// only after the event loop turns, so past a budget per turn the blocks are ArrayBuffers that the
/// runtime owns, which it can collect in the middle of a synchronous loop.
class ResultAllocator final : public Allocator {
 public:
  /// `thread` is where allocate() will be called. Only the JavaScript thread can ask the runtime.
  ResultAllocator(Environment& environment, Thread thread)
      : environment_(environment), thread_(thread) {}
  ResultAllocator(const ResultAllocator&) = delete;
  ResultAllocator& operator=(const ResultAllocator&) = delete;
  ~ResultAllocator() override;

  void* allocate(size_t bytes) override;
  void release(void* block, size_t bytes) noexcept override;

  /// Hands a block over as an ArrayBuffer. On the JavaScript thread.
  napi_value to_array_buffer(void* block);

 private:
  struct Block {
    void* data;
    size_t bytes;
    napi_value runtime_owned;  ///< null for heap memory
  };

  [[nodiscard]] bool can_be_external(size_t bytes) const;
  Block take(void* data) noexcept;

  Environment& environment_;
  Thread thread_;
  std::vector<Block> blocks_;
};

}  // namespace nonzero::binding
