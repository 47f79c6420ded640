// Eigen's dense decompositions.
#pragma once

#include "nonzero/core/cancellation.hpp"
#include "nonzero/linalg/backend/eigen.hpp"
#include "nonzero/linalg/dense.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/SVD>

namespace nonzero::linalg {

namespace detail {

template <Field T>
using EigenDense = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic>;

template <Field T>
EigenDense<T> to_eigen(const Dense<T>& a, double factor = 1) {
  if (largest_part(a.cells()) == infinity) {
    fail<ArgumentError>("The products with the matrix overflow float64. Scale it down");
  }
  EigenDense<T> copy(eigen_size(a.rows()), eigen_size(a.cols()));
  std::ranges::transform(a.cells(), copy.data(), [=](T value) { return value * factor; });
  return copy;
}

template <Field T>
Dense<T> from_eigen(const EigenDense<T>& a) {
  Dense<T> copy(static_cast<size_t>(a.rows()), static_cast<size_t>(a.cols()));
  std::copy_n(a.data(), a.size(), copy.cells().data());
  return copy;
}

inline std::vector<double> list_of(const Eigen::VectorXd& values) {
  return {values.data(), values.data() + values.size()};
}

inline void require_success(Eigen::ComputationInfo info) {
  if (info == Eigen::Success) return;
  fail<NoConvergenceError>("A dense eigenproblem did not converge. Try another seed");
}

}  // namespace detail

template <Field T>
Decomposition<T> hermitian_eigen(const Dense<T>& a) {
  const Eigen::SelfAdjointEigenSolver<detail::EigenDense<T>> solver(detail::to_eigen(a));
  detail::require_success(solver.info());
  return {detail::list_of(solver.eigenvalues()), detail::from_eigen<T>(solver.eigenvectors())};
}

template <Field T>
SingularDecomposition<T> singular_decomposition(const Dense<T>& a) {
  const Eigen::JacobiSVD<detail::EigenDense<T>, Eigen::NoQRPreconditioner> solver(
      detail::to_eigen(a), Eigen::ComputeFullU | Eigen::ComputeFullV);
  return {detail::from_eigen<T>(solver.matrixU()), detail::list_of(solver.singularValues()),
          detail::from_eigen<T>(solver.matrixV())};
}

template <Complex T>
Schur<T> schur_decomposition(const Dense<T>& a) {
  // Unlike the other two, this solver does not scale by itself.
  const double unit = unit_scale(largest_part(a.cells()));
  // In stretches, between which it can be cancelled. Each outlasts the method's exceptional shifts.
  constexpr size_t stretch = 32;
  Eigen::ComplexSchur<detail::EigenDense<T>> solver(detail::eigen_size(a.rows()));
  solver.setMaxIterations(stretch).compute(detail::to_eigen(a, unit));
  for (size_t done = 0; solver.info() != Eigen::Success && done < a.rows(); ++done) {
    throw_if_cancelled();
    solver.computeFromHessenberg(solver.matrixT(), solver.matrixU());
  }
  detail::require_success(solver.info());
  Schur<T> result{detail::from_eigen<T>(solver.matrixT()), detail::from_eigen<T>(solver.matrixU())};
  for (T& value : result.triangle.cells()) value /= unit;
  return result;
}

}  // namespace nonzero::linalg
