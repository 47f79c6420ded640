// The body of a Matrix Market file, and matrices that are stored as one triangle.
#include "nonzero/io/matrix_market.hpp"

#include "operations/text.hpp"

namespace nonzero::binding {
namespace {

void parse_matrix_market(Results& out, const Array& text, size_t first_line, Shape shape,
                         size_t symmetry, size_t index_fields, size_t value_fields, size_t listed,
                         size_t declared, bool keep_digits, const Indices& row, const Indices& col,
                         const Values& data) {
  const LineLayout layout{shape, static_cast<Symmetry>(symmetry), index_fields, value_fields,
                          keep_digits};
  const Range expected{listed, std::max(listed, declared)};
  visit_room<AnyText>(row, col, data, [&](const auto& room) {
    const ParsedLines parsed = parse_entries(text.as<char>(), first_line, layout, expected, room);
    add_parsed(out, parsed);
    out.add("listed", parsed.listed);
    out.add("surplusLine", parsed.surplus_line);
  });
}

void mirror(Results& out, const CooOperand& a, size_t symmetry) {
  visit<Exact>(a, [&](auto view) {
    out.add(mirror_entries(view, static_cast<Symmetry>(symmetry), out.allocator()));
  });
}

void csr_mirror(Results& out, const CsrOperand& a, size_t symmetry) {
  visit<Exact>(a, [&](auto view) {
    out.add(mirror_lines(view, static_cast<Symmetry>(symmetry), out.allocator()));
  });
}

void screen_symmetry(Results& out, Shape shape, const Indices& row, const Indices& col) {
  visit_width(row.wide(), [&]<Index I>(I) {
    out.add("possible", size_t{may_be_symmetric(CooPattern<I>(shape, row.as<I>(), col.as<I>()))});
  });
}

void find_symmetries(Results& out, const CooOperand& a, const CooOperand& t, bool signed_zeros) {
  visit<AnyText>(a, [&]<Index I, Scalar T>(CooView<I, T> view) {
    const CooView<I, T> transpose(t.shape, t.row.as<I>(), t.col.as<I>(), t.data.array.as<T>());
    const Symmetries symmetries = compare_with_transpose(view, transpose, signed_zeros);
    out.add("found", size_t{symmetries.found});
    out.add("diagonal", symmetries.diagonal);
  });
}

const Exports matrix_market_exports{
    operation<parse_matrix_market>("parseMatrixMarket"),
    operation<mirror>("mirror"),
    operation<csr_mirror>("csrMirror"),
    operation<screen_symmetry>("screenSymmetry"),
    operation<find_symmetries>("findSymmetries"),
};

}  // namespace
}  // namespace nonzero::binding
