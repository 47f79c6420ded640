// Reading fields and numbers from lines of text. Lines end in LF, CRLF or CR.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>

#include "nonzero/core/index.hpp"
#include "nonzero/io/numbers.hpp"

namespace nonzero {

constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }
constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

/// The start of the line after the one that `at` is in, or `end`.
NONZERO_INLINE const char* after_line(const char* at, const char* end) {
  while (at != end && !is_line_end(*at)) ++at;
  if (at == end) return at;
  return at + (at[0] == '\r' && at + 1 != end && at[1] == '\n' ? 2 : 1);
}

/// Text in quotes and shortened, for a message. Bytes that are not printable ASCII are shown as
/// \xNN, since the cause of a failure is often an invisible character.
inline std::string in_quotes(std::string_view text) {
  constexpr size_t longest = 40;
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string shown;
  for (const unsigned char c : text.substr(0, longest)) {
    if (c >= ' ' && c <= '~') {
      shown += static_cast<char>(c);
    } else {
      shown += {'\\', 'x', digits[c / 16], digits[c % 16]};
    }
  }
  return message("\"", shown, text.size() > longest ? "...\"" : "\"");
}

/// Walks text whose fields are separated by blanks. A read that fails leaves the cursor in place.
class TextCursor {
 public:
  /// `comment` starts a comment that runs to the end of its line.
  TextCursor(std::span<const char> text, char comment)
      : at_(text.data()), end_(at_ + text.size()), comment_(comment) {}

  [[nodiscard]] bool done() const { return at_ == end_; }

  /// Moves to the next field of this line, and tells whether there is one before any comment.
  NONZERO_INLINE bool find_field() {
    while (at_ != end_ && is_blank(*at_)) ++at_;
    return at_ != end_ && !is_line_end(*at_) && *at_ != comment_;
  }

  NONZERO_INLINE void next_line() { at_ = after_line(at_, end_); }

  /// Moves past `text` if it comes next.
  NONZERO_INLINE bool skip(std::string_view text) {
    if (!std::string_view(at_, end_).starts_with(text)) return false;
    at_ += text.size();
    return true;
  }

  // Each reads a number that ends its field or is followed by `separator`, and stops after it.

  NONZERO_INLINE bool read_whole(WholeNumber& whole, char separator = ' ') {
    return move_to(scan_whole(at_, end_, whole), separator);
  }

  NONZERO_INLINE bool read_real(double& value, char separator = ' ') {
    return move_to(scan_real(at_, end_, value), separator);
  }

  /// See scan_value().
  template <Scalar T>
  NONZERO_INLINE bool read_value(bool keep_digits, T& value, bool& fits) {
    return move_to(scan_value(at_, end_, keep_digits, value, fits), ' ');
  }

  /// The rest of the current field.
  [[nodiscard]] std::string_view field() const {
    const char* p = at_;
    while (!ends_field(p)) ++p;
    return {at_, p};
  }

  /// The cause of a failure here.
  [[nodiscard]] NONZERO_COLD std::string expected(std::string_view what) const {
    return message("expected ", what, ", found ",
                   field().empty() ? "the end of the line" : in_quotes(field()));
  }

 private:
  [[nodiscard]] NONZERO_INLINE bool ends_field(const char* p) const {
    return p == end_ || is_line_end(*p) || is_blank(*p) || *p == comment_;
  }

  NONZERO_INLINE bool move_to(const char* stop, char separator) {
    if (stop == nullptr || !((stop != end_ && *stop == separator) || ends_field(stop))) {
      return false;
    }
    at_ = stop;
    return true;
  }

  const char* at_;
  const char* end_;
  char comment_;
};

}  // namespace nonzero
