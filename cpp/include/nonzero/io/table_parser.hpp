// One run of the records of a table of (row, column, value).
#pragma once

#include <array>
#include <deque>
#include <vector>

#include "nonzero/io/local_numbers.hpp"
#include "nonzero/io/records.hpp"
#include "nonzero/io/runs.hpp"

namespace nonzero {

struct TableLayout {
  Dialect dialect;
  std::vector<size_t> columns;  ///< of the row id, the column id and, if there is one, the value
  Range cells;          ///< a record has at least `begin` cells, and none filled from `end` on
  Shape shape;          ///< the bounds of ids that are indices
  char decimal_mark;    ///< 0 takes any lone mark as the decimal one, and reports the hints
  bool labelled;        ///< the ids are labels to be numbered
  bool doubt_comments;  ///< a comment that reads as a record is an error
  bool keep_digits;     ///< a whole number that a double would round counts as unfit
};

struct Sighting {
  size_t line = 0;  ///< 0 for none
  std::string text;
};

/// The first value that gave each MarkHint but `none`.
using MarkSightings = std::array<Sighting, static_cast<size_t>(MarkHint::none)>;

namespace detail {

template <Scalar T>
class TableParser : public LineRun {
 public:
  const char* unfinished = nullptr;  ///< the record within whose quotes the text ended
  std::array<size_t, 2> extent{};
  MarkSightings marks;
  std::array<std::vector<std::string_view>, 2> labels;

  void parse(std::span<const char> text, const TableLayout& layout) {
    entries_ = Buffer<Entry>(text.size() / 4 + 1);
    const bool usual = is_usual(layout);
    for (RecordCursor cursor(text, layout.dialect); !cursor.done(); lines = cursor.lines()) {
      const char* start = cursor.position();
      if (const char* stop =
              usual ? add_usual(start, text.data() + text.size(), layout) : nullptr) {
        cursor.end_line(stop);
        continue;
      }
      if (const auto comment = cursor.skip_comment(); !comment.empty()) {
        if (!layout.doubt_comments || !reads_as_record(comment, layout)) continue;
        ++lines;
        reject(message("this may be a comment or an id that starts with ", comment.substr(0, 1),
                       ". Pass comment: '", comment.substr(0, 1), "' or comment: ''"));
        return;
      }
      Picked record;
      const auto outcome = pick(cursor, layout, record);
      if (outcome == RecordCursor::Outcome::open_quote) {
        unfinished = start;
        return;
      }
      ++lines;
      if (outcome == RecordCursor::Outcome::stray_quote) {
        reject("a quote opens here, and the next one does not end a cell");
        return;
      }
      if (record.filled != 0 && !(add(record, layout) && fits)) return;
    }
  }

  template <Index I>
  void store(const EntryRoom<I, T>& room) const {
    for (size_t k = 0; k < entries; ++k) {
      room.row[first_entry + k] = static_cast<I>(entries_[k].ids[0]);
      room.col[first_entry + k] = static_cast<I>(entries_[k].ids[1]);
      room.data[first_entry + k] = entries_[k].value;
    }
  }

 private:
  struct Entry {
    std::array<size_t, 2> ids;
    T value;
  };

  /// The cells that the layout names, and how far the record goes.
  struct Picked {
    std::array<Cell, 3> cells;
    size_t count = 0;
    size_t filled = 0;  ///< up to the last cell that is not empty
  };

  static constexpr std::array<const char*, 2> axis_names{"row", "column"};

  NONZERO_INLINE static auto pick(RecordCursor& cursor, const TableLayout& layout, Picked& record) {
    return cursor.read([&](size_t column, Cell cell) NONZERO_INLINE_LAMBDA {
      record.count = column + 1;
      if (!cell.text.empty()) record.filled = column + 1;
      for (size_t role = 0; role < layout.columns.size(); ++role) {
        if (layout.columns[role] == column) record.cells[role] = cell;
      }
    });
  }

  NONZERO_NOINLINE static bool reads_as_record(std::string_view comment,
                                               const TableLayout& layout) {
    if (comment.size() < 2 || is_blank(comment[1])) return false;
    RecordCursor cursor(comment, layout.dialect);
    Picked record;
    TableParser trial;
    trial.entries_ = Buffer<Entry>(1);
    return pick(cursor, layout, record) == RecordCursor::Outcome::read && trial.add(record, layout);
  }

  /// Indices in the first two columns and any value in the third, with nothing that numbers or
  /// comments could be confused with between them.
  static bool is_usual(const TableLayout& layout) {
    const Dialect& dialect = layout.dialect;
    for (size_t role = 0; role < layout.columns.size(); ++role) {
      if (layout.columns[role] != role) return false;
    }
    return !layout.labelled && layout.decimal_mark != ',' && dialect.delimiter.size() < 2 &&
           dialect.delimiter.find_first_not_of(",;|\t") == std::string::npos &&
           std::ranges::none_of(dialect.comment_marks, is_digit);
  }

  /// The shortcut for a record of a usual table that has bare numbers and no quotes: it reads them
  /// where they stand. Returns the end of the line, or null to leave the record to add().
  NONZERO_INLINE const char* add_usual(const char* at, const char* end, const TableLayout& layout) {
    const bool by_blanks = layout.dialect.delimiter.empty();
    const char delimiter = by_blanks ? ' ' : layout.dialect.delimiter[0];
    const auto separates = [=](const char* p) {
      return p != nullptr && p != end && *p == delimiter;
    };
    WholeNumber row;
    WholeNumber col;
    at = is_digit(*at) ? scan_whole(at, end, row) : nullptr;
    if (!separates(at)) return nullptr;
    at = scan_whole(at + 1, end, col);
    if (at == nullptr || col.negative || row.magnitude >= layout.shape.rows ||
        col.magnitude >= layout.shape.cols) {
      return nullptr;
    }
    T value = one<T>();
    std::string_view number;
    size_t cells = layout.columns.size();
    if (cells > 2) {
      if (!separates(at)) return nullptr;
      bool held = true;
      const char* stop = scan_value(at + 1, end, layout.keep_digits, value, held);
      if (stop == nullptr || !held) return nullptr;
      number = {at + 1, stop};
      at = stop;
    }
    if (!by_blanks && separates(at)) {
      for (; at != end && !is_line_end(*at) && *at != '"'; ++at) cells += *at == delimiter ? 1 : 0;
    }
    if ((at != end && !is_line_end(*at)) || cells < layout.cells.begin ||
        cells > layout.cells.end) {
      return nullptr;
    }
    note_plain(number, lines + 1, layout);
    extent = {std::max<size_t>(extent[0], row.magnitude + 1),
              std::max<size_t>(extent[1], col.magnitude + 1)};
    append({{row.magnitude, col.magnitude}, value});
    return at;
  }

  NONZERO_INLINE void append(const Entry& entry) {
    if (entries == entries_.size()) fail_operand_changed();
    entries_[entries++] = entry;
  }

  bool add(const Picked& record, const TableLayout& layout) {
    if (record.count < layout.cells.begin || record.filled > layout.cells.end) [[unlikely]] {
      const bool few = record.count < layout.cells.begin;
      return reject(message("expected ", few ? layout.cells.begin : layout.cells.end,
                            " cells, found ", few ? record.count : record.filled,
                            ". If the file is sound, pass columns, delimiter or skipLines"));
    }
    Entry entry{{}, one<T>()};
    for (size_t axis = 0; axis < 2; ++axis) {
      const Cell& cell = record.cells[axis];
      if (cell.text.empty()) return reject(message("the ", axis_names[axis], " id is empty"));
      if (layout.labelled) {
        labels[axis].push_back(cell.has_doubled_quotes ? unescaped_.emplace_back(cell.unescaped())
                                                       : cell.text);
      } else if (!read_index(cell.text, axis, layout, entry.ids[axis])) {
        return false;
      }
    }
    if (layout.columns.size() > 2 && !read_value(record.cells[2].text, layout, entry.value)) {
      return reject(message("expected a number as the value, found ",
                            in_quotes(record.cells[2].text),
                            ". If the file is sound, pass columns, header, skipLines or decimal"));
    }
    append(entry);
    return true;
  }

  NONZERO_INLINE bool read_index(std::string_view text, size_t axis, const TableLayout& layout,
                                 size_t& index) {
    const char* first = text.data();
    const char* end = first + text.size();
    WholeNumber whole;
    if ((scan_whole(first, end, whole) != end && !read_real_index(text, whole)) || whole.negative)
        [[unlikely]] {
      return reject(message("expected a ", axis_names[axis], " index, found ", in_quotes(text),
                            ". Pass ids: 'map' if the ids are labels, or else columns, header or ",
                            "skipLines"));
    }
    index = whole.magnitude;
    const size_t bound = axis == 0 ? layout.shape.rows : layout.shape.cols;
    if (index >= bound) [[unlikely]] {
      return reject(message("expected a ", axis_names[axis], " index below ", bound, ", found ",
                            index, ". Pass a larger shape, or ids: 'map' to renumber the ids"));
    }
    extent[axis] = std::max(extent[axis], index + 1);
    return true;
  }

  /// An index from a column of floats: 7.0, 1e+05. Not 1.000, which may be a thousand, nor
  /// 1.23457E+11, which is what a spreadsheet leaves of a long id.
  NONZERO_NOINLINE bool read_real_index(std::string_view text, WholeNumber& whole) {
    const MarkHint hint = mark_hint(text);
    if (hint == MarkHint::unsure_point || hint == MarkHint::unsure_comma) return false;
    respelled_ = text;
    std::ranges::replace(respelled_, ',', '.');
    const char* end = respelled_.data() + respelled_.size();
    double real = 0;
    if (scan_real(respelled_.data(), end, real) != end || !can_hold<std::uint64_t>(real)) {
      return false;
    }
    whole = {cast_value<std::uint64_t>(real), false};
    return real < 1e11 || text.size() > std::to_string(whole.magnitude).size() + 1;
  }

  NONZERO_INLINE bool read_value(std::string_view text, const TableLayout& layout, T& value) {
    if (text.empty()) return false;
    char mark = layout.decimal_mark;
    if (mark != ',' && read_plain(text, layout, value)) {
      note_plain(text, lines, layout);
      return true;
    }
    if (mark == 0) {
      const MarkHint hint = note_mark(text, lines);
      mark = hint == MarkHint::comma || hint == MarkHint::unsure_comma ? ',' : '.';
    }
    return respell_number(text, mark, respelled_) && read_plain(respelled_, layout, value);
  }

  MarkHint note_mark(std::string_view number, size_t line) {
    const MarkHint hint = mark_hint(number);
    if (hint != MarkHint::none && marks[static_cast<size_t>(hint)].line == 0) [[unlikely]] {
      marks[static_cast<size_t>(hint)] = {line, in_quotes(number)};
    }
    return hint;
  }

  /// A number without a comma has nothing to add once a sure point has been seen.
  NONZERO_INLINE void note_plain(std::string_view number, size_t line, const TableLayout& layout) {
    if (layout.decimal_mark == 0 && marks[static_cast<size_t>(MarkHint::point)].line == 0) {
      note_mark(number, line);
    }
  }

  bool read_plain(std::string_view text, const TableLayout& layout, T& value) {
    const char* first = text.data();
    const char* end = first + text.size();
    fits = true;
    return scan_value(first, end, layout.keep_digits, value, fits) == end;
  }

  Buffer<Entry> entries_;
  std::deque<std::string> unescaped_;
  std::string respelled_;
};

}  // namespace detail

}  // namespace nonzero
