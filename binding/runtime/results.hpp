// Step three of an operation: what it gives back, as the properties of one object.
#pragma once

#include <js_native_api_types.h>

#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "nonzero/storage/coo.hpp"
#include "nonzero/storage/csr.hpp"
#include "nonzero/storage/dia.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

class ResultAllocator;

/// Filled during the computation, on any thread. A Buffer arrives as a bare ArrayBuffer: lib puts
/// the typed array over it, which then belongs to the caller's realm.
class Results {
 public:
  explicit Results(Allocator& allocator) : allocator_(allocator) {}

  /// Where every Buffer given to add() must come from.
  [[nodiscard]] Allocator& allocator() const { return allocator_; }

  void add(const char* name, double number) { fields_.emplace_back(name, number); }
  void add(const char* name, size_t count) { add(name, static_cast<double>(count)); }
  void add(const char* name, Order order) { add(name, static_cast<size_t>(order)); }
  void add(const char* name, std::string text) { fields_.emplace_back(name, std::move(text)); }
  void add(const char* name, Handle handle) { fields_.emplace_back(name, std::move(handle)); }

  template <Value T>
  void add(const char* name, Buffer<T> buffer) {
    add_block(name, buffer.detach());
  }

  template <Index I, Value T>
  void add(Csr<I, T> a) {
    add("indptr", std::move(a.indptr));
    add("indices", std::move(a.indices));
    add("data", std::move(a.data));
  }

  template <Index I, Value T>
  void add(Coo<I, T> a) {
    add("row", std::move(a.row));
    add("col", std::move(a.col));
    add("data", std::move(a.data));
  }

  template <Value T>
  void add(Dia<T> a) {
    add("width", a.width);
    add("offsets", std::move(a.offsets));
    add("data", std::move(a.data));
  }

  /// The object, or null if nothing was added. On the JavaScript thread.
  friend napi_value wrap(napi_env env, const Results& results, ResultAllocator& allocator);

 private:
  void add_block(const char* name, void* block);

  Allocator& allocator_;
  std::vector<std::pair<const char*, std::variant<double, std::string, Handle, void*>>> fields_;
};

}  // namespace nonzero::binding
