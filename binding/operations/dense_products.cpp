// Sparse times dense.
#include "nonzero/coo/matvec.hpp"
#include "nonzero/csr/matvec.hpp"
#include "nonzero/dia/matvec.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void csr_matvec(const CsrOperand& a, bool transposed, const ProductOperand& p) {
  visit<Summed>(a, [&]<Index I, Scalar T>(CsrView<I, T> view) {
    if (transposed) {
      transposed_matvec(view, view_of<T>(p));
    } else {
      matvec(view, view_of<T>(p));
    }
  });
}

void coo_matvec(const CooOperand& a, const ProductOperand& p) {
  visit<Summed>(a, [&]<Index I, Scalar T>(CooView<I, T> view) { matvec(view, view_of<T>(p)); });
}

void dia_matvec(const DiaOperand& a, const ProductOperand& p) {
  visit<Summed>(a, [&]<Scalar T>(const DiaView<T>& view) { matvec(view, view_of<T>(p)); });
}

const Exports dense_products_exports{
    operation<csr_matvec>("csrMatvec"),
    operation<coo_matvec>("cooMatvec"),
    operation<dia_matvec>("diaMatvec"),
};

}  // namespace
}  // namespace nonzero::binding
