// Choosing a method for a matrix, factorising it, and judging the factors.
#pragma once

#include "nonzero/linalg/direct/condition.hpp"
#include "nonzero/linalg/direct/incomplete_cholesky.hpp"
#include "nonzero/linalg/direct/incomplete_lu.hpp"
#include "nonzero/linalg/direct/lu.hpp"

namespace nonzero::linalg {

namespace detail {

inline constexpr Pivoting careful_pivoting{0.5, true};

inline constexpr const char* within_rounding =
    "its condition number is about 1 / epsilon or more in any units (checkCondition: false "
    "overrules this)";

template <Field T>
Factorization<T> factorize_carefully(const Factorization<T>& old);

template <Field T>
Factorization<T> begin_factorization(Method method, Matrix<T> a, FactorOptions options = {}) {
  Factorization<T> f;
  f.method = method;
  f.matrix = std::move(a);
  f.options = std::move(options);
  f.factorize_carefully = factorize_carefully<T>;
  return f;
}

/// Whether the entries of D U are so large that rounding has swamped those of the matrix.
template <Field T>
bool have_grown(const Factors<T>& factors) {
  constexpr double most_growth = 1e8;
  const Pivots<T> pivots = factors.pivots();
  bool grown = pivots.extremes().second > most_growth;
  if (grown) return true;
  factors.for_each_entry(Half::upper, [&](size_t i, size_t, T value) {
    grown = grown || !(magnitude(multiply(pivots.diagonal[i], value)) <= most_growth);
  });
  return grown;
}

/// Throws unless the matrix is invertible. Returns false, instead, if more careful pivots have to
/// settle that. Rounding turns a zero pivot into a small one, so only a pivot far from 1 is worth
/// the solves that this takes.
template <Field T>
bool accept(const Factorization<T>& f) {
  const auto [least, most] = f.factors->pivots().extremes();
  if (least > 1e-6 && most < 1e6) return true;
  const bool is_definite = f.symmetry == Symmetry::definite;
  const bool can_do_better = !is_definite && !f.options.pivoting.rook;
  if (can_do_better && most > 1e8) return false;
  const bool has_zero = least == 0 || most == infinity;
  if (!has_zero && !(f.options.check_condition && is_singular_to_working_precision(f, least)))
    return true;
  if (can_do_better && have_grown(*f.factors)) return false;
  if (has_zero) fail_singular("a pivot is zero");
  if (is_definite) fail_not_positive_definite(message("this one is singular: ", within_rounding));
  fail_singular(within_rounding);
}

/// Calls factorize(scaled values, pivoting), and again with careful pivots if that is needed.
template <Field T, class Factorize>
void factorize_and_judge(Factorization<T>& f, Buffer<T> values, const Factorize& factorize) {
  f.factors = factorize(values.view(), f.options.pivoting);
  if (accept(f)) return;
  f.factors = nullptr;
  f.options.pivoting = careful_pivoting;
  f.factors = factorize(values.view(), f.options.pivoting);
  if (f.method == Method::lu) f.factorize_carefully = nullptr;
  accept(f);
}

template <Field T>
Preparation prepare_for_lu(const Factorization<T>& f, const Survey& facts) {
  Preparation found = prepare_unsymmetric(f.matrix.view(), levels_of(f.matrix).view(),
                                          facts.has_nearly_symmetric_pattern());
  // These options ask for the diagonal as it is.
  if (f.options.pivoting.threshold == 0 &&
      std::ranges::find(facts.diagonal, 0) == facts.diagonal.end()) {
    found.matched = identity_permutation(facts.diagonal.size());
  }
  return found;
}

template <Field T>
void run_lu(Factorization<T>& f) {
  factorize_and_judge(f, f.scaling().applied_to(f.matrix),
                      [&](std::span<const T> values, Pivoting pivoting) {
                        return factor_lu(f.matrix.view(), values, f.preparation.matched,
                                         f.options.ordering, pivoting);
                      });
}

/// `plan` is made if it is null.
template <Field T>
void run_symmetric(Factorization<T>& f, std::shared_ptr<const FrontalPlan>& plan) {
  if (!plan) {
    const Pattern a = f.matrix.view();
    plan = plan_fronts<T>({a},
                          choose_elimination(a, f.options.ordering,
                                             std::move(f.preparation.leaders), parts<T> * parts<T>),
                          1);
  }
  factorize_and_judge(
      f, f.scaling().applied_to(f.matrix), [&](std::span<const T> values, Pivoting pivoting) {
        return std::make_unique<FrontalFactors<T>>(plan, values, f.symmetry, pivoting);
      });
}

template <Field T>
void run_cholesky(Factorization<T>& f, const Survey& facts,
                  std::shared_ptr<const FrontalPlan>& plan) {
  f.method = Method::cholesky;
  f.symmetry = Symmetry::definite;
  f.preparation = {definite_scaling(f.matrix, facts)};
  run_symmetric(f, plan);
}

/// With `replans`, a given plan is dropped if it does not keep the pairs of pivots together.
template <Field T>
void run_ldl(Factorization<T>& f, const Survey& facts, std::shared_ptr<const FrontalPlan>& plan,
             bool replans) {
  if (std::min(facts.asymmetry, facts.plain_asymmetry) > Survey::most_asymmetry) {
    fail<ArgumentError>("Expected a symmetric or Hermitian matrix. splu() takes any other");
  }
  f.method = Method::ldl;
  f.symmetry = facts.asymmetry <= std::max(facts.plain_asymmetry, 64 * epsilon)
                   ? Symmetry::hermitian
                   : Symmetry::symmetric;
  f.preparation = prepare_symmetric(f.matrix.view(), levels_of(f.matrix).view());
  if (replans && !f.preparation.leaders.empty()) plan = nullptr;
  run_symmetric(f, plan);
}

template <Field T>
Factorization<T> factorize_carefully(const Factorization<T>& old) {
  auto f = begin_factorization(Method::lu, copy_of(old.matrix),
                               {old.options.ordering, careful_pivoting, false});
  f.factorize_carefully = nullptr;
  f.preparation = prepare_for_lu(f, survey(f.matrix));
  run_lu(f);
  return f;
}

/// Whether the largest scaled entry of each row and column is still near 1.
template <Field T>
bool is_well_scaled(const Pattern& a, std::span<const T> values) {
  constexpr double leeway = 64;
  std::vector<std::uint8_t> has_large(a.rows());
  bool too_large = false;
  for_each_position(a, [&](Node i, Node j, Node k) {
    const double size = magnitude(values[k]);
    too_large |= size > leeway;
    if (size < 1 / leeway) return;
    has_large[i] |= 1U;
    has_large[j] |= 2U;
  });
  return !too_large && std::ranges::all_of(has_large, [](std::uint8_t both) { return both == 3; });
}

template <Field T>
void run_lu_again(Factorization<T>& f, const Factorization<T>& old) {
  f.preparation = old.preparation;
  Buffer<T> scaled = f.scaling().applied_to(f.matrix);
  if (!is_well_scaled(f.matrix.view(), scaled.view())) {
    f.preparation = prepare_for_lu(f, survey(f.matrix));
    if (f.preparation.matched != old.preparation.matched) return run_lu(f);
    scaled = f.scaling().applied_to(f.matrix);
  }
  factorize_and_judge(f, std::move(scaled), [&](std::span<const T> values, Pivoting pivoting) {
    if (pivoting.rook == old.options.pivoting.rook)
      return old.factors->refactored(values, pivoting);
    return factor_lu(f.matrix.view(), values, f.preparation.matched, f.options.ordering, pivoting);
  });
}

}  // namespace detail

/// For the triangular matrix that is one half of `a`, with its diagonal or with ones there.
template <Field T>
Factorization<T> factorize_triangle(Matrix<T> a, Half half, bool unit_diagonal) {
  const size_t n = a.shape.rows;
  Triangle<T> given{strict_half(a, half)};
  if (!unit_diagonal) given.diagonal = diagonal_of(a);
  if (std::ranges::find(given.diagonal, T{}) != given.diagonal.end()) {
    fail_singular("it is triangular with a zero on the diagonal");
  }
  Triangle<T> other = identity_triangle<T>(n);
  if (half == Half::upper) std::swap(given, other);
  auto f = detail::begin_factorization<T>(Method::substitution, {});
  f.preparation.scaling = {std::vector<double>(n, 1), std::vector<double>(n, 1)};
  f.factors = std::make_unique<SparseFactors<T>>(std::move(given), std::move(other));
  return f;
}

/// Throws NotPositiveDefiniteError.
template <Field T>
Factorization<T> factorize_cholesky(Matrix<T> a, FactorOptions options = {}) {
  auto f = detail::begin_factorization(Method::cholesky, std::move(a), std::move(options));
  std::shared_ptr<const FrontalPlan> plan;
  detail::run_cholesky(f, survey(f.matrix), plan);
  return f;
}

/// For a Hermitian or a complex symmetric matrix. Throws SingularError.
template <Field T>
Factorization<T> factorize_ldl(Matrix<T> a, FactorOptions options = {}) {
  auto f = detail::begin_factorization(Method::ldl, std::move(a), std::move(options));
  std::shared_ptr<const FrontalPlan> plan;
  detail::run_ldl(f, survey(f.matrix), plan, false);
  return f;
}

/// Throws SingularError.
template <Field T>
Factorization<T> factorize_lu(Matrix<T> a, const Survey& facts, FactorOptions options = {}) {
  auto f = detail::begin_factorization(Method::lu, std::move(a), std::move(options));
  f.preparation = detail::prepare_for_lu(f, facts);
  detail::run_lu(f);
  return f;
}

/// By the first that applies of substitution, Cholesky, LDL^H and LU. Throws SingularError.
template <Field T>
Factorization<T> factorize(Matrix<T> a, FactorOptions options = {}) {
  const Survey facts = survey(a);
  if (facts.above == 0 || facts.below == 0) {
    return factorize_triangle(std::move(a), facts.above == 0 ? Half::lower : Half::upper, false);
  }
  if (std::min(facts.asymmetry, facts.plain_asymmetry) > 64 * epsilon) {
    return factorize_lu(std::move(a), facts, std::move(options));
  }
  auto f = detail::begin_factorization(Method::cholesky, std::move(a), std::move(options));
  std::shared_ptr<const FrontalPlan> plan;
  if (facts.positive_diagonal && facts.asymmetry <= 64 * epsilon) {
    try {
      detail::run_cholesky(f, facts, plan);
      return f;
    } catch (const NotPositiveDefiniteError&) {
      // Factors that are complete were refused as singular.
      if (f.factors) fail_singular(detail::within_rounding);
    }
  }
  detail::run_ldl(f, facts, plan, true);
  return f;
}

/// Factorises new values with the analysis and the options of `old`.
template <Field T>
Factorization<T> refactorize(const Factorization<T>& old, CsrView<std::int32_t, T> a) {
  if (!old.is_complete() || old.method == Method::substitution) {
    fail<ArgumentError>("Expected a complete factorisation");
  }
  auto f = detail::begin_factorization(old.method, on_pattern_of(old.matrix, a), old.options);
  if (old.method == Method::lu) {
    detail::run_lu_again(f, old);
    return f;
  }
  std::shared_ptr<const FrontalPlan> plan =
      static_cast<const FrontalFactors<T>&>(*old.factors).plan();
  if (old.method == Method::cholesky) {
    detail::run_cholesky(f, survey(f.matrix), plan);
  } else {
    detail::run_ldl(f, survey(f.matrix), plan, false);
  }
  return f;
}

template <Field T>
Factorization<T> factorize_incomplete_lu(Matrix<T> a, Dropping dropping) {
  auto f = detail::begin_factorization(Method::incomplete_lu, std::move(a));
  f.preparation = detail::prepare_for_lu(f, survey(f.matrix));
  const Sources moved = with_rows(f.matrix.view(), f.preparation.matched);
  const Submatrix matched{moved.view(), f.preparation.matched, {}, moved.data.view()};
  const ColumnPlan plan(matched,
                        choose_elimination(matched.pattern, {Ordering::amd}, {}, 1).order());
  f.factors = incomplete_lu(plan, f.scaling().applied_to(f.matrix).view(), dropping);
  f.matrix = {};
  return f;
}

/// Keeps the given order, which makes a better preconditioner than one that reduces fill.
template <Field T>
Factorization<T> factorize_incomplete_cholesky(Matrix<T> a) {
  auto f = detail::begin_factorization<T>(Method::incomplete_cholesky, {});
  f.preparation = {definite_scaling(a, survey(a))};
  a.data = f.scaling().applied_to(a);
  f.factors = incomplete_cholesky(a);
  return f;
}

}  // namespace nonzero::linalg
