// A few eigenpairs of any pencil. A Krylov method finds their subspace, from an operator in which
// they stand out, and the eigenvectors then come from projecting A and M themselves.
#pragma once

#include "nonzero/linalg/spectral/balance.hpp"
#include "nonzero/linalg/spectral/krylov_schur.hpp"
#include "nonzero/linalg/spectral/pencil.hpp"

namespace nonzero::linalg {

namespace detail {

class GeneralSolver {
 public:
  using T = Complex128;
  using Pairs = Eigenpairs<T, T>;

  GeneralSolver(const Eigenproblem<T>& problem, Random& random)
      : problem_(problem),
        searched_(problem.searched()),
        a_(problem.a),
        m_(problem.m),
        random_(random) {
    if (!m_) return;
    // Or the equations with the largest mass would be the only ones that are looked at.
    const Operator<T> weights = diagonal_operator<T>(equation_weights(a_, m_, random));
    a_ = compose(weights, a_);
    m_ = compose(weights, m_);
  }

  Pairs solve(const Search& search, Proposal proposal, const Vector<T>& start) {
    KrylovSchur<T> solver(searched_, false, random_);
    if (proposal.vectors.empty() && start.size() > 0) solver.start_from(copy_of(start));
    solver.adopt(std::move(proposal.vectors), proposal.products, search);
    const bool converged = solver.find(search);
    std::vector<T> values = solver.values();
    for (T& value : values) {
      if (problem_.shifted_inverse) value = problem_.shift + 1.0 / value;
      if (!is_finite(value)) fail_too_few_finite();
    }
    Basis<T> basis = solver.take_basis();
    Pairs pairs = pairs_in(basis, values, search, converged);
    if (!pairs.was_refused() || !search.graded || search.which != Which::largest_magnitude)
      return pairs;

    // A step of subspace iteration gives the vectors their tiny elements, on which a penalty acts.
    // It draws them towards the largest values, so those must be the wanted ones.
    std::vector<T> unused(basis.size());
    for (size_t k = 0; k < basis.size(); ++k) {
      Vector<T> w = problem_.shifted_inverse || k == 0 ? searched_(basis[k]) : copy_of(basis[k]);
      const Columns<T> before(basis.data(), k);
      if (!(orthonormalize(before, w, unused.data()) > 0)) return pairs;
      basis[k] = std::move(w);
    }
    pairs.keep_better(pairs_in(basis, values, search, converged));
    return pairs;
  }

 private:
  /// S, where A Q = M Q S.
  Dense<T> projection(const Basis<T>& basis) {
    const Basis<T> products = a_(basis);
    if (!m_) return project_all(basis, products);
    Basis<T> images = m_(basis);
    const Dense<T> r = factor_qr(images, random_);
    Dense<T> s = project_all(images, products);
    for (size_t j = 0; j < s.cols(); ++j) solve_upper(r, s.column(j));
    if (largest_part<T>(s.cells()) == infinity) fail_too_few_finite();
    return s;
  }

  /// `basis` has Schur vectors for these values, in their order.
  Pairs pairs_in(const Basis<T>& basis, std::vector<T> values, const Search& search,
                 bool converged) {
    Pairs pairs{{}, {}, converged, !converged};
    if (basis.empty()) return pairs;
    const size_t count = basis.size();
    const Complex128* shift = problem_.shifted_inverse ? &problem_.shift : nullptr;
    const PairCheck<T> check{a_, m_, search.tolerance, random_, shift};
    const bool has_own_digits = shift != nullptr || search.graded;
    Schur<T> schur{projection(basis), Dense<T>(count, count)};
    std::vector<double> scales;
    if (has_own_digits) {
      // The search has each value to its own digits, which a new Schur form would lose.
      for (size_t k = 0; k < count; ++k) {
        schur.triangle(k, k) = values[k];
        schur.vectors(k, k) = 1;
        Vector<T> room;
        const double length = norm(m_.apply_if_given(basis[k], room));
        scales.push_back(check.measure(values[k], basis[k]).terms / length);
      }
    } else {
      schur = schur_decomposition(schur.triangle);
      values = eigenvalues_of(schur);
      scales.assign(count, largest_part<T>(schur.triangle.cells()));
    }
    std::vector<T> transformed;
    transformed.reserve(count);
    for (size_t k = 0; k < count; ++k) {
      const double size =
          has_own_digits ? std::abs(values[k]) + check.from_shift(values[k]) : scales[k];
      if (search.real_matrix && std::abs(values[k].imag()) <= 64 * epsilon * size)
        values[k] = values[k].real();
      transformed.push_back(problem_.transformed(values[k]));
    }
    std::vector<size_t> order = search.ranking(transformed);
    order.resize(std::min(order.size(), search.count));
    Dense<T> weights = eigenvectors_of(schur, scales);
    for (const size_t k : order) {
      Vector<T> x = zeros<T>(problem_.order());
      add_combination(x, 1, basis, weights.column(k).data());
      normalize(x);
      Residual residual = check.judge(values[k], x);
      if (search.graded && shift == nullptr && !m_ && pairs.complete &&
          !residual.passes(search.tolerance)) {
        const Operator<T> rest = without_dominant(basis, values, std::abs(values[k]));
        if (rest) residual = check.measure_within(rest, values[k], x);
      }
      pairs.offer(residual, search.tolerance, values[k], std::move(x));
    }
    return pairs;
  }

  const Eigenproblem<T>& problem_;
  Operator<T> searched_;
  Operator<T> a_;
  Operator<T> m_;
  Random& random_;
};

template <Field T>
Operator<Complex128> on_complex_vectors(const Operator<T>& a) {
  if constexpr (Complex<T>) {
    return a;
  } else {
    return complexified(a);
  }
}

}  // namespace detail

/// The best pair is first, and the vectors have norm 1. A large real problem is solved in real
/// arithmetic, by Spectra; checking that and looking for copies is left to complex arithmetic.
template <Field T>
Eigenpairs<Complex128, Complex128> general_eigenpairs(const Eigenproblem<T>& given, Search search) {
  given.require_valid(search.count);
  search.graded = given.shifted_inverse && search.which == Which::largest_magnitude;
  search.real_matrix = Real<T>;
  const size_t n = given.order();
  const std::span<const double> units = given.units;
  Random random(search.seed);
  const Eigenproblem<T> problem{in_units(given.a, units), in_units(given.m, units),
                                in_units(given.m_inverse, units),
                                in_units(given.shifted_inverse, units), given.shift};
  Vector<T> start = checked_start(given.start, n);
  for (size_t k = 0; !units.empty() && k < start.size(); ++k) start[k] /= units[k];
  Proposal proposal;
  if constexpr (Real<T>) {
    if (search.basis_width(search.count, n) < n) {
      if (start.size() == 0) start = random.unit_vector<T>(n);
      proposal = propose_in_real_arithmetic(problem.searched(), search, start);
      // A caller's start may have lacked a wanted direction, which only a full search would find.
      search.thorough = search.thorough || !given.start.empty();
      if (given.start.empty()) start = {};
    }
  }
  Vector<Complex128> complex_start(start.size());
  std::ranges::copy(start, complex_start.begin());

  using detail::on_complex_vectors;
  const Eigenproblem<Complex128> widened{
      on_complex_vectors(problem.a), on_complex_vectors(problem.m),
      on_complex_vectors(problem.m_inverse), on_complex_vectors(problem.shifted_inverse),
      problem.shift};
  detail::GeneralSolver solver(widened, random);
  auto pairs = solver.solve(search, std::move(proposal), complex_start);
  if (pairs.was_refused() && !problem.shifted_inverse) {
    // Deflating one scale after another separates what differs by many orders of magnitude.
    search.graded = true;
    pairs.keep_better(solver.solve(search, {}, {}));
  }
  for (Vector<Complex128>& x : pairs.vectors) {
    for (size_t k = 0; k < units.size(); ++k) x[k] *= units[k];
    normalize(x);
    fix_phase(x);
  }
  return pairs;
}

}  // namespace nonzero::linalg
