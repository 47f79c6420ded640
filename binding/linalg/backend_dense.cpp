// Compiles the dense decompositions.
#include "nonzero/linalg/backend/dense.hpp"

namespace nonzero::linalg {

template Decomposition<double> hermitian_eigen(const Dense<double>&);
template Decomposition<Complex128> hermitian_eigen(const Dense<Complex128>&);
template SingularDecomposition<double> singular_decomposition(const Dense<double>&);
template SingularDecomposition<Complex128> singular_decomposition(const Dense<Complex128>&);
template Schur<Complex128> schur_decomposition(const Dense<Complex128>&);

}  // namespace nonzero::linalg
