// Products of BSR arrays.
#include "nonzero/bsr/matmul.hpp"
#include "nonzero/bsr/matvec.hpp"
#include "operations/blocks.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void bsr_matvec(Results& /*out*/, const CsrOperand& a, Shape block, bool transposed,
                const ProductOperand& p) {
  visit<Summed>(a, block, [&]<Index I, Scalar T>(BsrView<I, T> view) {
    if (transposed) {
      transposed_matvec(view, view_of<T>(p));
    } else {
      matvec(view, view_of<T>(p));
    }
  });
}

void bsr_matmul(Results& out, const CsrOperand& a, Shape a_block, const CsrOperand& b,
                Shape b_block) {
  visit<Summed>(a, a_block, [&]<Index I, Scalar T>(BsrView<I, T> left) {
    add_blocks(out, matmul(left, view_of<I, T>(b, b_block), out.allocator()));
  });
}

const Exports block_products_exports{
    operation<bsr_matvec>("bsrMatvec"),
    operation<bsr_matmul>("bsrMatmul"),
};

}  // namespace
}  // namespace nonzero::binding
