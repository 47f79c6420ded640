// Settings, facts about the process, and plain memory.
#include "nonzero/core/simd.hpp"
#include "runtime/allocator.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

using ProcessResult =
    Result<Strings<"simd">,
           Numbers<"threads", "maxThreads", "memoryLimit", "externalBytes", "externalBuffers">>;

void process_info(ProcessResult& out) {
  const ExternalMemory external = external_memory();
  out.add("simd", simd_name());
  out.add("threads", num_threads());
  out.add("maxThreads", ThreadPool::max_threads);
  out.add("memoryLimit", memory_limit());
  out.add("externalBytes", external.bytes);
  out.add("externalBuffers", external.buffers);
}

void set_threads(size_t count) { set_num_threads(count); }

void require_room(size_t bytes) { Ledger::require_room(bytes); }

void allocate(DataResult& out, size_t count, size_t item_bytes) {
  require_memory(count, item_bytes);
  out.add("data", Buffer<std::byte>(count * item_bytes, out.allocator()));
}

const Exports process_exports{
    operation<process_info>("processInfo"),
    operation<set_threads>("setThreads"),
    operation<require_room>("requireRoom"),
    operation<allocate>("allocate"),
};

}  // namespace
}  // namespace nonzero::binding
