#include "runtime/allocator.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>

namespace nonzero::binding {

namespace {

/// Node 20 makes an external ArrayBuffer out of a Buffer, and frees a longer one twice.
constexpr size_t largest_external = (size_t{1} << 32U) - 1;

std::atomic<size_t> live_bytes = 0;
std::atomic<size_t> live_buffers = 0;

void free_external(napi_env /*env*/, void* data, void* size) {
  const auto bytes = reinterpret_cast<std::uintptr_t>(size);
  heap().release(data, bytes);
  live_bytes -= bytes;
  --live_buffers;
}

void* data_of(napi_env env, napi_value array_buffer) {
  void* data = nullptr;
  check(napi_get_arraybuffer_info(env, array_buffer, &data, nullptr));
  return data;
}

}  // namespace

ExternalMemory external_memory() { return {live_bytes, live_buffers}; }

ResultAllocator::~ResultAllocator() {
  while (!blocks_.empty()) release(blocks_.back().data, 0);
}

bool ResultAllocator::can_be_external(size_t bytes) const {
  return environment_.allows_external() && bytes <= largest_external;
}

void* ResultAllocator::allocate(size_t bytes) {
  if (bytes == 0) return nullptr;
  blocks_.reserve(blocks_.size() + 1);
  if (thread_ == Thread::javascript) {
    if (bytes < smallest_external || !can_be_external(bytes) ||
        !environment_.spend_on_external(bytes)) {
      napi_value buffer = environment_.new_array_buffer(bytes);
      void* data = data_of(environment_.env(), buffer);
      // Only now, because the runtime collects garbage before a large allocation.
      Ledger::require_room(bytes);
      Ledger::enter(bytes);
      advise_huge_pages(data, bytes);
      return blocks_.emplace_back(Block{data, bytes, buffer}).data;
    }
  }
  return blocks_.emplace_back(Block{heap().allocate(bytes), bytes, nullptr}).data;
}

ResultAllocator::Block ResultAllocator::take(void* data) noexcept {
  const auto found = std::ranges::find(blocks_, data, &Block::data);
  if (found == blocks_.end()) return {};
  const Block block = *found;
  blocks_.erase(found);
  if (block.runtime_owned != nullptr) Ledger::strike(block.bytes);
  return block;
}

void ResultAllocator::release(void* block, size_t /*bytes*/) noexcept {
  const Block taken = take(block);
  if (taken.data != nullptr && taken.runtime_owned == nullptr) heap().release(block, taken.bytes);
}

napi_value ResultAllocator::to_array_buffer(void* block) {
  napi_env env = environment_.env();
  const auto found = std::ranges::find(blocks_, block, &Block::data);
  if (found == blocks_.end()) return environment_.new_array_buffer(0);
  if (found->runtime_owned != nullptr) return take(block).runtime_owned;

  const size_t bytes = found->bytes;
  napi_value buffer = nullptr;
  if (!can_be_external(bytes)) {
    // The one copy: a background thread's result that this host will not adopt.
    buffer = environment_.new_array_buffer(bytes);
    std::memcpy(data_of(env, buffer), block, bytes);
    return buffer;
  }
  take(block);
  live_bytes += bytes;
  ++live_buffers;
  void* size = reinterpret_cast<void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
  check(napi_create_external_arraybuffer(env, block, bytes, free_external, size, &buffer));
  return buffer;
}

}  // namespace nonzero::binding
