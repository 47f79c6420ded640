// Cutting delimited text (CSV, TSV, blank-separated) into records and cells.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nonzero/io/text_cursor.hpp"

namespace nonzero {

struct Dialect {
  std::string delimiter;      ///< empty for runs of blanks
  std::string comment_marks;  ///< each of these starts a comment line
};

/// A cell without its quotes, and without the blanks around it.
struct Cell {
  std::string_view text;
  bool has_doubled_quotes = false;

  [[nodiscard]] std::string unescaped() const {
    std::string plain;
    for (size_t k = 0; k < text.size(); ++k) {
      plain += text[k];
      if (has_doubled_quotes && text[k] == '"') ++k;
    }
    return plain;
  }
};

/// Walks records. A quoted cell may hold delimiters, line ends and doubled quotes, as in RFC 4180;
/// a quote anywhere else is an ordinary character.
class RecordCursor {
 public:
  enum class Outcome : std::uint8_t {
    read,
    open_quote,   ///< the text ends within quotes
    stray_quote,  ///< quotes span lines, and then more of the cell follows
  };

  /// `dialect` must outlive the cursor.
  RecordCursor(std::span<const char> text, const Dialect& dialect)
      : at_(text.data()), end_(at_ + text.size()), dialect_(&dialect) {
    for (const char c : {' ', '\t', '\f', '\v'}) kind(c) = by_blanks() ? padding | stop : padding;
    if (!by_blanks()) kind(dialect.delimiter[0]) = stop;
    kind('\n') = kind('\r') = stop;
  }

  [[nodiscard]] bool done() const { return at_ == end_; }
  [[nodiscard]] const char* position() const { return at_; }

  /// The lines that have been passed.
  [[nodiscard]] size_t lines() const { return lines_; }

  /// Moves past this line, from a place `p` in it.
  NONZERO_INLINE void end_line(const char* p) {
    at_ = after_line(p, end_);
    ++lines_;
  }

  /// If this line is a comment, moves past it and returns it from its mark on.
  NONZERO_INLINE std::string_view skip_comment() {
    const char* mark = at_;
    while (mark != end_ && is_blank(*mark)) ++mark;
    if (mark == end_ || !is_comment_mark(*mark) || is_failed_formula(mark)) return {};
    end_line(mark);
    return {mark, at_};
  }

  /// Reads a record, calling visit(column, cell) for each cell, and moves to the next.
  template <class Visit>
  NONZERO_INLINE Outcome read(Visit visit) {
    const char* p = at_;
    for (size_t column = 0;; ++column) {
      p = after_padding(p);
      if (by_blanks() && (ends_line(p) || starts_remark(p))) break;
      Cell cell;
      const char* next = nullptr;
      if (p != end_ && *p == '"') {
        if (const Outcome outcome = read_quoted(p, cell, next); outcome != Outcome::read) {
          return outcome;
        }
      }
      if (next == nullptr) next = read_plain(p, cell);
      visit(column, cell);
      p = next;
      if (ends_line(p)) break;
      p += std::min(dialect_->delimiter.size(), static_cast<size_t>(end_ - p));
    }
    end_line(p);
    return Outcome::read;
  }

 private:
  static constexpr unsigned char padding = 1;
  static constexpr unsigned char stop = 2;

  unsigned char& kind(char c) { return kinds_[static_cast<unsigned char>(c)]; }
  [[nodiscard]] NONZERO_INLINE bool is(unsigned char wanted, char c) const {
    return (kinds_[static_cast<unsigned char>(c)] & wanted) != 0;
  }

  [[nodiscard]] NONZERO_INLINE bool by_blanks() const { return dialect_->delimiter.empty(); }
  [[nodiscard]] NONZERO_INLINE bool ends_line(const char* p) const {
    return p == end_ || is_line_end(*p);
  }

  [[nodiscard]] NONZERO_INLINE bool is_comment_mark(char c) const {
    return std::ranges::any_of(dialect_->comment_marks, [c](char mark) { return mark == c; });
  }

  /// What a spreadsheet saves for a formula that failed. It starts a record, not a comment.
  [[nodiscard]] bool is_failed_formula(const char* p) const {
    constexpr std::array errors{"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"};
    const std::string_view rest(p, end_);
    return std::ranges::any_of(errors,
                               [rest](const char* error) { return rest.starts_with(error); });
  }

  /// A comment mark that stands alone ends a blank-separated record.
  [[nodiscard]] NONZERO_INLINE bool starts_remark(const char* p) const {
    return is_comment_mark(*p) && (p + 1 == end_ || is(stop, p[1]));
  }

  [[nodiscard]] NONZERO_INLINE bool ends_cell(const char* p) const {
    if (p == end_) return true;
    if (!is(stop, *p)) return false;
    return dialect_->delimiter.size() < 2 || is_line_end(*p) ||
           std::string_view(p, end_).starts_with(dialect_->delimiter);
  }

  [[nodiscard]] NONZERO_INLINE const char* after_padding(const char* p) const {
    while (p != end_ && is(padding, *p)) ++p;
    return p;
  }

  [[nodiscard]] NONZERO_INLINE std::string_view trimmed(const char* first, const char* last) const {
    while (last != first && is(padding, last[-1])) --last;
    return {first, last};
  }

  NONZERO_INLINE const char* read_plain(const char* first, Cell& cell) const {
    const char* p = first;
    for (;; ++p) {
      while (p != end_ && !is(stop, *p)) ++p;
      if (ends_cell(p)) break;
    }
    cell = {trimmed(first, p)};
    return p;
  }

  /// Leaves `next` null if the cell only starts with a quoted word.
  Outcome read_quoted(const char* open, Cell& cell, const char*& next) {
    size_t line_ends = 0;
    const char* close = open + 1;
    for (;; ++close) {
      if (close == end_) return Outcome::open_quote;
      if (*close == '\r' || (*close == '\n' && close[-1] != '\r')) ++line_ends;
      if (*close != '"') continue;
      if (close + 1 == end_ || close[1] != '"') break;
      cell.has_doubled_quotes = true;
      ++close;
    }
    const char* after = by_blanks() ? close + 1 : after_padding(close + 1);
    if (!ends_cell(after)) return line_ends == 0 ? Outcome::read : Outcome::stray_quote;
    cell.text = trimmed(std::min(after_padding(open + 1), close), close);
    lines_ += line_ends;
    next = after;
    return Outcome::read;
  }

  const char* at_;
  const char* end_;
  const Dialect* dialect_;
  size_t lines_ = 0;
  std::array<unsigned char, 256> kinds_{};
};

struct Record {
  std::vector<std::string> cells;
  size_t end_byte;  ///< where the next record starts
  size_t end_line;  ///< the lines up to there
};

/// The first `most` records that are neither comments nor empty, each cut to `most_cells`, for
/// working out the layout of a table. Stops early at a quote that is not closed properly.
inline std::vector<Record> first_records(std::span<const char> text, const Dialect& dialect,
                                         size_t most, size_t most_cells) {
  std::vector<Record> records;
  for (RecordCursor cursor(text, dialect); !cursor.done() && records.size() < most;) {
    if (!cursor.skip_comment().empty()) continue;
    std::vector<std::string> cells;
    const auto outcome = cursor.read([&](size_t column, Cell cell) {
      if (column < most_cells) cells.push_back(cell.unescaped());
    });
    if (outcome != RecordCursor::Outcome::read) break;
    if (std::ranges::all_of(cells, &std::string::empty)) continue;
    records.push_back(
        {std::move(cells), static_cast<size_t>(cursor.position() - text.data()), cursor.lines()});
  }
  return records;
}

}  // namespace nonzero
