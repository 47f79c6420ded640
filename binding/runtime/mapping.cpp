#include "runtime/mapping.hpp"

#include <array>
#include <cstdint>

#ifndef _WIN32
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

#include "runtime/arguments.hpp"
#include "runtime/environment.hpp"
#include "runtime/errors.hpp"

namespace nonzero::binding {

namespace {

#ifdef _WIN32

napi_value map_range(napi_env, int, size_t, size_t) { return nullptr; }

#else

size_t page_size() { return static_cast<size_t>(sysconf(_SC_PAGESIZE)); }

void unmap(napi_env /*env*/, void* data, void* length) {
  const size_t lead = reinterpret_cast<std::uintptr_t>(data) % page_size();
  munmap(static_cast<char*>(data) - lead, reinterpret_cast<std::uintptr_t>(length));
}

/// An external ArrayBuffer is made out of a Buffer, which before Node 22 is shorter than 4 GiB.
bool host_adopts(napi_env env, size_t bytes) {
  const napi_node_version* version = nullptr;
  check(napi_get_node_version(env, &version));
  return Environment::of(env).allows_external() && (version->major >= 22 || bytes >> 32U == 0);
}

napi_value map_range(napi_env env, int descriptor, size_t offset, size_t bytes) {
  // Touching a page beyond the end of the file would end the process.
  struct stat file{};
  if (bytes == 0 || !host_adopts(env, bytes) || fstat(descriptor, &file) != 0 ||
      !S_ISREG(file.st_mode) || offset + bytes > static_cast<size_t>(file.st_size) ||
      !Environment::of(env).spend_on_external(0)) {
    return nullptr;
  }
  const size_t lead = offset % page_size();
  // Without MAP_NORESERVE, Linux refuses a private mapping that is larger than memory.
  void* start = mmap(nullptr, lead + bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_NORESERVE,
                     descriptor, static_cast<off_t>(offset - lead));
  if (start == MAP_FAILED) return nullptr;
  void* length = reinterpret_cast<void*>(lead + bytes);  // NOLINT(performance-no-int-to-ptr)
  napi_value buffer = nullptr;
  check(napi_create_external_arraybuffer(env, static_cast<char*>(start) + lead, bytes, unmap,
                                         length, &buffer));
  return buffer;
}

#endif

}  // namespace

napi_value map_file(napi_env env, napi_callback_info info) {
  return guarded(env, [&] {
    std::array<napi_value, 3> values{};
    size_t count = values.size();
    check(napi_get_cb_info(env, info, &count, values.data(), nullptr, nullptr));
    Arguments arguments(env, values);
    const auto descriptor = static_cast<int>(arguments.next<size_t>());
    const auto offset = arguments.next<size_t>();
    return map_range(env, descriptor, offset, arguments.next<size_t>());
  });
}

}  // namespace nonzero::binding
