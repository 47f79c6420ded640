// The bodies of triplet tables, svmlight files and Harwell-Boeing files.
#include "nonzero/io/fixed_fields.hpp"
#include "nonzero/io/svmlight.hpp"
#include "nonzero/io/triplets.hpp"
#include "operations/text.hpp"

namespace nonzero::binding {
namespace {

/// `layout` lists, for each record, its end byte, its end line, its cell count and each cell's
/// length.
void sample_table(Result<Buffers<"cells", "layout">>& out, std::span<const char> text,
                  const std::string& delimiter, const std::string& comment_marks, size_t most,
                  size_t most_cells) {
  std::string cells;
  std::vector<std::uint32_t> layout;
  const auto note = [&](size_t number) { layout.push_back(static_cast<std::uint32_t>(number)); };
  for (const Record& record : first_records(text, {delimiter, comment_marks}, most, most_cells)) {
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

/// The arrays of a LabelTable, and how full they are.
struct LabelOperand {
  Array slots;
  std::span<char> pool;
  size_t count;
  size_t used;

  [[nodiscard]] LabelTable table() const {
    return {slots.writable<LabelTable::Slot>(), pool, count, used};
  }
};

void list_fields(auto& in, LabelOperand& labels) {
  in.record("LabelArgs")
      .field("slots", labels.slots)
      .field("pool", labels.pool)
      .field("count", labels.count)
      .field("used", labels.used);
}

/// A table's arrays are given back only if they had to grow.
using TableResult = Result<ParsedCounts, Numbers<"bytes", "rows", "cols">,
                           Numbers<"pointLine", "commaLine", "unsurePointLine", "unsureCommaLine">,
                           Strings<"pointText", "commaText", "unsurePointText", "unsureCommaText">,
                           Numbers<"rowCount", "rowUsed", "colCount", "colUsed">,
                           Optional<Buffers<"rowSlots", "rowPool", "colSlots", "colPool">>>;

void add_labels(TableResult& out, LabelTable& table, TableResult::BufferName slots,
                TableResult::BufferName pool, TableResult::NumberName count,
                TableResult::NumberName used) {
  if (table.new_slots) out.add(slots, std::move(*table.new_slots));
  if (table.new_pool) out.add(pool, std::move(*table.new_pool));
  out.add(count, table.count());
  out.add(used, table.pool_used());
}

void add_sightings(TableResult& out, const MarkSightings& marks) {
  const auto add = [&](MarkHint hint, TableResult::NumberName line, TableResult::StringName text) {
    out.add(line, marks[static_cast<size_t>(hint)].line);
    out.add(text, marks[static_cast<size_t>(hint)].text);
  };
  add(MarkHint::point, "pointLine", "pointText");
  add(MarkHint::comma, "commaLine", "commaText");
  add(MarkHint::unsure_point, "unsurePointLine", "unsurePointText");
  add(MarkHint::unsure_comma, "unsureCommaLine", "unsureCommaText");
}

void parse_triplets(TableResult& out, std::span<const char> text, size_t first_line,
                    const std::string& delimiter, const std::string& comment_marks,
                    const std::vector<size_t>& columns, size_t least_cells, size_t most_cells,
                    Shape shape, const std::string& decimal_mark, bool labelled,
                    bool doubt_comments, const LabelOperand& row_labels,
                    const LabelOperand& col_labels, const RoomOperand& arrays) {
  const TableLayout layout{{delimiter, comment_marks},
                           columns,
                           {least_cells, most_cells},
                           shape,
                           decimal_mark[0],
                           labelled,
                           doubt_comments,
                           arrays.keep_digits};
  std::array<LabelTable, 2> tables{row_labels.table(), col_labels.table()};
  ParsedTable parsed;
  visit_room<RealText>(arrays, [&](const auto& room) {
    parsed = parse_table(text, first_line, layout, tables, room, out.allocator());
  });
  add_parsed(out, parsed);
  out.add("bytes", parsed.bytes);
  out.add("rows", parsed.extent.rows);
  out.add("cols", parsed.extent.cols);
  add_sightings(out, parsed.marks);
  add_labels(out, tables[0], "rowSlots", "rowPool", "rowCount", "rowUsed");
  add_labels(out, tables[1], "colSlots", "colPool", "colCount", "colUsed");
}

/// `samples` and `labels` are filled if they are long enough.
void parse_svmlight(Result<ParsedCounts, Numbers<"extent", "zeroLine", "samples", "labels">>& out,
                    std::span<const char> text, size_t first_line, size_t least_index,
                    size_t index_bound, bool multilabel, const Array& samples,
                    std::span<double> labels, const RoomOperand& arrays) {
  const SampleLayout layout{
      {least_index, std::max(least_index, index_bound)}, multilabel, arrays.keep_digits};
  ParsedSamples parsed;
  visit_room<RealText>(
      arrays, [&](const auto& room) { parsed = parse_samples(text, first_line, layout, room); });
  const auto hand_over = []<class T>(const std::vector<T>& items, std::span<T> places) {
    if (items.size() <= places.size()) std::ranges::copy(items, places.begin());
    return items.size();
  };
  add_parsed(out, parsed);
  out.add("extent", parsed.extent);
  out.add("zeroLine", parsed.zero_line);
  out.add("samples", hand_over(parsed.samples, samples.writable<Sample>()));
  out.add("labels", hand_over(parsed.labels, labels));
}

void shift_to_zero(const Indices& indices) {
  visit_width(indices.wide(), [&]<Index I>(I) { count_from_zero(indices.array.writable<I>()); });
}

using FieldsResult = Result<ParsedCounts, Numbers<"bytes">>;

void add_fields(FieldsResult& out, const ParsedFields& parsed) {
  add_parsed(out, parsed);
  out.add("bytes", parsed.bytes);
}

void parse_fixed_values(FieldsResult& out, std::span<const char> text, size_t first_line,
                        size_t per_line, size_t width, std::int64_t decimals, std::int64_t scale,
                        size_t wanted, bool keep_digits, const Values& room) {
  visit<RealText>(room.dtype, [&]<Scalar T>(T) {
    add_fields(out, parse_fields(text, first_line, {per_line, width, decimals, scale}, wanted,
                                 keep_digits, room.array.writable<T>()));
  });
}

void parse_fixed_positions(FieldsResult& out, std::span<const char> text, size_t first_line,
                           size_t per_line, size_t width, size_t wanted, size_t most,
                           size_t previous, const Indices& room) {
  visit_width(room.wide(), [&]<Index I>(I) {
    add_fields(out, parse_positions(text, first_line, {per_line, width, 0, 0}, wanted, most,
                                    previous, room.array.writable<I>()));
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
