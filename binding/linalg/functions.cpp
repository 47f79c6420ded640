// Norms, bandwidths and the exponential.
#include "linalg/operands.hpp"
#include "nonzero/coo/bandwidth.hpp"
#include "nonzero/linalg/exponential.hpp"
#include "nonzero/linalg/matrix_function.hpp"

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

/// Gives the results for the times one after another.
void exponential_product(DataResult& out, const OperatorOperand& a, const Values& b,
                         const Array& times, const AnyScalar& shift) {
  visit<OnlyField>(b.dtype, [&]<Field T>(T) {
    const Operator<T> matrix = a.as<T>("A");
    const Vector<T> list = parallel_copy(times.as<T>());
    require_finite("t", list.view());
    const size_t cells = b.array.as<T>().size();
    Buffer<T> results(saturating_product(cells, list.size()), out.allocator());
    const auto take = [&](size_t k, const Basis<T>& columns) {
      write_columns(columns, results.data() + k * cells);
    };
    exponential_at_times<T>(matrix, columns_of<T>("B", b.array, matrix.shape.rows), list.view(),
                            shift.as<T>(), take);
    out.add("data", std::move(results));
  });
}

/// `f` gets a column-major square matrix, and answers with the first column of f of it.
void function_product(DataResult& out, const OperatorOperand& a, const Values& b,
                      const AnyScalar& t, double tolerance, bool hermitian, const Callback& f) {
  if (!f) fail<ArgumentError>("Expected a function");
  visit<OnlyField>(b.dtype, [&]<Field T>(T) {
    const auto first_column = [&](const Dense<T>& h) {
      std::vector<T> column(h.rows());
      f(as_doubles(h.cells()), false, as_doubles(std::span(column)));
      return column;
    };
    const Vector<T> x = function_times<T>(first_column, a.as<T>("A"), b.array.as<T>(), t.as<T>(),
                                          tolerance, hermitian);
    out.add("data", parallel_copy(x.view(), out.allocator()));
  });
}

const Exports functions_exports{
    operation<values_norm>("valuesNorm"),
    operation<line_norms>("lineNorms"),
    operation<one_norm_estimate>("oneNormEstimate"),
    operation<coo_bandwidth>("bandwidth"),
    operation<exponential_product>("exponentialProduct"),
    operation<function_product>("functionProduct"),
};

}  // namespace
}  // namespace nonzero::binding
