// Norms, bandwidths and the exponential.
#include "linalg/operands.hpp"
#include "nonzero/coo/bandwidth.hpp"
#include "nonzero/linalg/exponential.hpp"

namespace nonzero::binding {
namespace {

using namespace linalg;

void values_norm(Result<Numbers<"value">>& out, const Values& values, size_t length, double p) {
  visit<OnlyField>(values.dtype, [&]<Field T>(T) {
    out.add("value", vector_norm(values.array.as<T>(), length, p));
  });
}

void line_norms(DataResult& out, const CsrOperand& a, double p) {
  visit<OnlyField>(a, [&](auto view) { out.add("data", row_norms(view, p, out.allocator())); });
}

void one_norm_estimate(Result<Numbers<"value">>& out, DType dtype, const OperatorOperand& a) {
  visit<OnlyField>(dtype, [&]<Field T>(T) { out.add("value", estimate_one_norm(a.as<T>("A"))); });
}

void coo_bandwidth(Result<Numbers<"lower", "upper">>& out, const CooPatternOperand& a) {
  visit(a, [&](auto pattern) {
    const Bandwidth found = bandwidth(pattern);
    out.add("lower", found.lower);
    out.add("upper", found.upper);
  });
}

void exponential_product(DataResult& out, const OperatorOperand& a, const Values& b,
                         const AnyScalar& t, const AnyScalar& shift) {
  visit<OnlyField>(b.dtype, [&]<Field T>(T) {
    const Operator<T> matrix = a.as<T>("A");
    Basis<T> columns = columns_of<T>("B", b.array, matrix.shape.rows);
    const Exponential<T> exponential(matrix, t.as<T>(), shift.as<T>());
    for (Vector<T>& column : columns) exponential.apply(column);
    add_columns(out, "data", columns);
  });
}

const Exports functions_exports{
    operation<values_norm>("valuesNorm"),
    operation<line_norms>("lineNorms"),
    operation<one_norm_estimate>("oneNormEstimate"),
    operation<coo_bandwidth>("bandwidth"),
    operation<exponential_product>("exponentialProduct"),
};

}  // namespace
}  // namespace nonzero::binding
