// The kernels of nonzero/ml, which take float32 or float64.
#include "nonzero/ml/normalize.hpp"
#include "nonzero/ml/sampled_matmul.hpp"
#include "nonzero/ml/top_k.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {
namespace {

template <class Visitor>
void visit_floats(const CsrOperand& a, const Visitor& visitor) {
  visit_width(a.pattern.indices.wide(), [&]<Index I>(I) {
    if (a.data.dtype == DType::float32) {
      visitor(view_of<I, float>(a));
    } else if (a.data.dtype == DType::float64) {
      visitor(view_of<I, double>(a));
    } else {
      fail<ArgumentError>("Expected float32 or float64 values");
    }
  });
}

void csr_top_k(Results& out, const CsrOperand& a, size_t k) {
  visit_floats(a, [&](auto view) { out.add(top_k(view, {.k = k}, out.allocator())); });
}

void csr_matmul_top_k(Results& out, const CsrOperand& a, const CsrOperand& b, size_t k,
                      double threshold) {
  visit_floats(a, [&]<Index I, Real T>(CsrView<I, T> left) {
    out.add(matmul_top_k(left, view_of<I, T>(b), {k, threshold}, out.allocator()));
  });
}

void csr_sampled_matmul(Results& out, const CsrPatternOperand& mask, const Values& x,
                        const Array& y_transposed, size_t inner) {
  visit(mask, [&](auto pattern) {
    const auto multiply_as = [&]<Real T>(T) {
      out.add("data", sampled_matmul(pattern, x.array.as<T>(), y_transposed.as<T>(), inner,
                                     out.allocator()));
    };
    if (x.dtype == DType::float32) {
      multiply_as(float{});
    } else {
      multiply_as(double{});
    }
  });
}

void csr_normalize(Results& out, const CsrOperand& a, size_t norm) {
  visit_floats(a, [&](auto view) {
    out.add("data", normalize_rows(view, static_cast<RowNorm>(norm), out.allocator()));
  });
}

const Exports ml_exports{
    operation<csr_top_k>("csrTopK"),
    operation<csr_matmul_top_k>("csrMatmulTopK"),
    operation<csr_sampled_matmul>("csrSampledMatmul"),
    operation<csr_normalize>("csrNormalize"),
};

}  // namespace
}  // namespace nonzero::binding
