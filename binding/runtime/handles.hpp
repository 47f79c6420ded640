// The resources that JavaScript holds handles to.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "runtime/host.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

/// A handle carries a key into this table and no pointer, so a stale or foreign one is only an
/// error. The collector is told the size of each resource. For the JavaScript thread.
class HandleTable {
 public:
  explicit HandleTable(napi_env env) : env_(env) {}
  HandleTable(const HandleTable&) = delete;
  HandleTable& operator=(const HandleTable&) = delete;
  ~HandleTable();

  /// A value that keeps the resource until it is released or collected.
  napi_value adopt(const Handle& resource);

  /// Throws ArgumentError unless `handle` came from adopt() and has not been released.
  [[nodiscard]] Handle find(napi_value handle) const;

  void release(napi_value handle) { erase(key_of(handle)); }

 private:
  using Key = std::uintptr_t;

  struct Entry {
    Entry(napi_env env, napi_value value, Handle held)
        : handle(env, value, Hold::weak), resource(std::move(held)) {}

    Reference handle;
    Handle resource;
  };

  static void on_collected(napi_env env, void* key, void* hint);

  [[nodiscard]] Key key_of(napi_value handle) const;
  void erase(Key key);
  void erase_collected();
  void report(std::int64_t change) const;

  napi_env env_;
  std::unordered_map<Key, Entry> entries_;
  Key last_key_ = 0;
  size_t bytes_since_sweep_ = 0;
};

}  // namespace nonzero::binding
