// Conversions among the sparse formats.
#include "nonzero/coo/to_csr.hpp"
#include "nonzero/csr/expand.hpp"
#include "nonzero/csr/to_dia.hpp"
#include "nonzero/csr/transpose.hpp"
#include "nonzero/dia/to_csr.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void csr_transpose(CsrResult& out, const CsrOperand& a) {
  visit<Moved>(a, [&](auto view) { out.add(transpose(view, out.allocator())); });
}

void csr_expand_rows(DataResult& out, const CsrPatternOperand& a) {
  visit(a, [&](auto pattern) { out.add("data", expand_rows(pattern, out.allocator())); });
}

void csr_to_dia(DiaResult& out, const CsrOperand& a) {
  visit<Summed>(a, [&](auto view) { out.add(to_dia(view, out.allocator())); });
}

void coo_to_csr(CsrResult& out, const CooOperand& a) {
  visit<Summed>(a, [&](auto view) { out.add(to_csr(view, out.allocator())); });
}

void dia_to_csr(CsrResult& out, const DiaOperand& a, bool wide) {
  visit<Summed>(a, [&](const auto& view) {
    visit_width(wide, [&]<Index I>(I) { out.add(to_csr<I>(view, out.allocator())); });
  });
}

void dia_copy(DiaResult& out, const DiaOperand& a) {
  visit<Moved>(a, [&](const auto& view) { out.add(copy(view, out.allocator())); });
}

const Exports conversions_exports{
    operation<csr_transpose>("csrTranspose"), operation<csr_expand_rows>("csrExpandRows"),
    operation<csr_to_dia>("csrToDia"),        operation<coo_to_csr>("cooToCsr"),
    operation<dia_to_csr>("diaToCsr"),        operation<dia_copy>("diaCopy"),
};

}  // namespace
}  // namespace nonzero::binding
