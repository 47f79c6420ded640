#include "linalg/operands.hpp"

#include "nonzero/linalg/sparse_operator.hpp"

namespace nonzero::binding {

namespace {

using linalg::Operator;
using linalg::Vector;

/// The operator if the operand has the field T, and else none.
template <Field T>
Operator<T> in_own_field(const OperatorOperand& operand, const char* name) {
  constexpr DType dtype = Complex<T> ? DType::complex128 : DType::float64;
  Operator<T> result;
  if (operand.kind == OperatorKind::matrix && operand.matrix.data.dtype == dtype) {
    visit_width(operand.matrix.pattern.indices.wide(), [&]<Index I>(I) {
      result = linalg::sparse_operator(name, view_of<I, T>(operand.matrix));
    });
  } else if (operand.kind == OperatorKind::native) {
    const auto* resource = dynamic_cast<const OperatorResource<T>*>(operand.handle.get());
    if (resource != nullptr) result = resource->make_operator(name);
  } else if (operand.kind == OperatorKind::inverse_root) {
    if (const auto* f = factorization_in<T>(operand.handle)) result = f->inverse_root();
  } else if (operand.kind == OperatorKind::function && operand.dtype == dtype && operand.multiply) {
    result = {operand.shape, [&operand](const Vector<T>& x, Vector<T>& y, bool adjoint) {
                operand.multiply(linalg::as_doubles(x.view()), adjoint,
                                 linalg::as_doubles(y.span()));
              }};
  }
  return result;
}

}  // namespace

template <Field T>
Operator<T> OperatorOperand::as(const char* name) const {
  Operator<T> result = in_own_field<T>(*this, name);
  if constexpr (Complex<T>) {
    if (!result) result = linalg::complexified(in_own_field<double>(*this, name));
  }
  if (!result && kind != OperatorKind::none) {
    fail<ArgumentError>("Expected ", name, " to be an operator with the dtype of the problem");
  }
  return result;
}

template Operator<double> OperatorOperand::as(const char*) const;
template Operator<Complex128> OperatorOperand::as(const char*) const;

}  // namespace nonzero::binding
