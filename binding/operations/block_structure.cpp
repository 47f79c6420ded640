// Converting and rearranging BSR arrays.
#include "nonzero/bsr/convert.hpp"
#include "nonzero/bsr/reorder.hpp"
#include "operations/blocks.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void bsr_to_csr(CsrResult& out, const BsrOperand& a) {
  visit<Moved>(a, [&](auto view) { out.add(to_csr(view, out.allocator())); });
}

void csr_to_bsr(CsrResult& out, const CsrOperand& a, Shape block) {
  visit<Summed>(a, [&](auto view) { add_blocks(out, to_bsr(view, block, out.allocator())); });
}

void csr_block_side(Result<Numbers<"count">>& out, const CsrPatternOperand& a) {
  visit(a, [&](auto pattern) { out.add("count", detect_block_side(pattern)); });
}

void bsr_transpose(CsrResult& out, const BsrOperand& a) {
  visit<Moved>(a, [&](auto view) { add_blocks(out, transpose(view, out.allocator())); });
}

void bsr_sort_indices(CsrResult& out, const BsrOperand& a) {
  visit<Moved>(a, [&](auto view) { add_blocks(out, sort_indices(view, out.allocator())); });
}

void bsr_eliminate_zeros(CsrResult& out, const BsrOperand& a) {
  visit<Summed>(a, [&](auto view) { add_blocks(out, eliminate_zeros(view, out.allocator())); });
}

const Exports block_structure_exports{
    operation<bsr_to_csr>("bsrToCsr"),
    operation<csr_to_bsr>("csrToBsr"),
    operation<csr_block_side>("csrBlockSide"),
    operation<bsr_transpose>("bsrTranspose"),
    operation<bsr_sort_indices>("bsrSortIndices"),
    operation<bsr_eliminate_zeros>("bsrEliminateZeros"),
};

}  // namespace
}  // namespace nonzero::binding
