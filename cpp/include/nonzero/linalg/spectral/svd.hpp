// A few singular triplets. Lanczos on A^H A finds the right vectors V, and the small SVD of A V
// then gives the values without the loss of digits that squaring them would bring.
#pragma once

#include "nonzero/linalg/spectral/krylov_schur.hpp"
#include "nonzero/linalg/spectral/pencil.hpp"

namespace nonzero::linalg {

template <Field T>
struct SingularTriplets {
  Basis<T> left;
  std::vector<double> values;  ///< descending
  Basis<T> right;
  bool complete = true;      ///< else these are the triplets that converged and passed their check
  bool was_refused = false;  ///< it converged, but failed the check
};

namespace detail {

/// A^H A, scaled so that it stays in range. It borrows `a`.
template <Field T>
Operator<T> gram_of(const Operator<T>& a, Random& random) {
  const size_t n = a.shape.cols;
  const auto middle = std::make_shared<Vector<T>>(a(random.unit_vector<T>(n)));
  const double unit = unit_scale(norm(*middle));
  const bool extreme = unit < 1e-50 || unit > 1e50;
  return {{n, n}, [=, &a](const Vector<T>& x, Vector<T>& y, bool) {
            a.apply(x, *middle);
            if (extreme) scale(*middle, unit);
            a.apply(*middle, y, true);
            if (extreme) scale(y, unit);
          }};
}

/// Of A x = value y.
template <Field T>
Residual one_sided(const Operator<T>& a, bool adjoint, const Vector<T>& x, double value,
                   const Vector<T>& y, Random& random) {
  Vector<T> rest = a(x, adjoint);
  mix(rest, -value, y, 1);
  return {norm(rest), norm(a(scrambled(x, random), adjoint)) + value, value};
}

/// A triplet that passes only without its noise becomes that one.
template <Field T>
bool triplet_passes(const Operator<T>& a, Vector<T>& u, double& value, Vector<T>& v,
                    double tolerance, Random& random) {
  const auto passes = [&](const Vector<T>& left, double s, const Vector<T>& right) {
    const Residual forth = one_sided(a, false, right, s, left, random);
    const Residual back = one_sided(a, true, left, s, right, random);
    // Squaring costs the vectors of a small value half their digits, but the value has nearly all.
    return Residual{std::max(forth.size, back.size), 1e4 * std::max(forth.terms, back.terms), s}
        .passes(tolerance);
  };
  if (passes(u, value, v)) return true;
  Vector<T> left = without_noise(u);
  Vector<T> right = without_noise(v);
  const double clean = norm(a(right));
  if (!passes(left, clean, right)) return false;
  u = std::move(left);
  v = std::move(right);
  value = clean;
  return true;
}

/// For a tall A.
template <Field T>
SingularTriplets<T> triplets_by_products(const Operator<T>& a, Search search, Vector<T> start,
                                         Random& random) {
  const Operator<T> gram = gram_of(a, random);
  search.graded = search.which == Which::largest_real;
  KrylovSchur<T> solver(gram, true, random);
  if (start.size() > 0) solver.start_from(std::move(start));
  SingularTriplets<T> found;
  found.complete = solver.find(search);
  found.right = solver.take_basis();
  if (found.right.empty()) return found;

  found.left = a(found.right);
  auto projected = singular_decomposition(factor_qr(found.left, random));
  recombine(found.left, projected.left);
  recombine(found.right, projected.right);
  found.values = std::move(projected.values);

  // A v is only noise for a value of zero. Unless the larger values are all here, nothing then
  // keeps its left vector out of their range, so that is searched for.
  const double noise = 1e-8 * norm(a(random.unit_vector<T>(a.shape.cols)));
  const auto rank =
      static_cast<size_t>(std::ranges::count_if(found.values, [&](double s) { return s > noise; }));
  if (!search.graded && rank < found.values.size() && found.values.size() < a.shape.cols) {
    const Operator<T> back = adjoint_of(a);
    const Operator<T> other_gram = gram_of(back, random);
    KrylovSchur<T> other(other_gram, true, random);
    search.count = found.values.size() - rank;
    found.complete = other.find(search) && found.complete;
    std::vector<T> unused(found.values.size());
    for (size_t k = rank; Vector<T> & u : other.take_basis()) {
      if (orthonormalize(Columns<T>(found.left.data(), k), u, unused.data()) > 0)
        found.left[k++] = std::move(u);
    }
  }

  SingularTriplets<T> passed{{}, {}, {}, found.complete};
  for (size_t k = 0; k < found.values.size(); ++k) {
    if (!triplet_passes(a, found.left[k], found.values[k], found.right[k], search.tolerance,
                        random)) {
      passed.complete = false;
      passed.was_refused = found.complete;
      if (search.graded) break;
      continue;
    }
    passed.left.push_back(std::move(found.left[k]));
    passed.values.push_back(found.values[k]);
    passed.right.push_back(std::move(found.right[k]));
  }
  return passed;
}

/// A vector that has nothing new belongs to a value of zero, and any other direction serves.
template <Field T>
void append_orthonormal(Basis<T>& basis, Vector<T> x, Random& random) {
  std::vector<T> unused(basis.size());
  if (orthonormalize(basis, x, unused.data()) == 0)
    x = random_direction<T>(basis, x.size(), random);
  basis.push_back(std::move(x));
}

/// Where the largest values swamp the next ones, goes on with what is left of A without them.
template <Field T>
void continue_below(SingularTriplets<T>& found, const Operator<T>& a, Search search,
                    Random& random) {
  const size_t wanted = search.count;
  while (found.was_refused && !found.values.empty()) {
    const Operator<T> rest = compose(without_dominant(found.left, found.values, 0),
                                     compose(a, without_dominant(found.right, found.values, 0)));
    search.count = wanted - found.values.size();
    SingularTriplets<T> more = triplets_by_products(rest, search, {}, random);
    if (more.values.empty()) return;
    for (Vector<T>& u : more.left) append_orthonormal(found.left, std::move(u), random);
    for (Vector<T>& v : more.right) append_orthonormal(found.right, std::move(v), random);
    std::ranges::copy(more.values, std::back_inserter(found.values));
    found.complete = more.complete;
    found.was_refused = more.was_refused;
  }
}

/// The part `to` of what the inverse makes of a vector that has x in the part `from`.
template <Field T>
Operator<T> block_of(const Operator<T>& inverse, Range to, Range from) {
  return {{to.size(), from.size()}, [=, &inverse](const Vector<T>& x, Vector<T>& y, bool) {
            Vector<T> whole = zeros<T>(inverse.shape.cols);
            std::ranges::copy(x, whole.data() + from.begin);
            std::copy_n(inverse(whole).data() + to.begin, to.size(), y.data());
          }};
}

/// The smallest of a tall A, whose rows and columns are those parts of the augmented matrix.
template <Field T>
SingularTriplets<T> triplets_by_inverse(const Operator<T>& a, const Operator<T>& inverse,
                                        double damping, Range rows, Range cols, Search search,
                                        Random& random) {
  // Up to sign, this is d (A^H A + d^2)^-1.
  const Operator<T> gram_inverse = block_of(inverse, cols, cols);
  search.which = Which::largest_magnitude;
  search.graded = true;
  KrylovSchur<T> solver(gram_inverse, true, random);
  SingularTriplets<T> found;
  found.complete = solver.find(search);
  std::vector<T> unused(search.count);
  for (const Vector<T>& y : solver.take_basis()) {
    Vector<T> v = gram_inverse(y);
    const double quotient = std::real(dot(y, v));
    scale(v, std::copysign(1.0, quotient));
    orthonormalize(found.right, v, unused.data());
    const double damped = std::sqrt(damping) / std::sqrt(std::abs(quotient));
    const double value =
        damped > 1e3 * damping ? damped * std::sqrt(1 - std::pow(damping / damped, 2)) : norm(a(v));
    Vector<T> u = block_of(inverse, rows, cols)(v);
    if (value < damping / 1024) {
      // The other corner magnifies the null space of A^H.
      u = random.unit_vector<T>(rows.size());
      for (int step = 0; step < 3; ++step) {
        u = block_of(inverse, rows, rows)(u);
        normalize(u);
      }
    }
    append_orthonormal(found.left, std::move(u), random);
    found.values.push_back(found.values.empty() ? value : std::max(value, found.values.back()));
    found.right.push_back(std::move(v));
  }
  std::ranges::reverse(found.left);
  std::ranges::reverse(found.values);
  std::ranges::reverse(found.right);
  return found;
}

}  // namespace detail

/// The inverse of the augmented matrix [d I, A; A^H, -d I], for a tiny d. With it the smallest
/// values keep their digits however large the others are.
template <Field T>
struct AugmentedInverse {
  Operator<T> inverse;
  double damping = 0;
};

/// `search.which` is largest_real or smallest_real. `start` is empty, or as long as the shorter
/// side.
template <Field T>
SingularTriplets<T> singular_triplets(const Operator<T>& given, Search search,
                                      std::span<const T> start = {},
                                      const AugmentedInverse<T>& augmented = {}) {
  const auto [m, n] = given.shape;
  const bool wide = n > m;
  const Operator<T> a = wide ? adjoint_of(given) : given;
  if (search.count < 1 || search.count > a.shape.cols)
    fail<ArgumentError>("Expected k from 1 to ", a.shape.cols);
  augmented.inverse.require_order("the augmented matrix", m + n);
  Random random(search.seed);
  const std::array<Range, 2> parts{Range{0, m}, Range{m, m + n}};
  SingularTriplets<T> triplets =
      augmented.inverse
          ? detail::triplets_by_inverse(a, augmented.inverse, augmented.damping,
                                        parts[wide ? 1 : 0], parts[wide ? 0 : 1], search, random)
          : detail::triplets_by_products(a, search, checked_start(start, a.shape.cols), random);
  if (search.which == Which::largest_real) detail::continue_below(triplets, a, search, random);
  if (wide) std::swap(triplets.left, triplets.right);
  for (size_t k = 0; k < triplets.values.size(); ++k) {
    scale(triplets.right[k], fix_phase(triplets.left[k]));
  }
  return triplets;
}

}  // namespace nonzero::linalg
