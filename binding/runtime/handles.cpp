#include "runtime/handles.hpp"

#include <vector>

#include "runtime/environment.hpp"

namespace nonzero::binding {

namespace {

constexpr size_t bytes_between_sweeps = size_t{16} << 20U;

std::int64_t size_of(const Handle& resource) {
  return static_cast<std::int64_t>(resource->bytes());
}

}  // namespace

HandleTable::~HandleTable() {
  for (const auto& [key, entry] : entries_) report(-size_of(entry.resource));
}

napi_value HandleTable::adopt(const Handle& resource) {
  bytes_since_sweep_ += resource->bytes();
  if (bytes_since_sweep_ >= bytes_between_sweeps) erase_collected();
  const Key key = ++last_key_;
  napi_value handle = nullptr;
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  check(napi_create_external(env_, reinterpret_cast<void*>(key), on_collected, nullptr, &handle));
  const napi_type_tag own = tag();
  check(napi_type_tag_object(env_, handle, &own));
  entries_.try_emplace(key, env_, handle, resource);
  report(size_of(resource));
  return handle;
}

Handle HandleTable::find(napi_value handle) const {
  const Key key = key_of(handle);
  if (key == no_key) fail<ArgumentError>("Expected a handle that this addon made");
  const auto found = entries_.find(key);
  if (found == entries_.end()) {
    fail<ArgumentError>("Expected a native object, such as a factorisation, received one that has ",
                        "been disposed");
  }
  return found->second.resource;
}

void HandleTable::on_collected(napi_env env, void* key, void* /*hint*/) {
  void* environment = nullptr;
  // At teardown the table goes first.
  if (napi_get_instance_data(env, &environment) != napi_ok || environment == nullptr) return;
  static_cast<Environment*>(environment)->handles().erase(reinterpret_cast<Key>(key));
}

/// A constant would be the same in every addon on this runtime, but no two live tables in a process
/// have one address. The other half is random, and sets these tags apart from all others.
napi_type_tag HandleTable::tag() const {
  return {reinterpret_cast<std::uintptr_t>(this), 0x9d1c6b7e53a8f204};
}

HandleTable::Key HandleTable::key_of(napi_value handle) const {
  void* key = nullptr;
  if (napi_get_value_external(env_, handle, &key) != napi_ok) return no_key;
  const napi_type_tag own = tag();
  bool is_own = false;
  check(napi_check_object_type_tag(env_, handle, &own, &is_own));
  return is_own ? reinterpret_cast<Key>(key) : no_key;
}

void HandleTable::erase(Key key) {
  if (const auto node = entries_.extract(key)) report(-size_of(node.mapped().resource));
}

/// Finalizers wait for the event loop to turn, which a synchronous loop never lets it do.
void HandleTable::erase_collected() {
  bytes_since_sweep_ = 0;
  const ValueScope scope(env_);
  std::vector<Key> collected;
  for (const auto& [key, entry] : entries_) {
    if (entry.handle.get() == nullptr) collected.push_back(key);
  }
  for (const Key key : collected) erase(key);
}

void HandleTable::report(std::int64_t change) const {
  std::int64_t total = 0;
  napi_adjust_external_memory(env_, change, &total);
}

}  // namespace nonzero::binding
