// Eigenvalues and singular values.
#include "linalg/operands.hpp"
#include "nonzero/linalg/iterative/inverse.hpp"
#include "nonzero/linalg/spectral/eigenproblem.hpp"
#include "nonzero/linalg/spectral/lobpcg.hpp"
#include "nonzero/linalg/spectral/svd.hpp"

namespace nonzero::binding {

template <>
inline constexpr Codes codes_of<linalg::Which>{
    "Which",
    {{"largestMagnitude", linalg::Which::largest_magnitude},
     {"smallestMagnitude", linalg::Which::smallest_magnitude},
     {"largestReal", linalg::Which::largest_real},
     {"smallestReal", linalg::Which::smallest_real},
     {"largestImaginary", linalg::Which::largest_imaginary},
     {"smallestImaginary", linalg::Which::smallest_imaginary},
     {"bothEnds", linalg::Which::both_ends}}};

void list_fields(auto& in, linalg::Search& search) {
  std::int64_t seed = 0;
  in.record("SearchArgs")
      .field("count", search.count)
      .field("which", search.which)
      .field("tolerance", search.tolerance)
      .field("maxRestarts", search.max_restarts)
      .field("seed", seed)
      .field("thorough", search.thorough);
  search.seed = static_cast<std::uint64_t>(seed);
}

namespace {

using namespace linalg;

using PairsResult =
    Result<Buffers<"values", "vectors">, Numbers<"complete", "exhausted", "worstResidual">>;

template <Field V, Field T>
void add_pairs(PairsResult& out, const Eigenpairs<V, T>& pairs) {
  add_list(out, "values", pairs.values);
  add_columns(out, "vectors", pairs.vectors);
  out.add("complete", static_cast<size_t>(pairs.complete));
  out.add("exhausted", static_cast<size_t>(pairs.exhausted));
  out.add("worstResidual", pairs.worst_residual);
}

/// Gives no units if the pencil is balanced as it is.
void balance(DataResult& out, const CsrOperand& a, const CsrOperand& m, const AnyScalar& shift) {
  visit_matrix(a, false, [&]<Field T>(const Matrix<T>& copy) {
    require_length("a row of M", m.pattern.shape.rows, copy.shape.rows);
    add_list(out, "data",
             balancing_units(copy, checked_copy(view_of<std::int32_t, T>(m), false), shift.number));
  });
}

/// Without `m_inverse`, M is known only by its products. `probes` asks for units from products too.
void eigenpairs(PairsResult& out, DType dtype, bool hermitian, const OperatorOperand& a,
                const OperatorOperand& m, const OperatorOperand& m_inverse,
                const OperatorOperand& shifted_inverse, const AnyScalar& shift, const Array& start,
                const Array& units, bool probes, const Search& search) {
  visit<OnlyField>(dtype, [&]<Field T>(T) {
    Eigenproblem<T> problem{a.as<T>("A"),         m.as<T>("M"),
                            m_inverse.as<T>("M"), shifted_inverse.as<T>("OPinv"),
                            shift.number,         start.as<T>()};
    problem.require_valid(search.count);
    problem.lacks_root = problem.m && !problem.m_inverse;
    if (problem.lacks_root) problem.m_inverse = iterative_inverse(problem.m, hermitian);
    if (hermitian) return add_pairs(out, hermitian_eigenpairs(problem, search));
    Random random(search.seed);
    const std::vector<double> probed =
        probes ? balancing_units(problem.searched(), random) : std::vector<double>{};
    problem.units = probes ? probed : units.as<double>();
    add_pairs(out, general_eigenpairs(problem, search));
  });
}

void block_eigenpairs(PairsResult& out, const OperatorOperand& a, const OperatorOperand& b,
                      const OperatorOperand& m, const Values& x, const Array& y, bool largest,
                      double tolerance, size_t max_iterations) {
  visit<OnlyField>(x.dtype, [&]<Field T>(T) {
    const Operator<T> matrix = a.as<T>("A");
    const size_t n = matrix.shape.rows;
    add_pairs(out, lobpcg(matrix, b.as<T>("B"), m.as<T>("M"), columns_of<T>("X", x.array, n),
                          columns_of<T>("Y", y, n), {largest, tolerance, max_iterations}));
  });
}

void singular_values(Result<Buffers<"u", "s", "vt">, Numbers<"complete">>& out, DType dtype,
                     const OperatorOperand& a, const Array& start,
                     const OperatorOperand& augmented_inverse, double damping,
                     const Search& search) {
  visit<OnlyField>(dtype, [&]<Field T>(T) {
    const Operator<T> matrix = a.as<T>("A");
    const SingularTriplets<T> triplets = singular_triplets<T>(
        matrix, search, start.as<T>(), {augmented_inverse.as<T>("A"), damping});
    Buffer<T> vt(triplets.right.size() * matrix.shape.cols, out.allocator());
    for (T* row = vt.data(); const Vector<T>& v : triplets.right) {
      row = std::ranges::transform(v, row, [](T value) { return conjugate(value); }).out;
    }
    add_columns(out, "u", triplets.left);
    add_list(out, "s", triplets.values);
    out.add("vt", std::move(vt));
    out.add("complete", static_cast<size_t>(triplets.complete));
  });
}

const Exports spectral_exports{
    operation<balance>("balance"),
    operation<eigenpairs>("eigenpairs"),
    operation<block_eigenpairs>("blockEigenpairs"),
    operation<singular_values>("singularTriplets"),
};

}  // namespace
}  // namespace nonzero::binding
