// Every failure is a nonzero::Error with a stable code, or std::bad_alloc.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "nonzero/core/compiler.hpp"

namespace nonzero {

namespace detail {

/// Text or an integer. Messages are joined from these, so the code that does it is compiled once.
class Piece {
 public:
  Piece(const char* text) : text_(text) {}
  Piece(std::string_view text) : text_(text) {}
  Piece(const std::string& text) : text_(text) {}

  template <std::integral N>
  Piece(N number)
      : number_(static_cast<std::uint64_t>(number)),
        kind_(std::is_signed_v<N> ? Kind::integer : Kind::count) {}

  void append_to(std::string& text) const {
    if (kind_ == Kind::text) text += text_;
    if (kind_ == Kind::count) text += std::to_string(number_);
    if (kind_ == Kind::integer) text += std::to_string(static_cast<std::int64_t>(number_));
  }

 private:
  enum class Kind : std::uint8_t { text, count, integer };

  std::string_view text_;
  std::uint64_t number_ = 0;
  Kind kind_ = Kind::text;
};

NONZERO_NOINLINE inline std::string join_pieces(std::initializer_list<Piece> pieces) {
  std::string text;
  for (const Piece& piece : pieces) piece.append_to(text);
  return text;
}

template <class E>
[[noreturn]] NONZERO_COLD void throw_joined(std::initializer_list<Piece> pieces) {
  throw E(join_pieces(pieces));
}

}  // namespace detail

/// The pieces, text or integers, joined into one string.
template <class... Pieces>
std::string message(const Pieces&... pieces) {
  return detail::join_pieces({detail::Piece(pieces)...});
}

class Error : public std::runtime_error {
 public:
  /// `code` must outlive the error: pass a literal.
  Error(const char* code, const std::string& text) : std::runtime_error(text), code_(code) {}

  [[nodiscard]] const char* code() const noexcept { return code_; }

 private:
  const char* code_;
};

struct ArgumentError : Error {
  explicit ArgumentError(const std::string& text) : Error("ARGUMENT", text) {}
};

struct ShapeError : Error {
  explicit ShapeError(const std::string& text) : Error("SHAPE", text) {}
};

/// A position that the caller asked for lies outside the array.
struct IndexError : Error {
  explicit IndexError(const std::string& text) : Error("INDEX", text) {}
};

/// The arrays of an operand do not describe a sparse array.
struct StructureError : Error {
  explicit StructureError(const std::string& text) : Error("STRUCTURE", text) {}
};

struct TooLargeError : Error {
  explicit TooLargeError(const std::string& text) : Error("TOO_LARGE", text) {}
};

/// The result needs 64-bit indices. The same call on widened operands can succeed.
struct IndexOverflowError : Error {
  explicit IndexOverflowError(const std::string& text) : Error("INDEX_OVERFLOW", text) {}
};

struct ParseError : Error {
  ParseError(const std::string& text, std::size_t at_line) : Error("PARSE", text), line(at_line) {}

  std::size_t line;
};

struct NoConvergenceError : Error {
  explicit NoConvergenceError(const std::string& text) : Error("NO_CONVERGENCE", text) {}
};

struct CancelledError : Error {
  CancelledError() : Error("CANCELLED", "The operation was cancelled") {}
};

/// Throws E with the joined pieces. Out of line, so a check costs a hot loop one branch.
template <class E, class... Pieces>
[[noreturn]] NONZERO_COLD void fail(Pieces... pieces) {
  detail::throw_joined<E>({detail::Piece(pieces)...});
}

/// For a second pass that does not find what the first one counted.
[[noreturn]] NONZERO_COLD inline void fail_operand_changed() {
  fail<StructureError>("An operand changed while it was being read. Do not write to its arrays ",
                       "during an operation");
}

}  // namespace nonzero
