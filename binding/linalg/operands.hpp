// The operands of linear algebra: factorisations and operators, in float64 or complex128.
#pragma once

#include "linalg/operator_resource.hpp"
#include "nonzero/linalg/direct/factorization.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

using linalg::Complex128;
using linalg::Field;

using OnlyField = Only<double, Complex128>;

template <Field T>
struct HeldFactorization final : OperatorResource<T> {
  explicit HeldFactorization(linalg::Factorization<T> made) : value(std::move(made)) {}

  [[nodiscard]] size_t bytes() const override { return value.bytes(); }

  [[nodiscard]] linalg::Operator<T> make_operator(const char* /*name*/) const override {
    return value.inverse();
  }

  linalg::Factorization<T> value;
};

/// Null if the handle holds something else.
template <Field T>
const linalg::Factorization<T>* factorization_in(const Handle& handle) {
  const auto* held = dynamic_cast<const HeldFactorization<T>*>(handle.get());
  return held != nullptr ? &held->value : nullptr;
}

/// Calls visitor(factorization).
template <class Visitor>
void visit_factorization(const Handle& handle, const Visitor& visitor) {
  if (const auto* real = factorization_in<double>(handle)) {
    visitor(*real);
  } else if (const auto* complex = factorization_in<Complex128>(handle)) {
    visitor(*complex);
  } else {
    fail<ArgumentError>("Expected a factorisation");
  }
}

/// Calls visitor(copy), with a checked copy of a square matrix.
template <class Visitor>
void visit_matrix(const CsrOperand& a, bool keep_zeros, const Visitor& visitor) {
  visit<OnlyField>(a.data.dtype, [&]<Field T>(T) {
    visitor(linalg::checked_copy(view_of<std::int32_t, T>(a), keep_zeros));
  });
}

enum class OperatorKind : std::uint8_t {
  none,
  matrix,
  native,        ///< any OperatorResource
  inverse_root,  ///< the inverse of the factor of a Cholesky factorisation
  function,
};

template <>
inline constexpr Codes codes_of<OperatorKind>{"OperatorKind",
                                              {{"none", OperatorKind::none},
                                               {"matrix", OperatorKind::matrix},
                                               {"native", OperatorKind::native},
                                               {"inverseRoot", OperatorKind::inverse_root},
                                               {"function", OperatorKind::function}}};

/// Only the fields of its kind are set.
struct OperatorOperand {
  /// Borrows this operand. A real one serves for complex vectors too. `name` is for messages.
  template <Field T>
  [[nodiscard]] linalg::Operator<T> as(const char* name) const;

  OperatorKind kind;
  CsrOperand matrix;
  Handle handle;
  Shape shape;
  DType dtype;
  Callback multiply;
};

void list_fields(auto& in, OperatorOperand& a) {
  in.record("OperatorArgs").field("kind", a.kind);
  if (a.kind == OperatorKind::matrix) {
    in.field("matrix", a.matrix);
  } else if (a.kind == OperatorKind::function) {
    in.field("shape", a.shape).field("dtype", a.dtype).field("multiply", a.multiply);
  } else if (a.kind != OperatorKind::none) {
    in.field("handle", a.handle);
  }
}

/// The columns of a row-major matrix with that many rows. Throws ArgumentError unless it is finite.
template <Field T>
linalg::Basis<T> columns_of(const char* name, const Array& cells, size_t rows) {
  const auto values = cells.as<T>();
  const size_t count = rows == 0 ? 0 : values.size() / rows;
  require_length(name, values.size(), count * rows);
  linalg::require_finite(name, values);
  linalg::Basis<T> columns;
  for (size_t j = 0; j < count; ++j) columns.push_back(linalg::column_of(values, count, j));
  return columns;
}

/// Writes the row-major matrix that has these columns.
template <Field T>
void write_columns(const linalg::Basis<T>& columns, T* cells) {
  parallel_for(columns.empty() ? 0 : columns[0].size(), columns.size(), [&](Range part) {
    T* cell = cells + part.begin * columns.size();
    for (size_t i = part.begin; i < part.end; ++i) {
      for (const auto& column : columns) *cell++ = column[i];
    }
  });
}

template <class Out, Field T>
void add_columns(Out& out, typename Out::BufferName name, const linalg::Basis<T>& columns) {
  Buffer<T> cells(columns.empty() ? 0 : columns[0].size() * columns.size(), out.allocator());
  write_columns(columns, cells.data());
  out.add(name, std::move(cells));
}

template <class Out, Value T>
void add_list(Out& out, typename Out::BufferName name, const std::vector<T>& list) {
  out.add(name, parallel_copy<T>(list, out.allocator()));
}

}  // namespace nonzero::binding
