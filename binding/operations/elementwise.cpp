// Element-wise operations that look at a pattern.
#include "nonzero/bsr/cells.hpp"
#include "nonzero/csr/merge.hpp"
#include "operations/blocks.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

template <class Policy, class Op>
void csr_merge(CsrResult& out, const CsrOperand& a, const CsrOperand& b) {
  visit<Policy>(a, [&]<Index I, Scalar T>(CsrView<I, T> left) {
    out.add(merge(left, view_of<I, T>(b), Op{}, out.allocator()));
  });
}

void csr_align(Result<CsrFields, Buffers<"other">>& out, const CsrPatternOperand& a,
               const CsrPatternOperand& b) {
  visit(a, [&]<Index I>(CsrPattern<I> left) {
    Alignment<I> alignment = align(left, view_of<I>(b), out.allocator());
    out.add(std::move(alignment.from_a));
    out.add("other", std::move(alignment.from_b));
  });
}

void csr_fill_absent(CsrResult& out, const CsrOperand& a, const AnyScalar& fill) {
  visit<Summed>(a, [&]<Index I, Scalar T>(CsrView<I, T> view) {
    out.add(fill_absent(view, fill.as<T>(), out.allocator()));
  });
}

template <class Policy, class Op>
void combine_dense(DataResult& out, const BsrOperand& a, const Array& dense, size_t row_stride,
                   size_t column_stride) {
  visit<Policy>(a, [&]<Index I, Scalar T>(BsrView<I, T> view) {
    out.add("data", combine(view, Broadcast<T>{dense.as<T>(), row_stride, column_stride}, Op{},
                            out.allocator()));
  });
}

const Exports elementwise_exports{
    operation<csr_merge<Summed, Add>>("csrAdd"),
    operation<csr_merge<Summed, Subtract>>("csrSubtract"),
    operation<csr_merge<Summed, Multiply>>("csrMultiply"),
    operation<csr_merge<Exact, Maximum>>("csrMaximum"),
    operation<csr_merge<Exact, Minimum>>("csrMinimum"),
    operation<csr_merge<Summed, NotEqual>>("csrNotEqual"),
    operation<csr_merge<Exact, Less>>("csrLess"),
    operation<csr_align>("csrAlign"),
    operation<csr_fill_absent>("csrFillAbsent"),
    operation<combine_dense<Summed, Multiply>>("multiplyByDense"),
    operation<combine_dense<OnlyInexact, Divide>>("divideByDense"),
};

}  // namespace
}  // namespace nonzero::binding
