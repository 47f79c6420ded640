// Factorising, and using the factors.
#include "linalg/operands.hpp"
#include "nonzero/linalg/direct/mass.hpp"
#include "nonzero/linalg/direct/members.hpp"
#include "nonzero/linalg/direct/sparse_solve.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<linalg::Method>{
    "FactorMethod",
    {{"substitution", linalg::Method::substitution},
     {"Cholesky", linalg::Method::cholesky},
     {"LDL", linalg::Method::ldl},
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

template <>
inline constexpr Codes codes_of<linalg::Part>{
    "FactorPart",
    {{"L", linalg::Part::lower}, {"U", linalg::Part::upper}, {"D", linalg::Part::pivots}}};

template <>
inline constexpr Codes codes_of<linalg::Ordering>{"Ordering",
                                                  {{"auto", linalg::Ordering::automatic},
                                                   {"amd", linalg::Ordering::amd},
                                                   {"colamd", linalg::Ordering::colamd},
                                                   {"dissection", linalg::Ordering::dissection},
                                                   {"given", linalg::Ordering::given}}};

struct FactorOptionsOperand {
  linalg::Ordering ordering;
  Indices given;
  double pivot_threshold;
  bool check_condition;

  [[nodiscard]] linalg::FactorOptions for_order(size_t n) const {
    linalg::FactorOptions options{{ordering}, {pivot_threshold}, check_condition};
    if (ordering == linalg::Ordering::given) {
      options.ordering.given = linalg::checked_order(given.as<std::int32_t>(), n);
    }
    return options;
  }
};

void list_fields(auto& in, FactorOptionsOperand& options) {
  in.record("FactorOptionsArgs")
      .field("ordering", options.ordering)
      .field("given", options.given)
      .field("pivotThreshold", options.pivot_threshold)
      .field("checkCondition", options.check_condition);
}

namespace {

using namespace linalg;

using FactorResult = Result<Coded<"method", Method>, Numbers<"bytes">, Handles<"handle">>;

template <Field T>
void hold(FactorResult& out, Factorization<T> f) {
  out.add("method", f.method);
  out.add("bytes", f.bytes());
  out.add("handle", Handle(std::make_shared<HeldFactorization<T>>(std::move(f))));
}

void factor_any(FactorResult& out, const CsrOperand& a, const FactorOptionsOperand& options) {
  visit_matrix(a, false, [&](auto copy) {
    hold(out, factorize(std::move(copy), options.for_order(a.pattern.shape.rows)));
  });
}

void factor_triangle(FactorResult& out, const CsrOperand& a, Half half, bool unit) {
  visit_matrix(a, false,
               [&](auto copy) { hold(out, factorize_triangle(std::move(copy), half, unit)); });
}

// These three keep stored zeros, which refactor() may fill.

void factor_cholesky(FactorResult& out, const CsrOperand& a, const FactorOptionsOperand& options) {
  visit_matrix(a, true, [&](auto copy) {
    hold(out, factorize_cholesky(std::move(copy), options.for_order(a.pattern.shape.rows)));
  });
}

void factor_ldl(FactorResult& out, const CsrOperand& a, const FactorOptionsOperand& options) {
  visit_matrix(a, true, [&](auto copy) {
    hold(out, factorize_ldl(std::move(copy), options.for_order(a.pattern.shape.rows)));
  });
}

void factor_lu(FactorResult& out, const CsrOperand& a, const FactorOptionsOperand& options) {
  visit_matrix(a, true, [&](auto copy) {
    const Survey facts = survey(copy);
    hold(out, factorize_lu(std::move(copy), facts, options.for_order(a.pattern.shape.rows)));
  });
}

void factor_ilu(FactorResult& out, const CsrOperand& a, double drop_tolerance, double fill_factor) {
  visit_matrix(a, false, [&](auto copy) {
    hold(out, factorize_incomplete_lu(std::move(copy), {drop_tolerance, fill_factor}));
  });
}

void factor_ichol(FactorResult& out, const CsrOperand& a) {
  visit_matrix(a, false,
               [&](auto copy) { hold(out, factorize_incomplete_cholesky(std::move(copy))); });
}

void factor_semidefinite(FactorResult& out, const CsrOperand& m) {
  visit_matrix(m, false, [&](const auto& copy) { hold(out, factorize_semidefinite(copy)); });
}

void factor_cost(Result<Numbers<"products">>& out, const CsrOperand& a) {
  visit_matrix(a, false,
               [&](const auto& copy) { out.add("products", predicted_products(copy.view())); });
}

void scales_of_pencil(Result<Numbers<"least", "most">>& out, const CsrOperand& a,
                      const CsrOperand& m) {
  visit_matrix(a, false, [&]<Field T>(const Matrix<T>& copy) {
    require_length("a row of M", m.pattern.shape.rows, copy.shape.rows);
    const auto [least, most] =
        pencil_scales(copy, checked_copy(view_of<std::int32_t, T>(m), false));
    out.add("least", least);
    out.add("most", most);
  });
}

void refactor(FactorResult& out, const Handle& old, const CsrOperand& a) {
  visit_factorization(old, [&]<Field T>(const Factorization<T>& f) {
    hold(out, refactorize(f, view_of<std::int32_t, T>(a)));
  });
}

void solve_columns(const Handle& handle, const Array& b, const Array& x, size_t columns,
                   Side side) {
  visit_factorization(handle, [&]<Field T>(const Factorization<T>& f) {
    solve_dense(f, b.as<T>(), x.writable<T>(), columns, side);
  });
}

void solve_rows(CsrResult& out, const Handle& handle, const CsrOperand& b, Side side) {
  visit_factorization(handle, [&]<Field T>(const Factorization<T>& f) {
    visit_width(b.pattern.indices.wide(), [&]<Index I>(I) {
      out.add(solve_sparse(f, view_of<I, T>(b), side, out.allocator()));
    });
  });
}

void read_factor(CooResult& out, const Handle& handle, Part part) {
  visit_factorization(handle,
                      [&](const auto& f) { out.add(factor_part(f, part, out.allocator())); });
}

void read_order(DataResult& out, const Handle& handle, bool of_columns, bool inverted) {
  visit_factorization(handle, [&](const auto& f) {
    const Permutation order = factor_order(f, of_columns);
    add_list(out, "data", inverted ? inverse_of(order) : order);
  });
}

void factor_count(Result<Numbers<"value">>& out, const Handle& handle) {
  visit_factorization(handle, [&](const auto& f) { out.add("value", factor_entries(f)); });
}

/// Gives nothing for a complex symmetric matrix, whose eigenvalues are not real.
void factor_inertia(Result<Optional<Numbers<"negative">>>& out, const Handle& handle) {
  visit_factorization(handle, [&](const auto& f) {
    if (f.symmetry <= Symmetry::hermitian) out.add("negative", negative_eigenvalues(f));
  });
}

void log_abs_det(Result<Numbers<"value">>& out, const Handle& handle) {
  visit_factorization(handle, [&](const auto& f) { out.add("value", log_abs_determinant(f)); });
}

void estimate_condition(Result<Numbers<"value">>& out, const Handle& handle) {
  visit_factorization(handle, [&](const auto& f) { out.add("value", condition_estimate(f)); });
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
    fail<ArgumentError>(
        "Expected a symmetric or Hermitian matrix. For the eigenvalues of any other, use eigs()");
  });
}

const Exports direct_exports{
    operation<factor_any>("factorAny"),
    operation<factor_triangle>("factorTriangle"),
    operation<factor_cholesky>("factorCholesky"),
    operation<factor_ldl>("factorLdl"),
    operation<factor_lu>("factorLu"),
    operation<factor_ilu>("factorIlu"),
    operation<factor_ichol>("factorIchol"),
    operation<factor_semidefinite>("factorSemidefinite"),
    operation<factor_cost>("factorCost"),
    operation<scales_of_pencil>("pencilScales"),
    operation<refactor>("refactor"),
    operation<solve_columns>("solveColumns"),
    operation<solve_rows>("solveRows"),
    operation<read_factor>("factorPart"),
    operation<read_order>("factorOrder"),
    operation<factor_count>("factorCount"),
    operation<factor_inertia>("factorInertia"),
    operation<log_abs_det>("logAbsDet"),
    operation<estimate_condition>("conditionEstimate"),
    operation<inverse_diagonal>("inverseDiagonal"),
    operation<require_hermitian>("requireHermitian"),
};

}  // namespace
}  // namespace nonzero::binding
