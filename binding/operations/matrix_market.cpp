// The body of a Matrix Market file, and matrices that are stored as one triangle.
#include "nonzero/io/matrix_market.hpp"

#include "nonzero/io/find_symmetry.hpp"
#include "operations/text.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<Symmetry>{"Symmetry",
                                          {{"general", Symmetry::general},
                                           {"symmetric", Symmetry::symmetric},
                                           {"skew-symmetric", Symmetry::skew_symmetric},
                                           {"hermitian", Symmetry::hermitian}}};

namespace {

void parse_matrix_market(Result<ParsedCounts, Numbers<"listed", "surplusLine">>& out,
                         std::span<const char> text, size_t first_line, Shape shape,
                         Symmetry symmetry, size_t index_fields, size_t value_fields, size_t listed,
                         size_t declared, const RoomOperand& arrays) {
  const LineLayout layout{shape, symmetry, index_fields, value_fields, arrays.keep_digits};
  const Range expected{listed, std::max(listed, declared)};
  visit_room<AnyText>(arrays, [&](const auto& room) {
    const ParsedLines parsed = parse_entries(text, first_line, layout, expected, room);
    add_parsed(out, parsed);
    out.add("listed", parsed.listed);
    out.add("surplusLine", parsed.surplus_line);
  });
}

void mirror(CooResult& out, const CooOperand& a, Symmetry symmetry) {
  visit<Exact>(a, [&](auto view) { out.add(mirror_entries(view, symmetry, out.allocator())); });
}

void csr_mirror(CsrResult& out, const CsrOperand& a, Symmetry symmetry) {
  visit<Exact>(a, [&](auto view) { out.add(mirror_lines(view, symmetry, out.allocator())); });
}

void screen_symmetry(Result<Numbers<"possible">>& out, const CooPatternOperand& a) {
  visit(a, [&](auto pattern) { out.add("possible", size_t{may_be_symmetric(pattern)}); });
}

void find_symmetries(Result<Numbers<"found", "diagonal">>& out, const CooOperand& a,
                     const CooOperand& t, bool signed_zeros) {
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
