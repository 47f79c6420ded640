// The resources that JavaScript holds handles to.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "runtime/host.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

/// A handle carries a key into this table and no pointer, so a stale one is only an error. Every
/// table counts its keys from 1, so a handle also carries its table's tag, and no other table takes
/// it. The collector is told the size of each resource. For the JavaScript thread.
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

  /// Does nothing unless find() would succeed.
  void release(napi_value handle) { erase(key_of(handle)); }

 private:
  using Key = std::uintptr_t;
  static constexpr Key no_key = 0;

  struct Entry {
    Entry(napi_env env, napi_value value, Handle held)
        : handle(env, value, Hold::weak), resource(std::move(held)) {}

    Reference handle;
    Handle resource;
  };

  static void on_collected(napi_env env, void* key, void* hint);

  [[nodiscard]] napi_type_tag tag() const;
  /// no_key for a value that this table did not make.
  [[nodiscard]] Key key_of(napi_value handle) const;
  void erase(Key key);
  void erase_collected();
  void report(std::int64_t change) const;

  napi_env env_;
  std::unordered_map<Key, Entry> entries_;
  Key last_key_ = no_key;
  size_t bytes_since_sweep_ = 0;
};

}  // namespace nonzero::binding
