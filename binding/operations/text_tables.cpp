// The bodies of triplet tables, svmlight files and Harwell-Boeing files.
#include "nonzero/io/fixed_fields.hpp"
#include "nonzero/io/svmlight.hpp"
#include "nonzero/io/triplets.hpp"
#include "operations/text.hpp"

namespace nonzero::binding {
namespace {

/// `layout` lists, for each record, its end byte, its end line, its cell count and each cell's
/// length.
void sample_table(Results& out, const Array& text, const std::string& delimiter,
                  const std::string& comment_marks, size_t most, size_t most_cells) {
  std::string cells;
  std::vector<std::uint32_t> layout;
  const auto note = [&](size_t number) { layout.push_back(static_cast<std::uint32_t>(number)); };
  for (const Record& record :
       first_records(text.as<char>(), {delimiter, comment_marks}, most, most_cells)) {
    for (const size_t number : {record.end_byte, record.end_line, record.cells.size()})
      note(number);
    for (const std::string& cell : record.cells) {
      note(cell.size());
      cells += cell;
    }
  }
  out.add("cells", parallel_copy<char>(cells, out.allocator()));
  out.add("layout", parallel_copy<std::uint32_t>(layout, out.allocator()));
}

void add_labels(Results& out, LabelTable& table, const std::array<const char*, 4>& names) {
  if (table.new_slots) out.add(names[0], std::move(*table.new_slots));
  if (table.new_pool) out.add(names[1], std::move(*table.new_pool));
  out.add(names[2], table.count());
  out.add(names[3], table.pool_used());
}

void add_sightings(Results& out, const MarkSightings& marks) {
  constexpr std::array<std::array<const char*, 2>, 4> names{
      {{"pointLine", "pointText"},
       {"commaLine", "commaText"},
       {"unsurePointLine", "unsurePointText"},
       {"unsureCommaLine", "unsureCommaText"}}};
  for (size_t hint = 0; hint < marks.size(); ++hint) {
    out.add(names[hint][0], marks[hint].line);
    out.add(names[hint][1], marks[hint].text);
  }
}

void parse_triplets(Results& out, const Array& text, size_t first_line,
                    const std::string& delimiter, const std::string& comment_marks,
                    const std::vector<size_t>& columns, size_t least_cells, size_t most_cells,
                    Shape shape, const std::string& decimal_mark, bool labelled,
                    bool doubt_comments, const Array& row_slots, const Array& row_pool,
                    size_t row_count, size_t row_used, const Array& col_slots,
                    const Array& col_pool, size_t col_count, size_t col_used, bool keep_digits,
                    const Indices& row, const Indices& col, const Values& data) {
  const TableLayout layout{{delimiter, comment_marks},
                           columns,
                           {least_cells, most_cells},
                           shape,
                           decimal_mark[0],
                           labelled,
                           doubt_comments,
                           keep_digits};
  using Slot = LabelTable::Slot;
  std::array<LabelTable, 2> tables{
      LabelTable(row_slots.writable<Slot>(), row_pool.writable<char>(), row_count, row_used),
      LabelTable(col_slots.writable<Slot>(), col_pool.writable<char>(), col_count, col_used)};
  ParsedTable parsed;
  visit_room<RealText>(row, col, data, [&](const auto& room) {
    parsed = parse_table(text.as<char>(), first_line, layout, tables, room, out.allocator());
  });
  add_parsed(out, parsed);
  out.add("bytes", parsed.bytes);
  out.add("rows", parsed.extent.rows);
  out.add("cols", parsed.extent.cols);
  add_sightings(out, parsed.marks);
  add_labels(out, tables[0], {"rowSlots", "rowPool", "rowCount", "rowUsed"});
  add_labels(out, tables[1], {"colSlots", "colPool", "colCount", "colUsed"});
}

/// `samples` and `labels` are filled if they are long enough.
void parse_svmlight(Results& out, const Array& text, size_t first_line, size_t least_index,
                    size_t index_bound, bool multilabel, const Array& samples, const Array& labels,
                    bool keep_digits, const Indices& row, const Indices& col, const Values& data) {
  const SampleLayout layout{
      {least_index, std::max(least_index, index_bound)}, multilabel, keep_digits};
  ParsedSamples parsed;
  visit_room<RealText>(row, col, data, [&](const auto& room) {
    parsed = parse_samples(text.as<char>(), first_line, layout, room);
  });
  const auto hand_over = []<class T>(const std::vector<T>& items, const Array& room) {
    const std::span<T> places = room.writable<T>();
    if (items.size() <= places.size()) std::ranges::copy(items, places.begin());
    return items.size();
  };
  add_parsed(out, parsed);
  out.add("extent", parsed.extent);
  out.add("zeroLine", parsed.zero_line);
  out.add("samples", hand_over(parsed.samples, samples));
  out.add("labels", hand_over(parsed.labels, labels));
}

void shift_to_zero(Results& /*out*/, const Indices& indices) {
  visit_width(indices.wide(), [&]<Index I>(I) { count_from_zero(indices.array.writable<I>()); });
}

void add_fields(Results& out, const ParsedFields& parsed) {
  add_parsed(out, parsed);
  out.add("bytes", parsed.bytes);
}

void parse_fixed_values(Results& out, const Array& text, size_t first_line, size_t per_line,
                        size_t width, std::int64_t decimals, std::int64_t scale, size_t wanted,
                        bool keep_digits, const Values& room) {
  visit<RealText>(room.dtype, [&]<Scalar T>(T) {
    add_fields(out, parse_fields(text.as<char>(), first_line, {per_line, width, decimals, scale},
                                 wanted, keep_digits, room.array.writable<T>()));
  });
}

void parse_fixed_positions(Results& out, const Array& text, size_t first_line, size_t per_line,
                           size_t width, size_t wanted, size_t most, size_t previous,
                           const Indices& room) {
  visit_width(room.wide(), [&]<Index I>(I) {
    add_fields(out, parse_positions(text.as<char>(), first_line, {per_line, width, 0, 0}, wanted,
                                    most, previous, room.array.writable<I>()));
  });
}

const Exports text_tables_exports{
    operation<sample_table>("sampleTable"),
    operation<parse_triplets>("parseTriplets"),
    operation<parse_svmlight>("parseSvmlight"),
    operation<shift_to_zero>("countFromZero"),
    operation<parse_fixed_values>("parseFixedValues"),
    operation<parse_fixed_positions>("parseFixedPositions"),
};

}  // namespace
}  // namespace nonzero::binding
