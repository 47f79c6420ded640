// The records of a table of (row, column, value), parsed in parallel, one block of text at a time.
#pragma once

#include <array>
#include <deque>
#include <vector>

#include "nonzero/io/label_table.hpp"
#include "nonzero/io/table_parser.hpp"

namespace nonzero {

struct ParsedTable : Parsed {
  size_t bytes = 0;  ///< less than the text if that ends within quotes
  Shape extent;      ///< of the ids, if they are indices
  MarkSightings marks;
};

namespace detail {

/// Runs start at line starts, which is wrong only after a run that ends within quotes. The text is
/// then parsed again from that run on, in one piece.
template <Scalar T>
std::deque<TableParser<T>> parse_table_runs(std::span<const char> text, const TableLayout& layout) {
  const Partition parts(text.size(), 1);
  std::deque<TableParser<T>> runs(parts.chunks());
  parts.for_each(
      [&](Chunk part) { runs[part.number].parse(lines_starting_in(text, part), layout); });
  for (size_t part = 0; part + 1 < runs.size(); ++part) {
    if (runs[part].unfinished == nullptr) continue;
    const char* rest = runs[part].unfinished;
    while (runs.size() > part + 1) runs.pop_back();
    runs.emplace_back().parse({rest, text.data() + text.size()}, layout);
    break;
  }
  return runs;
}

template <Index I, Scalar T>
void number_labels(const std::deque<TableParser<T>>& runs, size_t entries,
                   std::array<LabelTable, 2>& tables, const EntryRoom<I, T>& room,
                   Allocator& allocator) {
  for (size_t axis = 0; axis < 2; ++axis) {
    size_t bytes = 0;
    for (const auto& run : runs) {
      for (const std::string_view label : run.labels[axis]) bytes += label.size();
    }
    tables[axis].reserve(entries, bytes, allocator);
  }
  parallel_for(2, 10 * entries, [&](Range axes) {
    for (size_t axis = axes.begin; axis < axes.end; ++axis) {
      I* ids = axis == 0 ? room.row.data() : room.col.data();
      for (const auto& run : runs) {
        for (const auto label : run.labels[axis])
          *ids++ = static_cast<I>(tables[axis].number(label));
      }
    }
  });
}

}  // namespace detail

/// Parses the records of whole lines, the first of which is number `first_line`, into the front of
/// `room`. Comments and empty records are skipped. Labels are numbered by `tables`, which grow
/// through `allocator` and change only if the entries are stored. Throws ParseError for the first
/// bad record, and IndexOverflowError if I is too narrow. Scratch memory follows the length of
/// `text`.
template <Index I, Scalar T>
ParsedTable parse_table(std::span<const char> text, size_t first_line, const TableLayout& layout,
                        std::array<LabelTable, 2>& tables, const EntryRoom<I, T>& room,
                        Allocator& allocator = heap()) {
  room.require_both_axes();
  if (layout.columns.size() != 2 && layout.columns.size() != 3) {
    fail<ArgumentError>("Expected 2 or 3 columns, received ", layout.columns.size());
  }
  auto runs = detail::parse_table_runs<T>(text, layout);
  ParsedTable total;
  for (auto& run : runs) {
    for (size_t hint = 0; hint < total.marks.size(); ++hint) {
      if (total.marks[hint].line != 0 || run.marks[hint].line == 0) continue;
      total.marks[hint] = run.marks[hint];
      total.marks[hint].line += first_line - 1 + total.lines;
    }
    if (!run.add_to(total, first_line)) return total;
    total.extent = {std::max(total.extent.rows, run.extent[0]),
                    std::max(total.extent.cols, run.extent[1])};
  }
  const char* unfinished = runs.back().unfinished;
  total.bytes = unfinished == nullptr ? text.size() : static_cast<size_t>(unfinished - text.data());
  require_fits<I>(std::max(total.extent.rows, total.extent.cols));
  if (total.entries > room.data.size()) return total;
  parallel_for(runs.size(), total.entries / runs.size() * 2, [&](Range part) {
    for (size_t run = part.begin; run < part.end; ++run) runs[run].store(room);
  });
  if (layout.labelled) detail::number_labels(runs, total.entries, tables, room, allocator);
  return total;
}

}  // namespace nonzero
