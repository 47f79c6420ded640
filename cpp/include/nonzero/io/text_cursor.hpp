// Reading fields and numbers from lines of text. Lines end in LF, CRLF or CR.
#pragma once

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "nonzero/core/index.hpp"

namespace nonzero {

NONZERO_INLINE bool is_line_end(char c) { return c == '\n' || c == '\r'; }
NONZERO_INLINE bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }

/// The start of the first line that begins at or after `position`.
inline size_t line_start_from(std::span<const char> text, size_t position) {
  if (position == 0) return 0;
  while (position < text.size() && !is_line_end(text[position - 1])) ++position;
  if (position < text.size() && text[position - 1] == '\r' && text[position] == '\n') ++position;
  return position;
}

/// A whole number, exactly.
struct WholeNumber {
  std::uint64_t magnitude;
  bool negative;
};

/// Walks text whose fields are separated by blanks. A read that fails leaves the cursor in place.
class TextCursor {
 public:
  explicit TextCursor(std::span<const char> text) : at_(text.data()), end_(at_ + text.size()) {}

  [[nodiscard]] bool done() const { return at_ == end_; }

  /// Moves to the next field of this line, and tells whether there is one before any comment.
  NONZERO_INLINE bool find_field(char comment) {
    while (at_ != end_ && is_blank(*at_)) ++at_;
    return at_ != end_ && !is_line_end(*at_) && *at_ != comment;
  }

  NONZERO_INLINE void next_line() {
    while (at_ != end_ && !is_line_end(*at_)) ++at_;
    if (at_ == end_) return;
    at_ += at_[0] == '\r' && at_ + 1 != end_ && at_[1] == '\n' ? 2 : 1;
  }

  /// Digits with an optional sign, if they fit 64 bits.
  NONZERO_INLINE std::optional<WholeNumber> read_whole() {
    const char* p = at_;
    const bool negative = p != end_ && *p == '-';
    if (p != end_ && (*p == '-' || *p == '+')) ++p;
    const char* digits = p;
    std::uint64_t magnitude = 0;
    for (unsigned digit = 0; p != end_ && (digit = static_cast<unsigned>(*p - '0')) < 10; ++p) {
      constexpr std::uint64_t most = ~std::uint64_t{0};
      if (magnitude >= most / 10 && magnitude > (most - digit) / 10) [[unlikely]] {
        return std::nullopt;
      }
      magnitude = magnitude * 10 + digit;
    }
    if (p == digits || !ends_field(p)) return std::nullopt;
    at_ = p;
    return WholeNumber{magnitude, negative};
  }

  /// A decimal number, nan or inf, correctly rounded. Takes a leading + and Fortran's D exponent.
  NONZERO_INLINE std::optional<double> read_real() {
    double value = 0;
    const char* stop = fast_float::from_chars(at_, end_, value).ptr;
    if (stop == at_ || !ends_field(stop)) [[unlikely]] {
      return read_unusual_real();
    }
    at_ = stop;
    return value;
  }

  /// The current field in quotes, shortened and made printable, for a message.
  [[nodiscard]] std::string quoted_field() const {
    constexpr size_t longest = 40;
    const std::string_view whole = field();
    std::string shown(whole.substr(0, longest));
    std::ranges::replace_if(shown, [](char c) { return c < ' ' || c > '~'; }, '?');
    return message("\"", shown, whole.size() > longest ? "...\"" : "\"");
  }

  [[nodiscard]] std::string_view field() const {
    const char* p = at_;
    while (!ends_field(p)) ++p;
    return {at_, static_cast<size_t>(p - at_)};
  }

 private:
  [[nodiscard]] NONZERO_INLINE bool ends_field(const char* p) const {
    return p == end_ || is_line_end(*p) || is_blank(*p);
  }

  NONZERO_NOINLINE std::optional<double> read_unusual_real() {
    std::string text(field());
    const size_t length = text.size();
    if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
    std::ranges::replace_if(text, [](char c) { return c == 'D' || c == 'd'; }, 'e');
    double value = 0;
    const char* end = text.data() + text.size();
    if (text.empty() || fast_float::from_chars(text.data(), end, value).ptr != end) {
      return std::nullopt;
    }
    at_ += length;
    return value;
  }

  const char* at_;
  const char* end_;
};

}  // namespace nonzero
