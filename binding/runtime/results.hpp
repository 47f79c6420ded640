// Step three of an operation: what it gives back, as the properties of one object.
#pragma once

#include <js_native_api_types.h>

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "nonzero/storage/coo.hpp"
#include "nonzero/storage/csr.hpp"
#include "nonzero/storage/dia.hpp"
#include "runtime/fields.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

class ResultAllocator;

/// The values of an operation's fields. Filled during the computation, on any thread.
class Results {
 public:
  Results(std::span<const ResultField> fields, Allocator& allocator);
  Results(const Results&) = delete;
  Results& operator=(const Results&) = delete;
  ~Results();

  [[nodiscard]] Allocator& allocator() const { return allocator_; }

  // Each takes the position of a field, which must be of its kind.

  void set_number(size_t field, double number);
  void set_text(size_t field, std::string_view text);
  void set_handle(size_t field, const Handle& handle);
  void set_block(size_t field, void* block);

  /// The object, or null if no field was set. Throws std::logic_error if one is missing that is not
  /// optional. On the JavaScript thread.
  friend napi_value wrap(napi_env env, const Results& results, ResultAllocator& allocator);

 private:
  struct Slot;

  std::span<const ResultField> fields_;
  Allocator& allocator_;
  std::vector<Slot> slots_;
};

/// Not constexpr, so the compiler stops where it is reached, and shows this name.
void the_result_declares_no_field_of_this_name_and_kind();

/// The first parameter of an operation that gives something back. Adding a field that the groups do
/// not declare, or a value of another kind, does not compile.
template <class... Groups>
class Result {
 public:
  static constexpr const auto& fields = JoinedFields<false, Groups...>::fields;

  template <FieldKind Kind>
  struct Name {
    consteval Name(const char* name) {
      for (const ResultField& field : fields) {
        if (field.kind == Kind && std::string_view(field.name) == name) return;
        ++position;
      }
      the_result_declares_no_field_of_this_name_and_kind();
    }

    size_t position = 0;
  };

  using NumberName = Name<FieldKind::number>;
  using StringName = Name<FieldKind::text>;
  using BufferName = Name<FieldKind::buffer>;

  explicit Result(Results& results) : results_(results) {}

  /// Where every Buffer given to add() must come from.
  [[nodiscard]] Allocator& allocator() const { return results_.allocator(); }

  void add(NumberName name, double number) { results_.set_number(name.position, number); }
  void add(NumberName name, size_t count) { add(name, static_cast<double>(count)); }
  void add(StringName name, std::string_view text) { results_.set_text(name.position, text); }

  void add(Name<FieldKind::handle> name, const Handle& handle) {
    results_.set_handle(name.position, handle);
  }

  template <CodedEnum Enum>
  void add(Name<FieldKind::code> name, Enum choice) {
    results_.set_number(name.position, static_cast<double>(choice));
  }

  template <Value T>
  void add(BufferName name, Buffer<T>&& buffer) {
    results_.set_block(name.position, buffer.detach());
  }

  template <Index I, Value T>
  NONZERO_NOINLINE void add(Csr<I, T>&& a) {
    add("indptr", std::move(a.indptr));
    add("indices", std::move(a.indices));
    add("data", std::move(a.data));
  }

  template <Index I, Value T>
  void add(Coo<I, T>&& a) {
    add("row", std::move(a.row));
    add("col", std::move(a.col));
    add("data", std::move(a.data));
  }

  template <Value T>
  void add(Dia<T>&& a) {
    add("width", a.width);
    add("offsets", std::move(a.offsets));
    add("data", std::move(a.data));
  }

 private:
  Results& results_;
};

using DataResult = Result<Buffers<"data">>;
using CsrResult = Result<CsrFields>;
using CooResult = Result<CooFields>;
using DiaResult = Result<DiaFields>;

}  // namespace nonzero::binding
