// Knyazev's LOBPCG, on a basis that is kept orthonormal (Hetmaniuk and Lehoucq, 2006).
#pragma once

#include "nonzero/linalg/spectral/pencil.hpp"

namespace nonzero::linalg {

struct LobpcgOptions {
  bool largest;
  double tolerance;  ///< of |A x - lambda B x|; 0 for a test that suits any units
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

/// Replaces x by M B x if that has a far lower Rayleigh quotient. It has if x strains a penalty,
/// whose rounding errors would swamp every later step.
template <Field T>
void relax(Vector<T>& x, const Operator<T>& a, const Operator<T>& b, const Operator<T>& m) {
  const auto quotient = [&](Vector<T> y) {
    normalize(y);
    return std::abs(dot(y, a(y))) / std::pow(length_under(b, y), 2);
  };
  Vector<T> relaxed = compose(m, b)(x);
  if (quotient(copy_of(relaxed)) < 1e-8 * quotient(copy_of(x))) x = std::move(relaxed);
}

/// The default test. Beside being small against A as a whole, a residual has to be small against
/// the terms that it is made of. Both are weighed by the preconditioner, if there is one, which
/// discounts the rows of a penalty as the eigenvalue does.
template <Field T>
class DefaultTest {
 public:
  DefaultTest(const Operator<T>& a, const Operator<T>& b, const Operator<T>& m, size_t count,
              Random& random)
      : a_(a),
        b_(b),
        m_(m),
        random_(random),
        size_(norm(a(random.unit_vector<T>(a.shape.rows)))),
        terms_(count, infinity) {}

  /// `weighed` is M times the residual, if there is an M.
  bool passes(size_t k, double value, const Vector<T>& x, double product_size,
              const Vector<T>& residual, const Vector<T>& weighed) {
    const double length = norm(residual);
    if (!(length <= 1e-10 * std::max(size_ * norm(x), product_size))) return false;
    const double error = m_ ? std::sqrt(std::abs(dot(residual, weighed))) : length;
    // The terms change little, so they are measured anew only when the old measure would do.
    if (error <= tolerance * terms_[k]) {
      const Vector<T> probe = scrambled(x, random_);
      Vector<T> room;
      terms_[k] = length_under(m_, a_(probe)) +
                  std::abs(value) * length_under(m_, b_.apply_if_given(probe, room));
      if (error <= tolerance * terms_[k]) return true;
    }
    // A vector on empty rows has no terms but those of its noise.
    return error > 1e-3 * terms_[k] && norm(a_(without_noise(x))) == 0;
  }

 private:
  static constexpr double tolerance = 1e-9;

  const Operator<T>& a_;
  const Operator<T>& b_;
  const Operator<T>& m_;
  Random& random_;
  double size_;
  std::vector<double> terms_;
};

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
    if (m && !options.largest) detail::relax(x, a, b, m);
    if (space.extend(std::move(x), fixed) || space.extend(random.unit_vector<T>(n), fixed))
      continue;
    fail<NotPositiveDefiniteError>("Expected a positive definite B");
  }
  detail::DefaultTest<T> test(a, b, m, count, random);

  Basis<T> products;
  std::vector<double> values(count);
  std::vector<size_t> active;
  double swamping = 0;  // the largest product whose rounding errors the others may carry
  for (size_t iteration = 0;; ++iteration) {
    while (products.size() < space.vectors.size()) {
      products.push_back(a(space.vectors[products.size()]));
      swamping = std::max(swamping, norm(products.back()));
    }
    const Decomposition<T> ritz = hermitian_eigen(project_all(space.vectors, products));
    std::vector<size_t> chosen(count);
    std::iota(chosen.begin(), chosen.end(), options.largest ? products.size() - count : 0);
    for (size_t k = 0; k < count; ++k) values[k] = ritz.values[chosen[k]];
    const Dense<T> y = detail::next_coefficients(ritz.vectors.columns_at(chosen), count, active);
    recombine(space.vectors, y);
    recombine(products, y);
    if (b) recombine(space.b_products, y);

    std::vector<double> sizes(count);
    for (size_t k = 0; k < count; ++k) sizes[k] = norm(products[k]);
    // Once a penalty has been squeezed out of the vectors, their products are mostly its rounding.
    if (std::ranges::max(sizes) < 1e-5 * swamping) {
      products = a(space.vectors);
      swamping = 0;
      for (size_t k = 0; k < count; ++k) {
        values[k] = std::real(dot(space.vectors[k], products[k]));
        swamping = std::max(swamping, sizes[k] = norm(products[k]));
      }
    }

    active.clear();
    Basis<T> directions;
    for (size_t k = 0; k < count; ++k) {
      Vector<T> r = copy_of(products[k]);
      mix(r, -values[k], space.duals()[k], 1);
      // What holds x to the constraints is no error.
      if (!fixed.vectors.empty()) {
        add_combination(r, -1, fixed.duals(), project(fixed.vectors, r).data());
      }
      if (options.tolerance > 0 && norm(r) <= options.tolerance) continue;
      Vector<T> weighed = m ? m(r) : Vector<T>();
      if (options.tolerance == 0 &&
          test.passes(k, values[k], space.vectors[k], sizes[k], r, weighed))
        continue;
      active.push_back(k);
      directions.push_back(std::move(m ? weighed : r));
    }
    if (active.empty() || iteration == options.max_iterations) break;
    bool grown = false;
    for (Vector<T>& w : directions) grown = space.extend(std::move(w), fixed) || grown;
    if (!grown) break;
  }

  Eigenpairs<double, T> pairs{{}, {}, active.empty(), !active.empty()};
  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t k) { return values[k]; });
  for (const size_t k : order) {
    if (std::ranges::binary_search(active, k)) continue;
    fix_phase(space.vectors[k]);
    pairs.values.push_back(values[k]);
    pairs.vectors.push_back(std::move(space.vectors[k]));
  }
  return pairs;
}

}  // namespace nonzero::linalg
