// Enumerations cross as numbers. lib finds each number by its name, in a table that is generated
// from the one list here, so the order of the enumerators means nothing to it.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <type_traits>

namespace nonzero::binding {

/// The names that JavaScript has for the enumerators that may cross.
class Codes {
 public:
  struct Code {
    constexpr Code() = default;

    template <class Enum>
      requires std::is_enum_v<Enum>
    constexpr Code(const char* its_name, Enum enumerator)
        : name(its_name), value(static_cast<std::size_t>(enumerator)) {}

    const char* name = nullptr;
    std::size_t value = 0;
  };

  /// For the name "RowNorm", TypeScript gets the type RowNormCode and the table ROW_NORM_CODES.
  /// Every value must be below `capacity`.
  consteval Codes(const char* name, std::initializer_list<Code> codes) : name_(name) {
    for (const Code& code : codes) {
      codes_.at(count_++) = code;
      known_.at(code.value) = true;
    }
  }

  [[nodiscard]] const char* name() const { return name_; }
  [[nodiscard]] std::span<const Code> list() const { return {codes_.data(), count_}; }
  [[nodiscard]] bool has(std::size_t value) const { return value < capacity && known_[value]; }

 private:
  static constexpr std::size_t capacity = 32;

  const char* name_;
  std::array<Code, capacity> codes_{};
  std::array<bool, capacity> known_{};
  std::size_t count_ = 0;
};

/// Specialise this, as a Codes, for an enumeration that is an operand or a result.
template <class Enum>
inline constexpr auto codes_of = nullptr;

template <class Enum>
concept CodedEnum = std::is_same_v<decltype(codes_of<Enum>), const Codes>;

}  // namespace nonzero::binding
