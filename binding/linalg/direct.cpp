// Factorising, and using the factors.
#include "linalg/operands.hpp"
#include "nonzero/linalg/direct/factorize.hpp"
#include "nonzero/linalg/direct/solve.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<linalg::Method>{
    "FactorMethod",
    {{"substitution", linalg::Method::substitution},
     {"Cholesky", linalg::Method::cholesky},
     {"LU", linalg::Method::lu},
     {"incomplete LU", linalg::Method::incomplete_lu},
     {"incomplete Cholesky", linalg::Method::incomplete_cholesky}}};

template <>
inline constexpr Codes codes_of<linalg::Half>{
    "Half", {{"lower", linalg::Half::lower}, {"upper", linalg::Half::upper}}};

template <>
inline constexpr Codes codes_of<linalg::Side>{"Side",
                                              {{"plain", linalg::Side::plain},
                                               {"transpose", linalg::Side::transpose},
                                               {"adjoint", linalg::Side::adjoint}}};

namespace {

using namespace linalg;

using FactorResult = Result<Coded<"method", Method>, Numbers<"bytes">, Handles<"handle">>;

/// Calls visitor(copy).
template <class Visitor>
void visit_matrix(const CsrOperand& a, bool keep_zeros, const Visitor& visitor) {
  visit<OnlyField>(a.data.dtype, [&]<Field T>(T) {
    visitor(checked_copy(view_of<std::int32_t, T>(a), keep_zeros));
  });
}

template <Field T>
void hold(FactorResult& out, Factorization<T> f) {
  out.add("method", f.method);
  out.add("bytes", f.bytes());
  out.add("handle", Handle(std::make_shared<HeldFactorization<T>>(std::move(f))));
}

void factor_any(FactorResult& out, const CsrOperand& a) {
  visit_matrix(a, false, [&](auto copy) { hold(out, factorize(std::move(copy))); });
}

void factor_triangle(FactorResult& out, const CsrOperand& a, Half half, bool unit) {
  visit_matrix(a, false,
               [&](auto copy) { hold(out, factorize_triangle(std::move(copy), half, unit)); });
}

// These two keep stored zeros, which refactor() may fill.

void factor_cholesky(FactorResult& out, const CsrOperand& a) {
  visit_matrix(a, true, [&](auto copy) { hold(out, factorize_cholesky(std::move(copy))); });
}

void factor_lu(FactorResult& out, const CsrOperand& a) {
  visit_matrix(a, true, [&](auto copy) {
    const Survey facts = survey(copy);
    hold(out, factorize_lu(std::move(copy), facts));
  });
}

void factor_ilu(FactorResult& out, const CsrOperand& a, double drop_tolerance, size_t fill_factor) {
  visit_matrix(a, false, [&](auto copy) {
    hold(out, factorize_incomplete_lu(std::move(copy), drop_tolerance, fill_factor));
  });
}

void factor_ichol(FactorResult& out, const CsrOperand& a) {
  visit_matrix(a, false,
               [&](auto copy) { hold(out, factorize_incomplete_cholesky(std::move(copy))); });
}

void refactor(FactorResult& out, const Handle& old, const CsrOperand& a) {
  visit_factorization(old, [&]<Field T>(const Factorization<T>& f) {
    hold(out, refactorize(f, checked_copy(view_of<std::int32_t, T>(a), false)));
  });
}

void solve_columns(DataResult& out, const Handle& handle, const Array& b, size_t columns,
                   Side side) {
  visit_factorization(handle, [&]<Field T>(const Factorization<T>& f) {
    out.add("data", solve_dense(f, b.as<T>(), columns, side, out.allocator()));
  });
}

void solve_rows(CsrResult& out, const Handle& handle, const CsrOperand& b, Side side) {
  visit_factorization(handle, [&]<Field T>(const Factorization<T>& f) {
    visit_width(b.pattern.indices.wide(), [&]<Index I>(I) {
      out.add(solve_sparse(f, view_of<I, T>(b), side, out.allocator()));
    });
  });
}

void factor_entries(CooResult& out, const Handle& handle, Half half) {
  visit_factorization(handle, [&](const auto& f) { out.add(f.triangle(half, out.allocator())); });
}

void factor_order(DataResult& out, const Handle& handle, bool of_columns, bool inverted) {
  visit_factorization(handle, [&](const auto& f) {
    const Permutation& order = (of_columns ? f.cols : f.rows).order;
    add_list(out, "data", inverted ? inverse_of(order) : order);
  });
}

void log_abs_det(Result<Numbers<"value">>& out, const Handle& handle) {
  visit_factorization(handle, [&](const auto& f) { out.add("value", f.log_abs_determinant()); });
}

void inverse_diagonal(DataResult& out, const CsrOperand& a) {
  visit_matrix(a, false, [&](const auto& copy) {
    auto values = diagonal_of(copy);
    for (size_t i = 0; i < values.size(); ++i) {
      values[i] = 1.0 / values[i];
      if (is_finite(values[i])) continue;
      fail<SingularError>("Expected a diagonal without zeros, found one in row ", i);
    }
    add_list(out, "data", values);
  });
}

void require_hermitian(const CsrOperand& a) {
  visit_matrix(a, false, [&](const auto& copy) {
    if (survey(copy).is_nearly_hermitian()) return;
    fail<ArgumentError>("Expected a symmetric or Hermitian matrix. Use eigs() for any other");
  });
}

const Exports direct_exports{
    operation<factor_any>("factorAny"),
    operation<factor_triangle>("factorTriangle"),
    operation<factor_cholesky>("factorCholesky"),
    operation<factor_lu>("factorLu"),
    operation<factor_ilu>("factorIlu"),
    operation<factor_ichol>("factorIchol"),
    operation<refactor>("refactor"),
    operation<solve_columns>("solveColumns"),
    operation<solve_rows>("solveRows"),
    operation<factor_entries>("factorEntries"),
    operation<factor_order>("factorOrder"),
    operation<log_abs_det>("logAbsDet"),
    operation<inverse_diagonal>("inverseDiagonal"),
    operation<require_hermitian>("requireHermitian"),
};

}  // namespace
}  // namespace nonzero::binding
