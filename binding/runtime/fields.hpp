// How an operation declares the fields of its result: Result<Buffers<"labels">, Numbers<"count">>.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "runtime/codes.hpp"

namespace nonzero::binding {

enum class FieldKind : std::uint8_t { number, text, handle, buffer, code };

struct ResultField {
  const char* name = nullptr;
  FieldKind kind{};
  bool optional = false;
  const Codes* codes = nullptr;  ///< for FieldKind::code
};

/// A string literal as a template argument.
template <std::size_t Length>
struct Label {
  constexpr Label(const char (&literal)[Length]) {
    for (std::size_t k = 0; k < Length; ++k) text[k] = literal[k];
  }

  char text[Length]{};
};

template <FieldKind Kind, Label... Names>
struct FieldsOfKind {
  static constexpr std::array<ResultField, sizeof...(Names)> fields{
      ResultField{Names.text, Kind}...};
};

template <Label... Names>
using Numbers = FieldsOfKind<FieldKind::number, Names...>;

template <Label... Names>
using Strings = FieldsOfKind<FieldKind::text, Names...>;

template <Label... Names>
using Handles = FieldsOfKind<FieldKind::handle, Names...>;

/// Each arrives as a bare ArrayBuffer. lib puts the typed array over it, which then belongs to the
/// caller's realm.
template <Label... Names>
using Buffers = FieldsOfKind<FieldKind::buffer, Names...>;

template <Label Name, CodedEnum Enum>
struct Coded {
  static constexpr std::array<ResultField, 1> fields{
      ResultField{Name.text, FieldKind::code, false, &codes_of<Enum>}};
};

template <bool AreOptional, class... Groups>
struct JoinedFields {
  static constexpr auto fields = [] {
    std::array<ResultField, (Groups::fields.size() + ... + 0)> all{};
    std::size_t count = 0;
    [[maybe_unused]] const auto append = [&](const auto& group) {
      for (ResultField field : group) {
        field.optional = field.optional || AreOptional;
        all[count++] = field;
      }
    };
    (append(Groups::fields), ...);
    return all;
  }();
};

/// Fields that the operation may leave out.
template <class... Groups>
using Optional = JoinedFields<true, Groups...>;

using CsrFields = Buffers<"indptr", "indices", "data">;
using CooFields = Buffers<"row", "col", "data">;
using DiaFields = JoinedFields<false, Numbers<"width">, Buffers<"offsets", "data">>;

}  // namespace nonzero::binding
