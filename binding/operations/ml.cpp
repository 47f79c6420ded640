// The kernels of nonzero/ml, which take float32 or float64.
#include "nonzero/ml/normalize.hpp"
#include "nonzero/ml/sampled_matmul.hpp"
#include "nonzero/ml/top_k.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<RowNorm>{
    "RowNorm", {{"l1", RowNorm::l1}, {"l2", RowNorm::l2}, {"max", RowNorm::max}}};

namespace {

void csr_top_k(CsrResult& out, const CsrOperand& a, size_t k) {
  visit<OnlyReal>(a, [&](auto view) { out.add(top_k(view, {.k = k}, out.allocator())); });
}

void csr_matmul_top_k(CsrResult& out, const CsrOperand& a, const CsrOperand& b, size_t k,
                      double threshold) {
  visit<OnlyReal>(a, [&]<Index I, Real T>(CsrView<I, T> left) {
    out.add(matmul_top_k(left, view_of<I, T>(b), {k, threshold}, out.allocator()));
  });
}

void csr_sampled_matmul(DataResult& out, const CsrPatternOperand& mask, const Values& x,
                        const Array& y_transposed, size_t inner) {
  visit(mask, [&](auto pattern) {
    visit<OnlyReal>(x, [&]<Real T>(std::span<const T> left) {
      out.add("data", sampled_matmul(pattern, left, y_transposed.as<T>(), inner, out.allocator()));
    });
  });
}

void csr_normalize(DataResult& out, const CsrOperand& a, RowNorm norm) {
  visit<OnlyReal>(a,
                  [&](auto view) { out.add("data", normalize_rows(view, norm, out.allocator())); });
}

const Exports ml_exports{
    operation<csr_top_k>("csrTopK"),
    operation<csr_matmul_top_k>("csrMatmulTopK"),
    operation<csr_sampled_matmul>("csrSampledMatmul"),
    operation<csr_normalize>("csrNormalize"),
};

}  // namespace
}  // namespace nonzero::binding
