// A few eigenpairs of a Hermitian pencil whose M is positive semidefinite.
#pragma once

#include "nonzero/linalg/spectral/balance.hpp"
#include "nonzero/linalg/spectral/krylov_schur.hpp"
#include "nonzero/linalg/spectral/pencil.hpp"

namespace nonzero::linalg {

namespace detail {

template <Field T>
class HermitianSolver {
 public:
  using Pairs = Eigenpairs<double, T>;

  HermitianSolver(const Eigenproblem<T>& problem, const Search& search)
      : problem_(problem),
        search_(search),
        root_(problem.lacks_root ? Operator<T>{} : problem.m_inverse),
        metric_(problem.lacks_root ? problem.m : Operator<T>{}),
        standard_(congruent(problem.a)),
        random_(search.seed) {}

  Pairs solve() {
    Pairs pairs = problem_.shifted_inverse ? near_shift() : by_products(false);
    // Deflating one scale after another separates what differs by many orders of magnitude.
    if (pairs.was_refused() && !problem_.shifted_inverse) pairs.keep_better(by_products(true));
    std::vector<size_t> order(pairs.values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](size_t k) { return pairs.values[k]; });
    Basis<T> vectors;
    for (const size_t k : order) {
      fix_phase(pairs.vectors[k]);
      vectors.push_back(std::move(pairs.vectors[k]));
    }
    pairs.vectors = std::move(vectors);
    std::ranges::sort(pairs.values);
    return pairs;
  }

 private:
  /// G^-1 inner G^-H, in whose coordinates M is the identity.
  [[nodiscard]] Operator<T> congruent(const Operator<T>& inner) const {
    return root_ ? compose(root_, compose(inner, adjoint_of(root_))) : inner;
  }

  [[nodiscard]] Vector<T> in_given_units(Vector<T> y) const {
    return root_ ? root_(y, true) : std::move(y);
  }

  /// Powers of two that are in proportion to the inverse roots of the diagonal of M, roughly.
  std::vector<double> mass_units() {
    std::vector<double> units = probed_row_sizes(compose(problem_.m, adjoint_of(root_)), random_);
    for (double& unit : units) unit = unit_scale(unit);
    return units;
  }

  /// The wanted eigenvectors of `searched`, best first.
  Basis<T> find(const Operator<T>& searched, Search search, Pairs& pairs) {
    KrylovSchur<T> solver(searched, true, random_, metric_);
    Vector<T> start = checked_start(problem_.start, problem_.order());
    if (start.size() > 0) solver.start_from(root_ ? root_(problem_.m(start)) : std::move(start));
    if (search.which == Which::both_ends) {
      Search low = search;
      low.which = Which::smallest_real;
      low.count = search.count / 2;
      pairs.complete = solver.find(low);
      search.which = Which::largest_real;
      search.count -= low.count;
    }
    pairs.complete = solver.find(search, solver.size()) && pairs.complete;
    pairs.exhausted = !pairs.complete;
    return solver.take_basis();
  }

  /// Inside the spectrum a Krylov method can pass over an eigenvalue, but those nearest to zero are
  /// the lowest of the square. That may mix the vectors of lambda and -lambda, which A tells apart.
  Basis<T> find_innermost(const Operator<T>& searched, Search search, Pairs& pairs) {
    const double unit = unit_scale(norm(searched(random_.unit_vector<T>(problem_.order()))));
    const Operator<T> square{searched.shape, [&](const Vector<T>& x, Vector<T>& y, bool) {
                               Vector<T> middle = searched(x);
                               scale(middle, unit);
                               searched.apply(middle, y);
                               scale(y, unit);
                             }};
    search.which = Which::smallest_real;
    Basis<T> basis = find(square, search, pairs);
    const size_t count = basis.size();
    std::vector<T> unused(2 * count);
    for (size_t k = 0; k < count; ++k) {
      Vector<T> w = searched(basis[k]);
      const double rest = unit * orthonormalize(basis, w, unused.data(), metric_);
      // A partner that is mere noise has a large product.
      if (rest > 1e-13 && basis.size() < problem_.order()) basis.push_back(std::move(w));
    }
    if (basis.empty()) return basis;
    recombine(basis, hermitian_eigen(project_all(basis, standard_(basis))).vectors);
    std::vector<Complex128> sizes;
    for (const Vector<T>& x : basis) sizes.emplace_back(length_under(metric_, searched(x)));
    Basis<T> best;
    for (const size_t k : search.ranking(sizes)) {
      if (best.size() < count) best.push_back(std::move(basis[k]));
    }
    return best;
  }

  Pairs by_products(bool graded) {
    const Operator<T> searched = metric_ ? problem_.searched() : standard_;
    Search search = search_;
    search.graded = graded;
    const size_t n = problem_.order();
    const bool is_inside =
        search.which == Which::smallest_magnitude && search.basis_width(search.count, n) < n;
    Pairs pairs;
    Basis<T> basis =
        is_inside ? find_innermost(searched, search, pairs) : find(searched, search, pairs);
    if (basis.empty()) return pairs;
    std::vector<double> values;
    if (graded) {
      // Mixing the vectors would bring back the rounding errors of the largest.
      std::vector<T> unused(basis.size());
      for (size_t k = 0; k < basis.size(); ++k) {
        orthonormalize(Columns<T>(basis.data(), k), basis[k], unused.data(), metric_);
        values.push_back(std::real(dot(basis[k], standard_(basis[k]))));
      }
    } else {
      Decomposition<T> projected = hermitian_eigen(project_all(basis, standard_(basis)));
      recombine(basis, projected.vectors);
      values = std::move(projected.values);
    }
    // G would spread a penalty over all unknowns, and so excuse any residual. Only its scale is
    // used.
    const std::vector<double> units = root_ ? mass_units() : std::vector<double>{};
    const Operator<T> scaling = root_ ? diagonal_operator<T>(units) : Operator<T>{};
    const Operator<T> a = compose(scaling, compose(problem_.a, scaling));
    const Operator<T> m = compose(scaling, compose(problem_.m, scaling));
    const PairCheck<T> check{a, m, search.tolerance, random_};
    for (size_t k = 0; k < basis.size(); ++k) {
      T value = values[k];
      Vector<T> x = in_given_units(std::move(basis[k]));
      for (size_t i = 0; i < units.size(); ++i) x[i] /= units[i];
      Residual residual = check.judge(value, x);
      const Operator<T> rest = without_dominant(pairs.vectors, pairs.values, std::abs(value));
      if (graded && !m && rest && !residual.passes(search.tolerance)) {
        value = std::real(dot(x, rest(a(x))));
        residual = check.measure_within(rest, value, x);
      }
      for (size_t i = 0; i < units.size(); ++i) x[i] *= units[i];
      pairs.offer(residual, search.tolerance, std::real(value), std::move(x));
    }
    return pairs;
  }

  /// The values come from the inverse alone, since A may have entries that magnify any noise in a
  /// vector. One more solve gives the vectors their tiny elements, and those that M does not see.
  Pairs near_shift() {
    const Operator<T>& m = problem_.m;
    Search search = search_;
    search.graded = search.which == Which::largest_magnitude;
    Pairs pairs;
    const Operator<T> searched = problem_.searched();
    Basis<T> images = find(root_ ? congruent(compose(m, searched)) : searched, search, pairs);
    for (Vector<T>& y : images) y = m ? m(in_given_units(std::move(y))) : std::move(y);

    Basis<T> vectors;
    std::vector<T> unused(images.size());
    std::vector<double> values;
    std::vector<bool> are_settled;
    for (const Vector<T>& image : images) {
      Vector<T> x = problem_.shifted_inverse(image);
      const double value = problem_.shift.real() + 1 / std::real(dot(image, x));
      if (!std::isfinite(value) || !(orthonormalize(vectors, x, unused.data(), m) > 0))
        fail_too_few_finite();
      // The residual of the inverse: how much of the new vector lies outside the old ones.
      const double inside = norm_from<T>(0, project(images, x));
      are_settled.push_back(std::abs(1 - inside * inside) <=
                            std::pow(std::max(1e-5, 100 * search.tolerance), 2));
      values.push_back(value);
      vectors.push_back(std::move(x));
    }
    const PairCheck<T> check{problem_.a, m, search.tolerance, random_, &problem_.shift};
    for (size_t k = 0; k < vectors.size(); ++k) {
      T value = values[k];
      const Residual residual = are_settled[k] ? check.judge(value, vectors[k]) : Residual{1, 1, 0};
      pairs.offer(residual, search.tolerance, std::real(value), std::move(vectors[k]));
    }
    return pairs;
  }

  const Eigenproblem<T>& problem_;
  const Search& search_;
  Operator<T> root_;
  Operator<T> metric_;
  Operator<T> standard_;
  Random random_;
};

}  // namespace detail

/// The values ascend, and the vectors are orthonormal under M.
template <Field T>
Eigenpairs<double, T> hermitian_eigenpairs(const Eigenproblem<T>& problem, Search search) {
  problem.require_valid(search.count);
  return detail::HermitianSolver<T>(problem, search).solve();
}

}  // namespace nonzero::linalg
