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
  if (const auto* a = std::get_if<CsrOperand>(&operand.source); a && a->data.dtype == dtype) {
    visit_width(a->pattern.indices.wide(),
                [&]<Index I>(I) { result = linalg::sparse_operator(name, view_of<I, T>(*a)); });
  }
  if (const auto* inverse = std::get_if<OperatorOperand::Inverse>(&operand.source)) {
    if (const auto* f = factorization_in<T>(inverse->factorization)) {
      result = inverse->of_root ? f->inverse_root() : f->inverse();
    }
  }
  if (const auto* f = std::get_if<OperatorOperand::Function>(&operand.source);
      f && f->dtype == dtype && f->multiply) {
    result = {f->shape, [f](const Vector<T>& x, Vector<T>& y, bool adjoint) {
                f->multiply(linalg::as_doubles(x.view()), adjoint, linalg::as_doubles(y.span()));
              }};
  }
  return result;
}

}  // namespace

OperatorOperand OperatorOperand::read(Arguments& arguments) {
  switch (arguments.next<size_t>()) {
    case 0:
      return {};
    case 1:
      return {arguments.next<CsrOperand>()};
    case 2:
      return {Inverse{arguments.next<Handle>(), arguments.next<bool>()}};
    case 3:
      return {
          Function{arguments.next<Shape>(), arguments.next<DType>(), arguments.next<Callback>()}};
    default:
      fail<ArgumentError>("Expected a kind of operator");
  }
}

template <Field T>
Operator<T> OperatorOperand::as(const char* name) const {
  Operator<T> result = in_own_field<T>(*this, name);
  if constexpr (Complex<T>) {
    if (!result) result = linalg::complexified(in_own_field<double>(*this, name));
  }
  if (!result && !std::holds_alternative<std::monostate>(source)) {
    fail<ArgumentError>("Expected ", name, " to have the dtype of the problem");
  }
  return result;
}

template Operator<double> OperatorOperand::as(const char*) const;
template Operator<Complex128> OperatorOperand::as(const char*) const;

}  // namespace nonzero::binding
