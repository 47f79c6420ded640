// Products of BSR arrays.
#include "nonzero/bsr/matmul.hpp"
#include "nonzero/bsr/matvec.hpp"
#include "operations/blocks.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void bsr_matvec(const BsrOperand& a, bool transposed, const ProductOperand& p) {
  visit<Summed>(a, [&]<Index I, Scalar T>(BsrView<I, T> view) {
    if (transposed) {
      transposed_matvec(view, view_of<T>(p));
    } else {
      matvec(view, view_of<T>(p));
    }
  });
}

void bsr_matmul(CsrResult& out, const BsrOperand& a, const BsrOperand& b) {
  visit<Summed>(a, [&]<Index I, Scalar T>(BsrView<I, T> left) {
    add_blocks(out, matmul(left, view_of<I, T>(b), out.allocator()));
  });
}

const Exports block_products_exports{
    operation<bsr_matvec>("bsrMatvec"),
    operation<bsr_matmul>("bsrMatmul"),
};

}  // namespace
}  // namespace nonzero::binding
