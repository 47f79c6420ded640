// Compiles the sparse LU factorisations.
#include "nonzero/linalg/backend/incomplete_lu.hpp"
#include "nonzero/linalg/backend/lu.hpp"

namespace nonzero::linalg {

template PivotedFactors<double> pivoted_lu(const Matrix<double>&, double);
template PivotedFactors<Complex128> pivoted_lu(const Matrix<Complex128>&, double);
template std::pair<Triangle<double>, Triangle<double>> incomplete_lu(const Matrix<double>&, double,
                                                                     size_t);
template std::pair<Triangle<Complex128>, Triangle<Complex128>> incomplete_lu(
    const Matrix<Complex128>&, double, size_t);

}  // namespace nonzero::linalg
