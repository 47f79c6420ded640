// What the iterative methods know of a matrix: its shape and its products.
#pragma once

#include <functional>

#include "nonzero/linalg/basis.hpp"

namespace nonzero::linalg {

template <Field T>
struct Operator {
  Shape shape;
  /// y = A x, or A^H x if `adjoint`. x and y are distinct and have the right lengths. Only the
  /// thread that called the solver calls this. Empty for an operator that was not given.
  std::function<void(const Vector<T>& x, Vector<T>& y, bool adjoint)> multiply;

  explicit operator bool() const { return static_cast<bool>(multiply); }

  void apply(const Vector<T>& x, Vector<T>& y, bool adjoint = false) const {
    throw_if_cancelled();
    multiply(x, y, adjoint);
  }

  Vector<T> operator()(const Vector<T>& x, bool adjoint = false) const {
    Vector<T> y(adjoint ? shape.cols : shape.rows);
    apply(x, y, adjoint);
    return y;
  }

  Basis<T> operator()(const Basis<T>& columns) const {
    Basis<T> products;
    for (const Vector<T>& x : columns) products.push_back((*this)(x));
    return products;
  }

  /// The product with x, kept in `room`; or x itself, so no temporary, if there is no operator.
  const Vector<T>& apply_if_given(const Vector<T>& x, Vector<T>& room, bool adjoint = false) const {
    if (!multiply) return x;  // NOLINT(bugprone-return-const-ref-from-parameter)
    if (room.size() != x.size()) room = Vector<T>(x.size());
    apply(x, room, adjoint);
    return room;
  }

  /// Throws ShapeError unless this is n x n or was not given.
  void require_order(const char* name, size_t n) const {
    if (!multiply || shape == Shape{n, n}) return;
    fail<ShapeError>("Expected ", name, " to be ", n, " x ", n, ", received ", shape.rows, " x ",
                     shape.cols);
  }
};

template <Field T>
Operator<T> adjoint_of(const Operator<T>& a) {
  return {a.shape.transposed(),
          [a](const Vector<T>& x, Vector<T>& y, bool adjoint) { a.apply(x, y, !adjoint); }};
}

/// A B. One that was not given counts as the identity.
template <Field T>
Operator<T> compose(const Operator<T>& a, const Operator<T>& b) {
  if (!a || !b) return a ? a : b;
  return {{a.shape.rows, b.shape.cols}, [a, b](const Vector<T>& x, Vector<T>& y, bool adjoint) {
            (adjoint ? b : a).apply((adjoint ? a : b)(x, adjoint), y, adjoint);
          }};
}

/// A real operator on complex vectors, whose two parts it multiplies in turn.
inline Operator<Complex128> complexified(const Operator<double>& a) {
  if (!a) return {};
  return {a.shape, [a](const Vector<Complex128>& x, Vector<Complex128>& y, bool adjoint) {
            for (size_t part = 0; part < 2; ++part) {
              set_column(as_doubles(y.span()), 2, part,
                         a(column_of(as_doubles(x.view()), 2, part), adjoint));
            }
          }};
}

}  // namespace nonzero::linalg
