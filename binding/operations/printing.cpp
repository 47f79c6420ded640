// Entries as text, and as the bins of a picture.
#include "nonzero/io/density.hpp"
#include "nonzero/io/print.hpp"
#include "operations/text.hpp"

namespace nonzero::binding {

void list_fields(auto& in, Texts& texts) {
  in.record("TextsArgs").field("bytes", texts.bytes).field("bounds", texts.bounds);
}

namespace {

/// The length of the text. If that is more than the room, nothing was stored.
using PrintResult = Result<Numbers<"length">>;

void entry_lines(PrintResult& out, const CooOperand& a, size_t index_fields, size_t first_index,
                 bool with_values, bool lower_triangle, size_t precision,
                 const std::string& separator, const Texts& row_texts, const Texts& col_texts,
                 std::span<char> room) {
  const EntryStyle style{a.shape,        index_fields,
                         first_index,    with_values,
                         lower_triangle, static_cast<int>(std::min<size_t>(precision, 17)),
                         separator,      {row_texts, col_texts}};
  visit_width(a.row.wide(), [&]<Index I>(I) {
    visit<AnyText>(a.data, [&](auto data) {
      out.add("length", print_entries(a.row.as<I>(), a.col.as<I>(), data, style, room));
    });
  });
}

void sample_lines(PrintResult& out, const CsrOperand& a, size_t begin, size_t end,
                  const Texts& head_texts, size_t first_index, std::span<char> room) {
  visit<RealText>(a, [&](auto view) {
    out.add("length", print_samples(view, {begin, end}, head_texts, first_index, room));
  });
}

void field_lines(PrintResult& out, const Values& numbers, size_t per_line, size_t width,
                 size_t offset, std::span<char> room) {
  visit<RealText>(numbers, [&]<Scalar T>(std::span<const T> items) {
    out.add("length", print_fields(items, per_line, width, static_cast<T>(offset), room));
  });
}

template <class Pattern>
void density(DataResult& out, const Pattern& a, Shape step) {
  visit(a, [&](auto view) { out.add("data", count_in_bins(view, step, out.allocator())); });
}

const Exports printing_exports{
    operation<entry_lines>("printEntries"),
    operation<sample_lines>("printSamples"),
    operation<field_lines>("printFields"),
    operation<density<CsrPatternOperand>>("csrDensity"),
    operation<density<CooPatternOperand>>("cooDensity"),
};

}  // namespace
}  // namespace nonzero::binding
