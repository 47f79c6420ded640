// Norms, bandwidths and the exponential.
#include "linalg/operands.hpp"
#include "nonzero/linalg/exponential.hpp"

namespace nonzero::binding {
namespace {

using namespace linalg;

void values_norm(Results& out, const Values& values, size_t length, double p) {
  visit_field(values.dtype,
              [&]<Field T>(T) { out.add("value", vector_norm(values.array.as<T>(), length, p)); });
}

void line_norms(Results& out, const CsrOperand& a, double p) {
  visit_field(a.data.dtype, [&]<Field T>(T) {
    visit_width(a.pattern.indices.wide(), [&]<Index I>(I) {
      out.add("data", row_norms(view_of<I, T>(a), p, out.allocator()));
    });
  });
}

void one_norm_estimate(Results& out, DType dtype, const OperatorOperand& a) {
  visit_field(dtype, [&]<Field T>(T) { out.add("value", estimate_one_norm(a.as<T>("A"))); });
}

void bandwidth(Results& out, Shape shape, const Indices& row, const Indices& col) {
  visit(row, [&]<Index I>(std::span<const I> rows) {
    const auto cols = col.as<I>();
    require_length("col", cols.size(), rows.size());
    Bandwidth found;
    for (size_t k = 0; k < rows.size(); ++k) {
      found.include(checked_index(rows[k], shape.rows), checked_index(cols[k], shape.cols));
    }
    out.add("lower", found.lower);
    out.add("upper", found.upper);
  });
}

void exponential_product(Results& out, const OperatorOperand& a, const Values& b,
                         const AnyScalar& t, const AnyScalar& shift) {
  visit_field(b.dtype, [&]<Field T>(T) {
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
    operation<bandwidth>("bandwidth"),
    operation<exponential_product>("exponentialProduct"),
};

}  // namespace
}  // namespace nonzero::binding
