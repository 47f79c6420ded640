// A few eigenpairs of A x = lambda M x. A Krylov method finds their subspace, from an operator in
// which they stand out. The pairs then come from projecting A and M themselves, and are checked.
#pragma once

#include "nonzero/linalg/spectral/krylov_schur.hpp"

namespace nonzero::linalg {

template <Field T>
struct Eigenproblem {
  Operator<T> a;
  Operator<T> m;                ///< not given for the standard problem
  Operator<T> m_inverse;        ///< G^-1, where M = G G^H, if Hermitian; else M^-1
  Operator<T> shifted_inverse;  ///< (A - shift M)^-1, for eigenvalues near the shift
  Complex128 shift;

  /// The eigenvalue of the operator that is searched.
  [[nodiscard]] Complex128 transformed(Complex128 value) const {
    if (!shifted_inverse) return value;
    return value == shift ? std::numeric_limits<double>::max() : 1.0 / (value - shift);
  }

  void require_valid(size_t count) const {
    for (const Operator<T>* each : {&a, &m, &m_inverse, &shifted_inverse}) {
      each->require_order("each matrix", a.shape.rows);
    }
    if (count < 1 || count > a.shape.rows) fail<ArgumentError>("Expected k from 1 to the order");
  }
};

template <Field Value, Field T>
struct Eigenpairs {
  std::vector<Value> values;
  Basis<T> vectors;
  bool complete = true;       ///< else these are the pairs that converged
  double worst_residual = 0;  ///< relative to the norm of A

  /// Whether product = value image, well enough to rule out a failure such as an operator that is
  /// not what it was said to be. `size` is about the norm of A. Overwrites `product`.
  bool check(Vector<T>& product, T value, const Vector<T>& image, double size, double tolerance) {
    size = std::max(size, norm(product));
    mix(product, -value, image, 1);
    const double residual = size == 0 ? 0 : norm(product) / size;
    const bool passed = residual <= std::max(1e-5, 100 * tolerance);
    worst_residual = std::max(worst_residual, residual);
    complete = complete && passed;
    return passed;
  }
};

/// Removes the freedom of sign or phase: the largest element becomes real and positive.
template <Field T>
T fix_phase(Vector<T>& x) {
  T* largest = std::ranges::max_element(x, {}, [](T value) { return std::norm(value); });
  const T turn = conjugate(phase(*largest));
  scale(x, turn);
  *largest = std::real(*largest);
  return turn;
}

/// The values ascend, and the vectors are orthonormal under M.
template <Field T>
Eigenpairs<double, T> hermitian_eigenpairs(const Eigenproblem<T>& problem, Search search) {
  problem.require_valid(search.count);
  const auto congruent = [&](const Operator<T>& inner) {
    if (!problem.m_inverse) return inner;
    return compose(problem.m_inverse, compose(inner, adjoint_of(problem.m_inverse)));
  };
  const Operator<T> standard = congruent(problem.a);
  const Operator<T> searched =
      problem.shifted_inverse
          ? congruent(compose(problem.m, compose(problem.shifted_inverse, problem.m)))
          : standard;
  search.graded = problem.shifted_inverse && search.which == Which::largest_magnitude;

  Random random(search.seed);
  KrylovSchur<T> solver(searched, true, random);
  Eigenpairs<double, T> pairs;
  if (search.which == Which::both_ends) {
    Search low = search;
    low.which = Which::smallest_real;
    low.count = search.count / 2;
    pairs.complete = solver.find(low);
    search.which = Which::largest_real;
    search.count -= low.count;
  }
  pairs.complete = solver.find(search, solver.size()) && pairs.complete;
  Basis<T> basis = solver.take_basis();
  if (basis.empty()) return pairs;

  Basis<T> products = standard(basis);
  const auto [values, vectors] = hermitian_eigen(project_all(basis, products));
  recombine(basis, vectors);
  recombine(products, vectors);
  const double size = norm(standard(random.unit_vector<T>(standard.shape.rows)));
  for (size_t k = 0; k < values.size(); ++k) {
    if (!pairs.check(products[k], values[k], basis[k], size, search.tolerance)) continue;
    pairs.values.push_back(values[k]);
    pairs.vectors.push_back(problem.m_inverse ? problem.m_inverse(basis[k], true)
                                              : std::move(basis[k]));
    fix_phase(pairs.vectors.back());
  }
  return pairs;
}

namespace detail {

template <Field T>
Operator<T> searched_operator(const Eigenproblem<T>& problem) {
  return problem.shifted_inverse ? compose(problem.shifted_inverse, problem.m)
                                 : compose(problem.m_inverse, problem.a);
}

/// S, where A Q = M Q S, given A Q and M Q.
inline Dense<Complex128> pencil_projection(const Basis<Complex128>& products,
                                           const Basis<Complex128>& images, Random& random) {
  Basis<Complex128> orthonormal;
  for (const auto& image : images) orthonormal.push_back(copy_of(image));
  const Dense<Complex128> r = factor_qr(orthonormal, random);
  Dense<Complex128> s = project_all(orthonormal, products);
  for (size_t j = 0; j < s.cols(); ++j) solve_upper(r, s.column(j));
  if (largest_part<Complex128>(s.cells()) == infinity) {
    fail<SingularError>("M is singular, and leaves fewer than k finite eigenvalues. Ask for fewer");
  }
  return s;
}

inline Eigenpairs<Complex128, Complex128> complex_eigenpairs(
    const Eigenproblem<Complex128>& problem, const Search& search, Proposal proposal,
    Random& random) {
  using T = Complex128;
  const Operator<T> searched = searched_operator(problem);
  KrylovSchur<T> solver(searched, false, random);
  solver.adopt(std::move(proposal.vectors), proposal.products, search);
  Eigenpairs<T, T> pairs;
  pairs.complete = solver.find(search);
  Basis<T> basis = solver.take_basis();
  if (basis.empty()) return pairs;

  const Basis<T> products = problem.a(basis);
  const Schur<T> schur =
      schur_decomposition(problem.m ? pencil_projection(products, problem.m(basis), random)
                                    : project_all(basis, products));
  std::vector<T> values = eigenvalues_of(schur);
  std::vector<T> transformed;
  const double noise = 64 * epsilon * largest_part(schur.triangle.cells());
  for (T& value : values) {
    if (search.real_matrix && std::abs(value.imag()) <= noise) value = value.real();
    transformed.push_back(problem.transformed(value));
  }
  std::vector<size_t> order = search.ranking(transformed);
  order.resize(std::min(order.size(), search.count));
  recombine(basis, eigenvectors_of(schur).columns_at(order));

  const double size = norm(problem.a(random.unit_vector<T>(problem.a.shape.rows)));
  for (size_t k = 0; k < order.size(); ++k) {
    normalize(basis[k]);
    fix_phase(basis[k]);
    Vector<T> product = problem.a(basis[k]);
    Vector<T> room;
    const Vector<T>& image = problem.m.apply_if_given(basis[k], room);
    if (!pairs.check(product, values[order[k]], image, size, search.tolerance)) continue;
    pairs.values.push_back(values[order[k]]);
    pairs.vectors.push_back(std::move(basis[k]));
  }
  return pairs;
}

}  // namespace detail

/// The best pair is first, and the vectors have norm 1. A large real problem is solved in real
/// arithmetic, by Spectra; checking that and looking for copies is left to complex arithmetic.
template <Field T>
Eigenpairs<Complex128, Complex128> general_eigenpairs(const Eigenproblem<T>& problem,
                                                      Search search) {
  problem.require_valid(search.count);
  search.graded = problem.shifted_inverse && search.which == Which::largest_magnitude;
  search.real_matrix = Real<T>;
  Random random(search.seed);
  if constexpr (Complex<T>) {
    return detail::complex_eigenpairs(problem, search, {}, random);
  } else {
    const size_t n = problem.a.shape.rows;
    Proposal proposal;
    if (search.basis_width(search.count, n) < n) {
      proposal = propose_in_real_arithmetic(detail::searched_operator(problem), search, random);
    }
    return detail::complex_eigenpairs(
        {complexified(problem.a), complexified(problem.m), complexified(problem.m_inverse),
         complexified(problem.shifted_inverse), problem.shift},
        search, std::move(proposal), random);
  }
}

}  // namespace nonzero::linalg
