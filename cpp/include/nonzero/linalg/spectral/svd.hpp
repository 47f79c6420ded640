// A few singular triplets. Lanczos on A^H A finds the right vectors V, and the small SVD of A V
// then gives the values without the loss of digits that squaring them would bring.
#pragma once

#include "nonzero/linalg/spectral/eigenproblem.hpp"

namespace nonzero::linalg {

template <Field T>
struct SingularTriplets {
  Basis<T> left;
  std::vector<double> values;  ///< descending
  Basis<T> right;
  bool complete = true;  ///< else these are the triplets that converged
};

/// `search.which` is largest_real or smallest_real.
template <Field T>
SingularTriplets<T> singular_triplets(const Operator<T>& given, Search search) {
  const bool wide = given.shape.cols > given.shape.rows;
  const Operator<T> a = wide ? adjoint_of(given) : given;
  const size_t n = a.shape.cols;
  if (search.count < 1 || search.count > n) fail<ArgumentError>("Expected k from 1 to ", n);
  Random random(search.seed);
  Vector<T> middle = a(random.unit_vector<T>(n));
  const double unit = unit_scale(norm(middle));
  const bool extreme = unit < 1e-50 || unit > 1e50;
  const Operator<T> gram{{n, n}, [&](const Vector<T>& x, Vector<T>& y, bool) {
                           a.apply(x, middle);
                           if (extreme) scale(middle, unit);
                           a.apply(middle, y, true);
                           if (extreme) scale(y, unit);
                         }};
  search.graded = search.which == Which::largest_real;
  KrylovSchur<T> solver(gram, true, random);
  SingularTriplets<T> triplets;
  triplets.complete = solver.find(search);
  triplets.right = solver.take_basis();
  if (triplets.right.empty()) return triplets;

  triplets.left = a(triplets.right);
  auto projected = singular_decomposition(factor_qr(triplets.left, random));
  recombine(triplets.left, projected.left);
  recombine(triplets.right, projected.right);
  triplets.values = std::move(projected.values);
  if (wide) std::swap(triplets.left, triplets.right);
  for (size_t k = 0; k < triplets.values.size(); ++k) {
    scale(triplets.right[k], fix_phase(triplets.left[k]));
  }
  return triplets;
}

}  // namespace nonzero::linalg
