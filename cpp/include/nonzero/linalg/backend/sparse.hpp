#pragma once

#include "nonzero/linalg/backend/eigen.hpp"
#include "nonzero/linalg/direct/factors.hpp"

#include <Eigen/SparseCore>

namespace nonzero::linalg::detail {

/// A copy with sorted rows: A if `Storage` is row-major, and else A^T.
template <int Storage, Field T>
Eigen::SparseMatrix<T, Storage> to_eigen(const Matrix<T>& a) {
  const Eigen::Index n = eigen_size(a.shape.rows);
  const Eigen::Map<const Eigen::SparseMatrix<T, Storage>> unsorted(
      n, n, eigen_size(entry_count(a)), a.indptr.data(), a.indices.data(), a.data.data());
  // Changing the storage order sorts.
  const Eigen::SparseMatrix<T, Storage == Eigen::RowMajor ? Eigen::ColMajor : Eigen::RowMajor>
      flipped = unsorted;
  throw_if_cancelled();
  return flipped;
}

/// Eigen counts the entries of a factor in 32 bits.
inline void require_room_for_factors(size_t entries, size_t bytes_each) {
  if (entries > size_t{1} << 30U) {
    fail<TooLargeError>("The factors would have over 2^30 entries. Use an iterative solver");
  }
  require_memory(entries, bytes_each);
}

}  // namespace nonzero::linalg::detail
