// Lets a test make one allocation fail. Only the sanitized addon has this: its linker sends each
// call of an allocation function to the __wrap_ function of that name.
#include <atomic>
#include <cstdint>
#include <new>

#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

/// The allocations up to and including the one that fails.
std::atomic<std::int64_t> countdown = 0;

bool fails() { return --countdown == 0; }

/// `failed` tells whether the allocation that the call before this one chose was reached.
void fail_allocation(Result<Numbers<"failed">>& out, std::int64_t number) {
  const bool failed = countdown.exchange(0) <= 0;
  out.add("failed", failed ? 1.0 : 0.0);
  countdown = number;
}

const Exports failing_allocator_exports{operation<fail_allocation>("failAllocation")};

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)
extern "C" {

void* __real_malloc(size_t);
void* __real_realloc(void*, size_t);
void* __real__Znwm(size_t);
void* __real__ZnwmSt11align_val_t(size_t, std::align_val_t);

void* __wrap_malloc(size_t bytes) { return fails() ? nullptr : __real_malloc(bytes); }

void* __wrap_realloc(void* block, size_t bytes) {
  return fails() ? nullptr : __real_realloc(block, bytes);
}

/// operator new
void* __wrap__Znwm(size_t bytes) {
  if (fails()) throw std::bad_alloc();
  return __real__Znwm(bytes);
}

/// operator new[]
void* __real__Znam(size_t);
void* __wrap__Znam(size_t bytes) {
  if (fails()) throw std::bad_alloc();
  return __real__Znam(bytes);
}

/// operator new, aligned
void* __wrap__ZnwmSt11align_val_t(size_t bytes, std::align_val_t alignment) {
  if (fails()) throw std::bad_alloc();
  return __real__ZnwmSt11align_val_t(bytes, alignment);
}
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-identifier-naming)

}  // namespace nonzero::binding
