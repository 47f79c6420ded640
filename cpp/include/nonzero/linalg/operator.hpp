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

/// The norm of x in the inner product of a positive semidefinite `metric`, if that is given.
template <Field T>
double length_under(const Operator<T>& metric, const Vector<T>& x) {
  return metric ? std::sqrt(std::abs(dot(x, metric(x)))) : norm(x);
}

/// orthonormalize() in that inner product. Throws NotPositiveDefiniteError if it is none.
template <Field T>
double orthonormalize(Columns<T> basis, Vector<T>& w, T* h, const Operator<T>& metric) {
  if (!metric) return orthonormalize(basis, w, h);
  std::fill_n(h, basis.size(), T{});
  double unit = 1;
  for (int pass = 0; pass < 5; ++pass) {
    const double length = normalize(w);
    if (length == 0 || !std::isfinite(length)) return length;
    unit *= length;
    const Vector<T> image = metric(w);
    const double before = std::real(dot(w, image));
    if (before < -1e-8 * norm(image))
      fail<NotPositiveDefiniteError>("Expected a positive definite M");
    if (!(before > 0)) return 0;
    const std::vector<T> weights = project(basis, image);
    add_combination(w, -1, basis, weights.data());
    double after = before;
    for (size_t c = 0; c < basis.size(); ++c) {
      h[c] += unit * weights[c];
      after -= std::norm(weights[c]);
    }
    if (after < before / 2) continue;
    scale(w, 1 / std::sqrt(after));
    return unit * std::sqrt(after);
  }
  return 0;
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
