// The body of a Matrix Market file, and matrices that are stored as one triangle.
#include "nonzero/io/matrix_market.hpp"

#include "nonzero/io/find_symmetry.hpp"
#include "operations/text.hpp"

namespace nonzero::binding {
namespace {

void parse_matrix_market(Results& out, const Array& text, size_t first_line, Shape shape,
                         Choice<Symmetry::hermitian> symmetry, size_t index_fields,
                         size_t value_fields, size_t listed, size_t declared, bool keep_digits,
                         const Indices& row, const Indices& col, const Values& data) {
  const LineLayout layout{shape, symmetry.value, index_fields, value_fields, keep_digits};
  const Range expected{listed, std::max(listed, declared)};
  visit_room<AnyText>(row, col, data, [&](const auto& room) {
    const ParsedLines parsed = parse_entries(text.as<char>(), first_line, layout, expected, room);
    add_parsed(out, parsed);
    out.add("listed", parsed.listed);
    out.add("surplusLine", parsed.surplus_line);
  });
}

void mirror(Results& out, const CooOperand& a, Choice<Symmetry::hermitian> symmetry) {
  visit<Exact>(a,
               [&](auto view) { out.add(mirror_entries(view, symmetry.value, out.allocator())); });
}

void csr_mirror(Results& out, const CsrOperand& a, Choice<Symmetry::hermitian> symmetry) {
  visit<Exact>(a, [&](auto view) { out.add(mirror_lines(view, symmetry.value, out.allocator())); });
}

void screen_symmetry(Results& out, const CooPatternOperand& a) {
  visit(a, [&](auto pattern) { out.add("possible", size_t{may_be_symmetric(pattern)}); });
}

void find_symmetries(Results& out, const CooOperand& a, const CooOperand& t, bool signed_zeros) {
  visit<AnyText>(a, [&]<Index I, Scalar T>(CooView<I, T> view) {
    const Symmetries symmetries = compare_with_transpose(view, view_of<I, T>(t), signed_zeros);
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
