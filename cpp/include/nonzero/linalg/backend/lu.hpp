// Eigen's supernodal LU. It works by columns, so it is given A^T, and its U^T is our L.
#pragma once

#include "nonzero/linalg/backend/sparse.hpp"

#include <Eigen/SparseLU>

namespace nonzero::linalg::detail {

/// Threshold pivoting on one finished column of a supernode. Returns the row chosen.
template <class Store>
int eliminate_column(Store& store, Eigen::Index column, int diagonal_row, double threshold) {
  throw_if_cancelled();
  // Eigen grows its arrays by half and copies them, and the caller copies the factors out.
  require_room_for_factors(static_cast<size_t>(store.xlusup(column + 1)) + store.xusub(column + 1),
                           3 * sizeof(store.lusup(0)));
  const int first = store.xsup(store.supno(column));
  const Eigen::Index top = column - first;
  const Eigen::Index height = store.xlsub(first + 1) - store.xlsub(first);
  int* rows = store.lsub.data() + store.xlsub(first);
  auto* values = store.lusup.data() + store.xlusup(column);

  Eigen::Index pivot = top;
  Eigen::Index diagonal = -1;
  double largest = 0;
  for (Eigen::Index i = top; i < height; ++i) {
    if (rows[i] == diagonal_row) diagonal = i;
    if (magnitude(values[i]) <= largest) continue;
    largest = magnitude(values[i]);
    pivot = i;
  }
  if (!(largest > 1e-300)) fail_singular("a pivot is zero");
  if (diagonal >= 0 && magnitude(values[diagonal]) >= threshold * largest) pivot = diagonal;

  std::swap(rows[top], rows[pivot]);
  for (Eigen::Index j = first; pivot != top && j <= column; ++j) {
    std::swap(store.lusup(store.xlusup(j) + top), store.lusup(store.xlusup(j) + pivot));
  }
  const auto inverse = 1.0 / values[top];
  for (Eigen::Index i = top + 1; i < height; ++i) values[i] = multiply(values[i], inverse);
  return rows[top];
}

}  // namespace nonzero::linalg::detail

// SparseLU has no hook through which it could be cancelled or kept within memory. Its pivoting step
// runs once for each column, so that is replaced.
namespace Eigen::internal {

// NOLINTBEGIN(readability-identifier-naming)

template <>
inline Index SparseLUImpl<double, int>::pivotL(const Index jcol, const double& diagpivotthresh,
                                               IndexVector& perm_r, IndexVector& iperm_c,
                                               Index& pivrow, GlobalLU_t& glu) {
  pivrow = nonzero::linalg::detail::eliminate_column(glu, jcol, iperm_c(jcol), diagpivotthresh);
  perm_r(pivrow) = static_cast<int>(jcol);
  return 0;
}

template <>
inline Index SparseLUImpl<std::complex<double>, int>::pivotL(const Index jcol,
                                                             const double& diagpivotthresh,
                                                             IndexVector& perm_r,
                                                             IndexVector& iperm_c, Index& pivrow,
                                                             GlobalLU_t& glu) {
  pivrow = nonzero::linalg::detail::eliminate_column(glu, jcol, iperm_c(jcol), diagpivotthresh);
  perm_r(pivrow) = static_cast<int>(jcol);
  return 0;
}

// NOLINTEND(readability-identifier-naming)

}  // namespace Eigen::internal

namespace nonzero::linalg {

template <Field T>
PivotedFactors<T> pivoted_lu(const Matrix<T>& a, double threshold) {
  const size_t n = a.shape.rows;
  if (n == 0) return {identity_triangle<T>(0), identity_triangle<T>(0), {}};
  Eigen::SparseLU<Eigen::SparseMatrix<T>, Eigen::NaturalOrdering<int>> lu;
  lu.isSymmetric(true);  // which only means that the order of the columns is left alone
  lu.setPivotThreshold(threshold);
  {
    const auto columns = detail::to_eigen<Eigen::ColMajor>(a);
    throw_if_cancelled();
    lu.analyzePattern(columns);
    throw_if_cancelled();
    lu.factorize(columns);
  }
  if (!lu.lastErrorMessage().empty()) throw std::bad_alloc();

  // A column of a supernode holds the part of U that lies within the supernode, and then L.
  const auto& supernodes = lu.matrixU().m_mapL;
  const auto& rest_of_u = lu.matrixU().m_mapU;
  const auto for_each_in = [](const auto& part, size_t j, const auto& visit) {
    using Iterator = typename std::decay_t<decltype(part)>::InnerIterator;
    for (Iterator entry(part, detail::eigen_size(j)); entry; ++entry) {
      if (!is_zero(entry.value())) visit(static_cast<size_t>(entry.index()), entry.value());
    }
  };
  std::vector<T> pivots(n);
  const auto lower_row = [&](size_t j, const auto& add) {
    for_each_in(rest_of_u, j, add);
    for_each_in(supernodes, j, [&](size_t i, T value) {
      if (i < j) add(i, value);
      if (i == j) pivots[j] = value;
    });
  };
  const auto upper_row = [&](size_t j, const auto& add) {
    for_each_in(supernodes, j, [&](size_t i, T value) {
      if (i > j) add(i, value);
    });
  };
  Matrix<T> lower = build_matrix<T>(n, static_cast<size_t>(lu.nnzU()), lower_row);
  Matrix<T> upper = build_matrix<T>(n, static_cast<size_t>(lu.nnzL()), upper_row);
  const auto& places = lu.rowsPermutation().indices();
  return {{std::move(lower), std::move(pivots)},
          {std::move(upper), {}},
          inverse_of(Permutation(places.data(), places.data() + n))};
}

}  // namespace nonzero::linalg
