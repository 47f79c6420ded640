// Conversions to and from dense arrays.
#include "nonzero/dense/from_sparse.hpp"
#include "nonzero/dense/to_csr.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

void csr_to_dense(const CsrOperand& a, bool transposed, const Array& cells) {
  visit<Summed>(a, [&]<Index I, Scalar T>(CsrView<I, T> view) {
    if (transposed) {
      transposed_to_dense(view, cells.writable<T>());
    } else {
      to_dense(view, cells.writable<T>());
    }
  });
}

void coo_to_dense(const CooOperand& a, const Array& cells) {
  visit<Summed>(
      a, [&]<Index I, Scalar T>(CooView<I, T> view) { to_dense(view, cells.writable<T>()); });
}

void dia_to_dense(const DiaOperand& a, const Array& cells) {
  visit<Summed>(a, [&]<Scalar T>(const DiaView<T>& view) { to_dense(view, cells.writable<T>()); });
}

void dense_to_csr(CsrResult& out, Shape shape, const Values& cells, bool wide) {
  visit<Summed>(cells, [&](auto values) {
    visit_width(wide, [&]<Index I>(I) { out.add(to_csr<I>(shape, values, out.allocator())); });
  });
}

const Exports dense_conversions_exports{
    operation<csr_to_dense>("csrToDense"),
    operation<coo_to_dense>("cooToDense"),
    operation<dia_to_dense>("diaToDense"),
    operation<dense_to_csr>("denseToCsr"),
};

}  // namespace
}  // namespace nonzero::binding
