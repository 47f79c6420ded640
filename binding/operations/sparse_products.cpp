// Sparse times sparse.
#include "nonzero/csr/matmul.hpp"
#include "nonzero/dia/matmul.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void csr_matmul(CsrResult& out, const CsrOperand& a, const CsrOperand& b, bool sorted) {
  visit<Summed>(a, [&]<Index I, Scalar T>(CsrView<I, T> left) {
    out.add(matmul(left, view_of<I, T>(b), sorted, out.allocator()));
  });
}

void dia_matmul(DiaResult& out, const DiaOperand& a, const DiaOperand& b) {
  visit<Summed>(a, [&]<Scalar T>(const DiaView<T>& left) {
    out.add(matmul(left, view_of<T>(b), out.allocator()));
  });
}

const Exports sparse_products_exports{
    operation<csr_matmul>("csrMatmul"),
    operation<dia_matmul>("diaMatmul"),
};

}  // namespace
}  // namespace nonzero::binding
