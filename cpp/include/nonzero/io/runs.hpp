// What the parallel parsers share. A block of text is cut into runs of whole lines. Each run is
// parsed into memory of its own, since nobody knows yet where its entries belong; then the runs are
// counted up and stored side by side.
#pragma once

#include <span>
#include <string>

#include "nonzero/core/parallel.hpp"
#include "nonzero/io/text_cursor.hpp"

namespace nonzero {

/// The lines that start within a range of bytes. O(the range and those lines).
inline std::span<const char> lines_starting_in(std::span<const char> text, Range bytes) {
  const char* first = text.data();
  const char* end = first + text.size();
  const char* limit = first + bytes.end;
  if (bytes.empty()) return {limit, limit};
  const char* begin =
      bytes.begin == 0 ? first : after_line(first + bytes.begin - 1, std::min(limit + 1, end));
  if (begin >= limit) return {limit, limit};
  return {begin, after_line(limit - 1, end)};
}

/// Where entries go. `row` and `col` are as long as `data`, or empty where a format has no use for
/// them.
template <Index I, Scalar T>
struct EntryRoom {
  std::span<I> row;
  std::span<I> col;
  std::span<T> data;

  void require_both_axes() const {
    require_length("row", row.size(), data.size());
    require_length("col", col.size(), data.size());
  }
};

/// What parsing a block found. The entries were stored unless there is an unfit value or the room
/// has fewer places than `entries`; the caller then repeats the block with a wider type or more
/// room.
struct Parsed {
  size_t entries = 0;
  size_t lines = 0;
  size_t unfit_line = 0;  ///< the first value that the type cannot hold; 0 for none
};

/// The part of a run's parser that every format has. It stops on its last line if anything is
/// wrong.
struct LineRun {
  size_t entries = 0;
  size_t lines = 0;
  bool fits = true;
  std::string problem;
  size_t first_entry = 0;  ///< the entries of the runs before this one

  /// Always false, for the parser to return.
  NONZERO_COLD bool reject(std::string cause) {
    problem = std::move(cause);
    return false;
  }

  /// Adds this run to those before it, of a block that starts at `first_line`. Throws ParseError
  /// for its problem, and returns false if it has an unfit value.
  bool add_to(Parsed& total, size_t first_line) {
    const size_t last_line = first_line - 1 + total.lines + lines;
    if (!problem.empty()) throw ParseError(problem, last_line);
    if (!fits) total.unfit_line = last_line;
    first_entry = total.entries;
    total.entries += entries;
    total.lines += lines;
    return fits;
  }
};

}  // namespace nonzero
