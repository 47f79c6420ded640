// The entry lines of a Matrix Market file, parsed in parallel, one block of text at a time.
#pragma once

#include <algorithm>
#include <vector>

#include "nonzero/io/runs.hpp"
#include "nonzero/io/symmetry.hpp"

namespace nonzero {

/// What the header says about the lines.
struct LineLayout {
  Shape shape;
  Symmetry symmetry;
  size_t index_fields;  ///< 2 for a coordinate matrix, 1 for a coordinate vector, 0 for an array
  size_t value_fields;  ///< 2 for complex, 0 for pattern (the value is then 1), otherwise 1
  bool keep_digits;     ///< a whole number that a double would round counts as unfit
};

struct ParsedLines : Parsed {
  size_t listed = 0;        ///< the entries, and the zeros of an array
  size_t surplus_line = 0;  ///< the first line of a pattern file that carries a value; 0 for none
};

namespace detail {

/// The cells that an array file lists: column by column, and only the lower triangle unless
/// general, without the diagonal if skew-symmetric.
class CellWalk {
 public:
  CellWalk(Shape shape, Symmetry symmetry) : shape_(shape), symmetry_(symmetry), row_(top()) {}

  void advance(size_t cells) {
    row_ += cells;
    if (row_ < shape_.rows) return;
    if (symmetry_ == Symmetry::general && shape_.rows != 0) {
      column_ += row_ / shape_.rows;
      row_ %= shape_.rows;
    }
    while (row_ >= shape_.rows && top() < shape_.rows) {
      ++column_;
      row_ = row_ - shape_.rows + top();
    }
  }

  [[nodiscard]] size_t row() const { return row_; }
  [[nodiscard]] size_t column() const { return column_; }

 private:
  [[nodiscard]] size_t top() const {
    if (symmetry_ == Symmetry::general) return 0;
    return column_ + (symmetry_ == Symmetry::skew_symmetric ? 1 : 0);
  }

  Shape shape_;
  Symmetry symmetry_;
  size_t column_ = 0;
  size_t row_;
};

template <Scalar T>
class LineParser : public LineRun {
 public:
  size_t listed = 0;
  size_t surplus_line = 0;
  size_t first_listed = 0;

  /// Stops at the first problem, unfit value, or entry beyond `most`.
  void parse(std::span<const char> text, const LineLayout layout, size_t most) {
    const size_t shortest_line = 2 * std::max<size_t>(1, layout.index_fields + layout.value_fields);
    entries_ = Buffer<Entry>(std::min(most, text.size() / shortest_line + 1));
    for (TextCursor cursor(text, '%'); !cursor.done(); cursor.next_line()) {
      ++lines;
      if (!cursor.find_field()) continue;
      if (listed == most) {
        reject("there are more entries than the size line declares");
        return;
      }
      Entry entry{listed++, 0, one<T>()};
      if (!parse_line(cursor, layout, entry) || !fits) return;
      if (layout.index_fields == 0 && is_zero(entry.value)) continue;
      if (entries == entries_.size()) fail_operand_changed();
      entries_[entries++] = entry;
    }
  }

  template <Index I>
  void store(const EntryRoom<I, T>& room, const LineLayout& layout) const {
    const bool is_array = layout.index_fields == 0;
    CellWalk cell(layout.shape, layout.symmetry);
    for (size_t k = 0, walked = 0; k < entries; ++k) {
      Entry entry = entries_[k];
      if (is_array) {
        cell.advance(first_listed + entry.row - walked);
        walked = first_listed + entry.row;
        entry = {cell.row(), cell.column(), entry.value};
      }
      room.row[first_entry + k] = static_cast<I>(entry.row);
      room.col[first_entry + k] = static_cast<I>(entry.col);
      room.data[first_entry + k] = entry.value;
    }
  }

 private:
  struct Entry {
    size_t row;  ///< in an array, the number of the cell within this run
    size_t col;
    T value;
  };

  NONZERO_INLINE bool parse_line(TextCursor& cursor, const LineLayout& layout, Entry& entry) {
    if (layout.index_fields > 0 && !read_index(cursor, "row", layout.shape.rows, entry.row)) {
      return false;
    }
    if (layout.index_fields > 1 && !read_index(cursor, "column", layout.shape.cols, entry.col)) {
      return false;
    }
    if (layout.value_fields > 0 && !read_value(cursor, layout, entry.value)) [[unlikely]] {
      return reject(TextCursor(cursor).expected("a number"));
    }
    if (cursor.find_field()) [[unlikely]] {
      if (layout.value_fields > 0) {
        return reject(TextCursor(cursor).expected("the end of the line"));
      }
      if (surplus_line == 0) surplus_line = lines;
    }
    return true;
  }

  NONZERO_INLINE bool read_index(TextCursor& cursor, const char* axis, size_t length,
                                 size_t& index) {
    cursor.find_field();
    const TextCursor before = cursor;
    WholeNumber number;
    if (!cursor.read_whole(number) || number.negative || number.magnitude - 1 >= length)
        [[unlikely]] {
      return reject(TextCursor(before).expected(message("a ", axis, " index from 1 to ", length)));
    }
    index = number.magnitude - 1;
    return true;
  }

  NONZERO_INLINE bool read_value(TextCursor& cursor, const LineLayout& layout, T& value) {
    cursor.find_field();
    if constexpr (Complex<T>) {
      double real = 0;
      double imaginary = 0;
      if (!cursor.read_real(real)) return false;
      cursor.find_field();
      if (layout.value_fields == 2 && !cursor.read_real(imaginary)) return false;
      value = {real, imaginary};
      return true;
    } else {
      return cursor.read_value(layout.keep_digits, value, fits);
    }
  }

  Buffer<Entry> entries_;
};

}  // namespace detail

/// Parses whole lines, the first of which is number `first_line`, into the front of `room`, with
/// zero-based indices. `expected` holds the numbers of the entries that the file has yet to list.
/// Blank lines, comments and the zeros of an array are skipped. Throws ParseError for the first bad
/// or surplus line. Scratch memory follows the length of `text`.
template <Index I, Scalar T>
ParsedLines parse_entries(std::span<const char> text, size_t first_line, const LineLayout& layout,
                          Range expected, const EntryRoom<I, T>& room) {
  require_fits<I>(std::max(layout.shape.rows, layout.shape.cols));
  room.require_both_axes();
  const Partition parts(text.size(), 1);
  std::vector<detail::LineParser<T>> runs(parts.chunks());
  const auto parse = [&](size_t part, size_t most) {
    detail::LineParser<T> run;
    run.parse(lines_starting_in(text, parts.chunk(part)), layout, most);
    runs[part] = std::move(run);
  };
  parts.for_each([&](Chunk part) { parse(part.number, expected.size()); });

  ParsedLines total;
  for (size_t part = 0; part < runs.size(); ++part) {
    detail::LineParser<T>& run = runs[part];
    const size_t left = expected.size() - total.listed;
    // Once more with the true limit, to find the line that oversteps it.
    if (run.listed > left) parse(part, left);
    if (total.surplus_line == 0 && run.surplus_line != 0) {
      total.surplus_line = first_line - 1 + total.lines + run.surplus_line;
    }
    if (!run.add_to(total, first_line)) return total;
    run.first_listed = expected.begin + total.listed;
    total.listed += run.listed;
  }
  if (total.entries <= room.data.size()) {
    parts.for_each([&](Chunk part) { runs[part.number].store(room, layout); });
  }
  return total;
}

}  // namespace nonzero
