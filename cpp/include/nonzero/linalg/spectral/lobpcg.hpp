// Knyazev's LOBPCG, on a basis that is kept orthonormal (Hetmaniuk and Lehoucq, 2006).
#pragma once

#include "nonzero/linalg/spectral/eigenproblem.hpp"

namespace nonzero::linalg {

struct LobpcgOptions {
  bool largest;
  double tolerance;  ///< of |A x - lambda B x|; 0 for 1e-10 of the norm of A
  size_t max_iterations;
};

namespace detail {

/// Vectors that are orthonormal under B, with their products.
template <Field T>
struct WeightedBasis {
  const Operator<T>& b;
  Basis<T> vectors{};
  Basis<T> b_products{};  ///< empty if there is no B

  [[nodiscard]] const Basis<T>& duals() const { return b ? b_products : vectors; }

  void remove_from(Vector<T>& w) const {
    if (!vectors.empty()) add_combination(w, -1, vectors, project(duals(), w).data());
  }

  /// Appends what is new in w, beyond `fixed` too. False if nothing is.
  bool extend(Vector<T> w, const WeightedBasis& fixed) {
    if (!is_finite(normalize(w))) fail_not_finite("the products with A, B and M");
    double left = 1;
    for (double shrunk = 0; shrunk < 0.7;) {
      fixed.remove_from(w);
      remove_from(w);
      left *= shrunk = normalize(w);
      if (!(left > 1e-13)) return false;
    }
    if (b) {
      Vector<T> product = b(w);
      const double squared = std::real(dot(w, product));
      if (!(squared > 0)) fail<NotPositiveDefiniteError>("Expected a positive definite B");
      scale(w, 1 / std::sqrt(squared));
      scale(product, 1 / std::sqrt(squared));
      b_products.push_back(std::move(product));
    }
    vectors.push_back(std::move(w));
    return true;
  }
};

/// The coefficients of the next X, which are the first `count` columns of `ritz`, and then of the
/// next P: an orthonormal basis of where the `active` columns moved, beyond X.
template <Field T>
Dense<T> next_coefficients(const Dense<T>& ritz, size_t count, std::span<const size_t> active) {
  const size_t size = ritz.rows();
  Basis<T> columns;
  for (size_t j = 0; j < count; ++j) columns.push_back(parallel_copy(std::span(&ritz(0, j), size)));
  std::vector<T> unused(size);
  for (const size_t j : active) {
    Vector<T> moved = copy_of(columns[j]);
    std::fill_n(moved.data(), count, T{});
    if (columns.size() == size || normalize(moved) == 0) continue;
    if (orthonormalize(columns, moved, unused.data()) > 1e-12) columns.push_back(std::move(moved));
  }
  Dense<T> result(size, columns.size());
  for (size_t j = 0; j < columns.size(); ++j) std::ranges::copy(columns[j], &result(0, j));
  return result;
}

}  // namespace detail

/// As many extreme eigenpairs of A x = lambda B x as `start` has columns, orthogonal under B to
/// `constraints`. M is about the inverse of A. The values ascend.
template <Field T>
Eigenpairs<double, T> lobpcg(const Operator<T>& a, const Operator<T>& b, const Operator<T>& m,
                             Basis<T> start, Basis<T> constraints, const LobpcgOptions& options) {
  const size_t n = a.shape.rows;
  const size_t count = start.size();
  for (const Operator<T>* each : {&a, &b, &m}) each->require_order("each matrix", n);
  const detail::WeightedBasis<T> none{b};
  detail::WeightedBasis<T> fixed{b};
  for (Vector<T>& y : constraints) fixed.extend(std::move(y), none);
  if (count < 1 || count + fixed.vectors.size() > n) {
    fail<ShapeError>("Expected X to have from 1 to ", n - fixed.vectors.size(),
                     " columns, received ", count);
  }
  Random random(0);
  detail::WeightedBasis<T> space{b};  // X, then P, then W
  for (Vector<T>& x : start) {
    if (space.extend(std::move(x), fixed) || space.extend(random.unit_vector<T>(n), fixed))
      continue;
    fail<NotPositiveDefiniteError>("Expected a positive definite B");
  }
  const double size = norm(a(random.unit_vector<T>(n)));

  Basis<T> products;
  std::vector<double> values(count);
  std::vector<size_t> active;
  for (size_t iteration = 0;; ++iteration) {
    while (products.size() < space.vectors.size()) {
      products.push_back(a(space.vectors[products.size()]));
    }
    const Decomposition<T> ritz = hermitian_eigen(project_all(space.vectors, products));
    std::vector<size_t> chosen(count);
    std::iota(chosen.begin(), chosen.end(), options.largest ? products.size() - count : 0);
    for (size_t k = 0; k < count; ++k) values[k] = ritz.values[chosen[k]];
    const Dense<T> y = detail::next_coefficients(ritz.vectors.columns_at(chosen), count, active);
    recombine(space.vectors, y);
    recombine(products, y);
    if (b) recombine(space.b_products, y);

    active.clear();
    Basis<T> residuals;
    for (size_t k = 0; k < count; ++k) {
      Vector<T> r = copy_of(products[k]);
      mix(r, -values[k], space.duals()[k], 1);
      // What holds x to the constraints is no error.
      if (!fixed.vectors.empty()) {
        add_combination(r, -1, fixed.duals(), project(fixed.vectors, r).data());
      }
      const double allowed = options.tolerance > 0 ? options.tolerance
                                                   : 1e-10 * std::max(size * norm(space.vectors[k]),
                                                                      norm(products[k]));
      if (norm(r) <= allowed) continue;
      active.push_back(k);
      residuals.push_back(std::move(r));
    }
    if (active.empty() || iteration == options.max_iterations) break;
    bool grown = false;
    for (Vector<T>& r : residuals) grown = space.extend(m ? m(r) : std::move(r), fixed) || grown;
    if (!grown) break;
  }

  Eigenpairs<double, T> pairs{{}, {}, active.empty()};
  for (size_t k = 0; k < count; ++k) {
    if (std::ranges::binary_search(active, k)) continue;
    fix_phase(space.vectors[k]);
    pairs.values.push_back(values[k]);
    pairs.vectors.push_back(std::move(space.vectors[k]));
  }
  return pairs;
}

}  // namespace nonzero::linalg
