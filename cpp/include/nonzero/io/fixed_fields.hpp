// Numbers in the fixed-width fields of a Fortran format, as Harwell-Boeing files hold them.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nonzero/io/runs.hpp"

namespace nonzero {

/// A format such as (1P,4E20.12).
struct FieldFormat {
  size_t per_line;
  size_t width;
  std::int64_t decimals;  ///< the digits after the point of a number that is written without one
  std::int64_t scale;     ///< a number written without an exponent is 10^scale times too large
};

struct ParsedFields : Parsed {
  size_t bytes = 0;  ///< of the lines that were read
};

namespace detail {

inline std::string_view without_trailing_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Cuts a line into `count` fields, of which those beyond its end are left out. Some programs,
/// SciPy among them, declare one width and write another: a line of the wrong length is cut at its
/// blanks if that gives the right number of fields.
inline void cut_fields(std::string_view line, size_t count, size_t width,
                       std::vector<std::string_view>& fields) {
  fields.clear();
  if (line.size() != saturating_product(count, width)) {
    for (TextCursor cursor(line, '\n'); cursor.find_field(); cursor.skip(fields.back())) {
      fields.push_back(cursor.field());
      if (fields.size() > count) break;
    }
    const auto fits = [width](std::string_view field) { return field.size() <= width; };
    if (fields.size() == count && std::ranges::all_of(fields, fits)) return;
    fields.clear();
    // SciPy's fields are one narrower, and touch if an exponent has three digits.
    if (line.size() == count * (width - 1)) --width;
  }
  for (size_t at = 0; at < line.size() && fields.size() < count; at += width) {
    fields.push_back(line.substr(at, width));
  }
}

/// Rewrites a field as C would spell it. In Fortran, blanks mean nothing, an exponent may lack its
/// letter, and the format supplies a missing point or exponent. Returns false for a bad exponent.
inline bool respell_field(std::string_view field, const FieldFormat& format, std::string& text) {
  text.clear();
  for (const char c : field) {
    if (!is_blank(c)) text += c;
  }
  const size_t digits = !text.empty() && is_sign(text[0]) ? 1 : 0;
  size_t stop = digits;
  while (stop < text.size() && (is_digit(text[stop]) || text[stop] == '.')) ++stop;
  if (stop == digits) return true;
  std::int64_t exponent = -format.scale;
  if (stop != text.size()) {
    const bool lettered = std::string_view("EeDdQq").find(text[stop]) != std::string_view::npos;
    const char* end = text.data() + text.size();
    WholeNumber written;
    if (scan_whole(text.data() + stop + (lettered ? 1 : 0), end, written) != end) return false;
    hold_whole({std::min<std::uint64_t>(written.magnitude, 1U << 30U), written.negative}, exponent);
  }
  text.resize(stop);
  if (text.find('.') == std::string::npos) exponent -= format.decimals;
  if (exponent != 0) text.append("e").append(std::to_string(exponent));
  return true;
}

}  // namespace detail

/// Reads up to `wanted` numbers from whole lines, the first of which is number `first_line`, and
/// stops after the line that has the last. Stores those that `room` has a place for. Throws
/// ParseError for a field that is missing or no number. O(bytes read).
template <Scalar T>
ParsedFields parse_fields(std::span<const char> text, size_t first_line, const FieldFormat& format,
                          size_t wanted, bool keep_digits, std::span<T> room) {
  if (format.per_line == 0 || format.width == 0)
    fail<ArgumentError>("Expected a format with fields");
  ParsedFields parsed;
  std::vector<std::string_view> fields;
  std::string number;
  const char* end = text.data() + text.size();
  for (const char* at = text.data(); at != end && parsed.entries < wanted;) {
    const size_t line_number = first_line + parsed.lines++;
    const char* stop = std::find_if(at, end, is_line_end);
    const std::string_view line = detail::without_trailing_blanks({at, stop});
    at = after_line(stop, end);
    parsed.bytes = static_cast<size_t>(at - text.data());
    if (line.empty()) continue;
    const size_t count = std::min(format.per_line, wanted - parsed.entries);
    detail::cut_fields(line, count, format.width, fields);
    if (fields.size() < count) {
      throw ParseError(message("expected ", count, " numbers of ", format.width,
                               " characters each, found ", fields.size()),
                       line_number);
    }
    // A number that was cut short would still parse. Its width tells, unless the widths are off.
    if (stop == end && line.size() < count * format.width &&
        line.size() != count * (format.width - 1)) {
      throw ParseError("the file ends in the middle of a number", line_number);
    }
    for (const std::string_view field : fields) {
      T value{};
      bool fits = true;
      if (!detail::respell_field(field, format, number) ||
          scan_value(number.data(), number.data() + number.size(), keep_digits, value, fits) !=
              number.data() + number.size()) {
        throw ParseError(message("expected a number, found ", in_quotes(field)), line_number);
      }
      if (!fits) {
        parsed.unfit_line = line_number;
        return parsed;
      }
      if (parsed.entries < room.size()) room[parsed.entries] = value;
      ++parsed.entries;
    }
  }
  return parsed;
}

/// The same for pointers or indices, which count from 1 in the file and from 0 in `room`. Each must
/// be at most `most` as written. If `previous` is not 0, none may be less than it or the one
/// before.
template <Index I>
ParsedFields parse_positions(std::span<const char> text, size_t first_line,
                             const FieldFormat& format, size_t wanted, size_t most, size_t previous,
                             std::span<I> room) {
  require_fits<I>(most);
  Buffer<std::int64_t> written(std::min(wanted, text.size()));
  const auto parse = [&](size_t count) {
    return parse_fields(text, first_line, format, count, true, written.span());
  };
  const ParsedFields parsed = parse(wanted);
  if (parsed.unfit_line != 0) throw ParseError("expected whole numbers", parsed.unfit_line);
  for (size_t k = 0; k < std::min(parsed.entries, written.size()); ++k) {
    const auto position = static_cast<size_t>(written[k]);
    const size_t least = std::max<size_t>(1, previous);
    if (position < least || position > most) {
      const size_t to_line_end = std::min(wanted, (k / format.per_line + 1) * format.per_line);
      throw ParseError(message("expected ", previous == 0 ? "a row index" : "a column pointer",
                               " from ", least, " to ", most, ", found ", written[k]),
                       first_line - 1 + parse(to_line_end).lines);
    }
    if (previous != 0) previous = position;
    if (k < room.size()) room[k] = static_cast<I>(position - 1);
  }
  return parsed;
}

}  // namespace nonzero
