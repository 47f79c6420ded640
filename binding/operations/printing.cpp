// Entries as text, and as the bins of a picture.
#include "nonzero/io/density.hpp"
#include "nonzero/io/print.hpp"
#include "operations/text.hpp"

namespace nonzero::binding {
namespace {

Texts texts_of(const Array& bytes, const Indices& bounds) {
  return {bytes.as<char>(), bounds.as<std::int32_t>()};
}

void entry_lines(Results& out, const CooOperand& a, size_t index_fields, size_t first_index,
                 bool with_values, bool lower_triangle, size_t precision,
                 const std::string& separator, const Array& row_bytes, const Indices& row_bounds,
                 const Array& col_bytes, const Indices& col_bounds, const Array& room) {
  const EntryStyle style{
      a.shape,        index_fields,
      first_index,    with_values,
      lower_triangle, static_cast<int>(std::min<size_t>(precision, 17)),
      separator,      {texts_of(row_bytes, row_bounds), texts_of(col_bytes, col_bounds)}};
  visit_width(a.row.wide(), [&]<Index I>(I) {
    visit<AnyText>(a.data, [&](auto data) {
      out.add("length",
              print_entries(a.row.as<I>(), a.col.as<I>(), data, style, room.writable<char>()));
    });
  });
}

void sample_lines(Results& out, const CsrOperand& a, size_t begin, size_t end,
                  const Array& head_bytes, const Indices& head_bounds, size_t first_index,
                  const Array& room) {
  visit<RealText>(a, [&](auto view) {
    out.add("length", print_samples(view, {begin, end}, texts_of(head_bytes, head_bounds),
                                    first_index, room.writable<char>()));
  });
}

void field_lines(Results& out, const Values& numbers, size_t per_line, size_t width, size_t offset,
                 const Array& room) {
  visit<RealText>(numbers, [&]<Scalar T>(std::span<const T> items) {
    out.add("length",
            print_fields(items, per_line, width, static_cast<T>(offset), room.writable<char>()));
  });
}

template <class Pattern>
void density(Results& out, const Pattern& a, Shape step) {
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
