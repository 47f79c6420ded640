// Checking and cleaning up the structure of an array.
#include "nonzero/coo/validate.hpp"
#include "nonzero/core/ranks.hpp"
#include "nonzero/csr/canonical.hpp"
#include "nonzero/csr/validate.hpp"
#include "nonzero/values/extent.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<Order>{
    "Order",
    {{"unsorted", Order::unsorted}, {"sorted", Order::sorted}, {"canonical", Order::canonical}}};

namespace {

using OrderResult = Result<Coded<"order", Order>>;

void csr_validate(OrderResult& out, const CsrPatternOperand& a) {
  visit(a, [&](auto pattern) { out.add("order", validate(pattern)); });
}

void coo_validate(OrderResult& out, const std::vector<size_t>& shape,
                  const std::vector<Indices>& coords) {
  require_length("coords", coords.size(), shape.size());
  visit_width(!coords.empty() && coords[0].wide(), [&]<Index I>(I) {
    std::vector<Axis<I>> axes(shape.size());
    for (size_t a = 0; a < shape.size(); ++a) axes[a] = {coords[a].as<I>(), shape[a]};
    out.add("order", validate<I>(axes));
  });
}

void dia_count(Result<Numbers<"count">>& out, const DiaOperand& a) {
  visit<Moved>(a, [&](const auto& view) { out.add("count", view.nnz()); });
}

void index_extent(Result<Numbers<"count">>& out, const Indices& indices) {
  visit(indices, [&](auto values) { out.add("count", extent(values)); });
}

void index_ranks(Result<Buffers<"distinct", "ranks">>& out, const Indices& first,
                 const Indices& second, size_t bound) {
  visit(first, [&]<Index I>(std::span<const I> values) {
    Ranks<I> ranked = rank_indices(values, second.as<I>(), bound, out.allocator());
    out.add("distinct", std::move(ranked.distinct));
    out.add("ranks", std::move(ranked.ranks));
  });
}

void csr_sort_indices(CsrResult& out, const CsrOperand& a) {
  visit<Moved>(a, [&](auto view) { out.add(sort_indices(view, out.allocator())); });
}

void csr_sum_duplicates(CsrResult& out, const CsrOperand& a) {
  visit<Summed>(a, [&](auto view) { out.add(sum_duplicates(view, out.allocator())); });
}

void csr_eliminate_zeros(CsrResult& out, const CsrOperand& a) {
  visit<Summed>(a, [&](auto view) { out.add(eliminate_zeros(view, out.allocator())); });
}

const Exports structure_exports{
    operation<csr_validate>("csrValidate"),
    operation<coo_validate>("cooValidate"),
    operation<dia_count>("diaCount"),
    operation<index_extent>("indexExtent"),
    operation<index_ranks>("indexRanks"),
    operation<csr_sort_indices>("csrSortIndices"),
    operation<csr_sum_duplicates>("csrSumDuplicates"),
    operation<csr_eliminate_zeros>("csrEliminateZeros"),
};

}  // namespace
}  // namespace nonzero::binding
