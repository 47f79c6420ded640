// Every failure is a nonzero::Error with a stable code, or std::bad_alloc.
#pragma once

#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>

#include "nonzero/core/compiler.hpp"

namespace nonzero {

namespace detail {

inline void append_piece(std::string& text, std::string_view piece) { text += piece; }

template <std::integral N>
void append_piece(std::string& text, N number) {
  text += std::to_string(number);
}

}  // namespace detail

/// The pieces, text or integers, joined into one string.
template <class... Pieces>
std::string message(const Pieces&... pieces) {
  std::string text;
  (detail::append_piece(text, pieces), ...);
  return text;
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
  throw E(message(pieces...));
}

/// For a second pass that does not find what the first one counted.
[[noreturn]] inline void fail_operand_changed() {
  fail<StructureError>("An operand changed while it was being read. Do not write to its arrays ",
                       "during an operation");
}

}  // namespace nonzero
