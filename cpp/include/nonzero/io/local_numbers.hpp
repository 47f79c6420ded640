// Numbers as spreadsheets write them: with a decimal point or comma, and perhaps in groups of
// three.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "nonzero/io/numbers.hpp"

namespace nonzero {

/// What a number shows about its file's decimal mark. In 1.234 and 1,234 the mark may as well
/// separate thousands.
enum class MarkHint : std::uint8_t { point, comma, unsure_point, unsure_comma, none };

inline MarkHint mark_hint(std::string_view number) {
  if (!number.empty() && is_sign(number[0])) number.remove_prefix(1);
  const auto is_mark = [](char c) { return c == '.' || c == ','; };
  const auto first = static_cast<size_t>(std::ranges::find_if(number, is_mark) - number.begin());
  if (first == number.size()) return MarkHint::none;
  const bool point = number[first] == '.';
  const std::string_view rest = number.substr(first + 1);
  // Of several marks, the first separates thousands.
  if (std::ranges::any_of(rest, is_mark)) return point ? MarkHint::comma : MarkHint::point;
  if (first >= 1 && first <= 3 && number[0] != '0' && rest.size() == 3 &&
      std::ranges::all_of(rest, is_digit)) {
    return point ? MarkHint::unsure_point : MarkHint::unsure_comma;
  }
  return point ? MarkHint::point : MarkHint::comma;
}

/// Rewrites a number whose decimal mark is `mark` as C would spell it. The other mark, an
/// apostrophe or a space may separate thousands. Returns false if one of those is out of place.
inline bool respell_number(std::string_view number, char mark, std::string& text) {
  const auto skip = [&number](std::string_view prefix) {
    const bool found = number.starts_with(prefix);
    if (found) number.remove_prefix(prefix.size());
    return found;
  };
  const auto copy_digits = [&] {
    const auto count =
        static_cast<size_t>(std::ranges::find_if_not(number, is_digit) - number.begin());
    text.append(number.substr(0, count));
    number.remove_prefix(count);
    return count;
  };
  const std::string_view other = mark == '.' ? "," : ".";
  // In UTF-8: the minus sign, the no-break space and its narrow form.
  constexpr std::string_view minus = "\xE2\x88\x92";
  constexpr std::string_view no_break = "\xC2\xA0";
  constexpr std::string_view narrow = "\xE2\x80\xAF";

  text.clear();
  if (skip("-") || skip(minus)) {
    text += '-';
  } else if (skip("+")) {
    text += '+';
  }
  const bool from_zero = number.starts_with('0');
  const size_t leading = copy_digits();
  while (skip(other) || skip("'") || skip(" ") || skip(no_break) || skip(narrow)) {
    if (from_zero || leading == 0 || leading > 3 || copy_digits() != 3) return false;
  }
  if (skip({&mark, 1})) text += '.';
  text += number;
  return true;
}

}  // namespace nonzero
