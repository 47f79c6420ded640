// The entry lines of a Matrix Market file, parsed in parallel, one block of text at a time.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "nonzero/core/parallel.hpp"
#include "nonzero/dense/cast.hpp"
#include "nonzero/io/text_cursor.hpp"

namespace nonzero {

/// What the header says about each line.
struct LineLayout {
  Shape shape;
  size_t index_fields;  ///< 2 for a coordinate matrix, 1 for a coordinate vector, 0 for an array
  size_t value_fields;  ///< 2 for complex, 0 for pattern (the value is then 1), otherwise 1
  bool keep_digits;     ///< a whole number that a double would round counts as unfit
};

/// Where entries go. `row` and `col` are as long as `data`, or unused if there are no index fields.
template <Index I, Scalar T>
struct EntryRoom {
  std::span<I> row;
  std::span<I> col;
  std::span<T> data;
};

/// Line numbers count from 1, so 0 means none.
struct ParsedLines {
  size_t entries = 0;
  size_t lines = 0;
  size_t unfit_line =
      0;  ///< the first value that T cannot hold; nothing was stored if there is one
  size_t surplus_line = 0;  ///< the first line of a pattern file that carries a value
};

namespace detail {

/// Parses a run of whole lines into memory of its own, since nobody knows yet where they belong.
template <Index I, Scalar T>
class LineParser {
 public:
  ParsedLines parsed;  // its line numbers are relative to the run
  std::string problem;

  /// Stops at the first problem, unfit value, or entry beyond `most`.
  void parse(std::span<const char> text, const LineLayout& layout, size_t most) {
    const size_t capacity = std::min(most, text.size() / 2 + 1);
    const size_t likely = std::min(capacity, text.size() / 8 + 1);
    entries_.reserve(likely);
    for (TextCursor cursor(text); !cursor.done(); cursor.next_line()) {
      ++parsed.lines;
      if (!cursor.find_field('%')) continue;
      if (entries_.size() == capacity) {
        problem = "there are more entries than the size line declares";
        return;
      }
      if (!parse_line(cursor, layout)) return;
    }
    parsed.entries = entries_.size();
  }

  void store(const EntryRoom<I, T>& room, size_t first, bool with_indices) const {
    for (size_t k = 0; k < entries_.size(); ++k) {
      room.data[first + k] = entries_[k].value;
      if (!with_indices) continue;
      room.row[first + k] = entries_[k].row;
      room.col[first + k] = entries_[k].col;
    }
  }

 private:
  struct Entry {
    I row = 0;
    I col = 0;
    T value = one<T>();
  };

  NONZERO_INLINE bool parse_line(TextCursor& cursor, const LineLayout& layout) {
    Entry entry;
    if (layout.index_fields > 0 && !read_index(cursor, "row", layout.shape.rows, entry.row)) {
      return false;
    }
    if (layout.index_fields > 1 && !read_index(cursor, "column", layout.shape.cols, entry.col)) {
      return false;
    }
    if (layout.value_fields > 0 && !read_value(cursor, layout, entry.value)) return false;
    if (cursor.find_field('%')) [[unlikely]] {
      if (layout.value_fields > 0) return reject(cursor, "the end of the line");
      if (parsed.surplus_line == 0) parsed.surplus_line = parsed.lines;
    }
    entries_.push_back(entry);
    return true;
  }

  NONZERO_INLINE bool read_index(TextCursor& cursor, const char* axis, size_t length, I& index) {
    cursor.find_field('%');
    const TextCursor before = cursor;
    const auto number = cursor.read_whole();
    if (!number || number->negative || number->magnitude - 1 >= length) [[unlikely]] {
      return reject(before, message("a ", axis, " index from 1 to ", length));
    }
    index = static_cast<I>(number->magnitude - 1);
    return true;
  }

  NONZERO_INLINE bool read_real(TextCursor& cursor, double& value) {
    cursor.find_field('%');
    const auto number = cursor.read_real();
    if (!number) [[unlikely]] {
      return reject(cursor, "a number");
    }
    value = *number;
    return true;
  }

  NONZERO_INLINE bool read_value(TextCursor& cursor, const LineLayout& layout, T& value) {
    double real = 0;
    if constexpr (Complex<T>) {
      double imaginary = 0;
      if (!read_real(cursor, real)) return false;
      if (layout.value_fields == 2 && !read_real(cursor, imaginary)) return false;
      value = {real, imaginary};
      return true;
    } else {
      const bool exact = Integer<T> || layout.keep_digits;
      if (exact) {
        cursor.find_field('%');
        if (const auto whole = cursor.read_whole()) return keep_if(hold(*whole, value));
      }
      const TextCursor before = cursor;
      if (!read_real(cursor, real)) return false;
      value = cast_value<T>(real);
      if (!exact) return true;
      const bool too_many_digits =
          before.field().find_first_not_of("+-0123456789") == std::string::npos;
      return keep_if(!too_many_digits && can_hold<T>(real));
    }
  }

  static bool hold(WholeNumber whole, T& value) {
    const T size = static_cast<T>(whole.magnitude);
    value = whole.negative ? negate(size) : size;
    if constexpr (Integer<T>) {
      return whole.magnitude == 0 || (value < T{1}) == whole.negative;
    } else {
      return cast_value<std::uint64_t>(size) == whole.magnitude;
    }
  }

  bool keep_if(bool fits) {
    if (!fits) parsed.unfit_line = parsed.lines;
    return fits;
  }

  NONZERO_COLD bool reject(TextCursor cursor, const std::string& expected) {
    problem = message("expected ", expected, ", found ",
                      cursor.field().empty() ? "the end of the line" : cursor.quoted_field());
    return false;
  }

  std::vector<Entry> entries_;
};

}  // namespace detail

/// Parses whole lines, the first of which is number `first_line`, into the front of `room`, with
/// zero-based indices. Blank lines and comments are skipped. Throws ParseError for the first bad
/// line, or the first entry that `room` has no place for. Scratch memory follows the length of
/// `text`.
template <Index I, Scalar T>
ParsedLines parse_entries(std::span<const char> text, size_t first_line, const LineLayout& layout,
                          const EntryRoom<I, T>& room) {
  require_fits<I>(std::max(layout.shape.rows, layout.shape.cols));
  const bool with_indices = layout.index_fields > 0;
  if (with_indices) {
    require_length("row", room.row.size(), room.data.size());
    require_length("col", room.col.size(), room.data.size());
  }
  const Partition parts(text.size(), 1);
  std::vector<detail::LineParser<I, T>> parsers(parts.chunks());
  const auto parse = [&](size_t part, size_t most) {
    const size_t begin = line_start_from(text, parts.chunk(part).begin);
    const size_t end = std::max(begin, line_start_from(text, parts.chunk(part).end));
    detail::LineParser<I, T> parser;
    parser.parse(text.subspan(begin, end - begin), layout, most);
    parsers[part] = std::move(parser);
  };
  parts.for_each([&](Chunk part) { parse(part.number, room.data.size()); });

  ParsedLines total;
  std::vector<size_t> firsts;
  for (size_t part = 0; part < parsers.size(); ++part) {
    const size_t left = room.data.size() - total.entries;
    const detail::LineParser<I, T>& parser = parsers[part];
    // Once more with the true limit, to find the line that oversteps it.
    if (parser.parsed.entries > left) parse(part, left);
    const size_t before = first_line - 1 + total.lines;
    if (!parser.problem.empty()) throw ParseError(parser.problem, before + parser.parsed.lines);
    if (parser.parsed.unfit_line != 0) return {.unfit_line = before + parser.parsed.unfit_line};
    if (total.surplus_line == 0 && parser.parsed.surplus_line != 0) {
      total.surplus_line = before + parser.parsed.surplus_line;
    }
    firsts.push_back(total.entries);
    total.entries += parser.parsed.entries;
    total.lines += parser.parsed.lines;
  }
  parts.for_each(
      [&](Chunk part) { parsers[part.number].store(room, firsts[part.number], with_indices); });
  return total;
}

}  // namespace nonzero
