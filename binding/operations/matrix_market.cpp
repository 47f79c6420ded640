// The body of a Matrix Market file.
#include "nonzero/io/matrix_market.hpp"
#include "nonzero/io/symmetry.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

/// The four types that text is parsed as. lib casts them to the others.
struct Parsed {
  template <class T>
  using Type = std::conditional_t<Complex<T>, std::complex<double>,
                                  std::conditional_t<Integer<T> && sizeof(T) == 8, T, double>>;
};

void parse_matrix_market(Results& out, const Array& text, size_t first_line, Shape shape,
                         size_t index_fields, size_t value_fields, bool keep_digits,
                         const Indices& row, const Indices& col, const Values& data) {
  const LineLayout layout{shape, index_fields, value_fields, keep_digits};
  visit_width(row.wide(), [&]<Index I>(I) {
    visit<Parsed>(data.dtype, [&]<Scalar T>(T) {
      const EntryRoom<I, T> room{row.array.writable<I>(), col.array.writable<I>(),
                                 data.array.writable<T>()};
      const ParsedLines parsed = parse_entries(text.as<char>(), first_line, layout, room);
      out.add("entries", parsed.entries);
      out.add("lines", parsed.lines);
      out.add("unfitLine", parsed.unfit_line);
      out.add("surplusLine", parsed.surplus_line);
    });
  });
}

void array_positions(Results& out, Shape shape, size_t symmetry, bool wide) {
  visit_width(wide, [&]<Index I>(I) {
    auto [row, col] = stored_positions<I>(shape, static_cast<Symmetry>(symmetry), out.allocator());
    out.add("row", std::move(row));
    out.add("col", std::move(col));
  });
}

void mirror(Results& out, const CooOperand& a, size_t symmetry) {
  visit<Parsed>(a, [&](auto view) {
    out.add(mirror_entries(view, static_cast<Symmetry>(symmetry), out.allocator()));
  });
}

const Exports exports{
    operation<parse_matrix_market>("parseMatrixMarket"),
    operation<array_positions>("arrayPositions"),
    operation<mirror>("mirror"),
};

}  // namespace
}  // namespace nonzero::binding
