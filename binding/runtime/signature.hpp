// The TypeScript types of the arguments that Arguments reads for each C++ type.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/callback.hpp"
#include "runtime/operands.hpp"

namespace nonzero::binding {

class Declarations;

/// The elements of one tuple type. The named types that they use go into the Declarations.
class Signature {
 public:
  explicit Signature(Declarations& declarations) : declarations_(declarations) {}

  /// Appends the arguments of a T. `label` may be null.
  template <class T>
  void append(const char* label) {
    add(label, static_cast<const T*>(nullptr));
  }

  /// As "[number, ...CsrArgs]".
  [[nodiscard]] std::string tuple() const;

  // These two are for list_fields().

  Signature& record(const char* name) {
    record_name_ = name;
    return *this;
  }

  /// A field called "kind" makes the record a union. It has a member for each code, with the fields
  /// that list_fields() goes on to give for that code.
  template <class T>
  Signature& field(const char* label, [[maybe_unused]] T& value) {
    if constexpr (CodedEnum<T>) {
      value = static_cast<T>(add_code(label, codes_of<T>));
    } else {
      append<T>(label);
    }
    return *this;
  }

 private:
  // The pointers only choose the overload.
  void add(const char* label, const bool*) { add_one(label, "boolean"); }
  void add(const char* label, const double*) { add_one(label, "number"); }
  void add(const char* label, const std::int64_t*) { add_one(label, "number"); }
  void add(const char* label, const size_t*) { add_one(label, "number"); }
  void add(const char* label, const std::string*) { add_one(label, "string"); }
  void add(const char* label, const Array*) { add_one(label, "TypedArray"); }
  void add(const char* label, const Indices*) { add_one(label, "IndexArray"); }
  void add(const char* label, const AnyScalar*) { add_one(label, "ScalarArg"); }
  void add(const char* label, const Handle*) { add_one(label, "Handle"); }
  void add(const char* label, const Callback*) { add_one(label, "NativeCallback | undefined"); }

  template <CodedEnum Enum>
  void add(const char* label, const Enum*) {
    add_code(label, codes_of<Enum>);
  }

  template <class T>
  void add(const char* label, const std::span<T>*) {
    add_one(label, typed_array_of(std::remove_const_t<T>{}));
  }

  template <class T>
  void add(const char* /*label*/, const std::vector<T>*) {
    add_list();
  }

  template <class T>
    requires requires(Signature& signature, T& operand) { list_fields(signature, operand); }
  void add(const char* /*label*/, const T*) {
    add_record([](Signature& signature) {
      T operand{};
      list_fields(signature, operand);
    });
  }

  static const char* typed_array_of(char) { return "Uint8Array"; }
  static const char* typed_array_of(std::int32_t) { return "Int32Array"; }
  static const char* typed_array_of(std::int64_t) { return "BigInt64Array"; }
  static const char* typed_array_of(float) { return "Float32Array"; }
  static const char* typed_array_of(double) { return "Float64Array"; }

  void add_one(const char* label, const char* type);
  size_t add_code(const char* label, const Codes& codes);
  void add_list();
  void add_record(void (*list)(Signature&));

  Declarations& declarations_;
  std::vector<std::string> elements_;
  const char* record_name_ = nullptr;
  size_t member_ = 0;   // which member of a union this is
  size_t members_ = 1;  // and how many it has
};

}  // namespace nonzero::binding
