// Fill-reducing orderings. Include this in one translation unit only.
#pragma once

#include "nonzero/linalg/backend/sparse.hpp"

// Neither ordering has a hook through which it could be cancelled. Each calls one helper for every
// pivot, so those are replaced.
// NOLINTBEGIN(readability-identifier-naming)

namespace Eigen::internal::Colamd {
template <class IndexType>
struct ColStructure;
inline void detect_super_cols(ColStructure<std::int64_t>* columns, std::int64_t* entries,
                              std::int64_t* heads, std::int64_t start, std::int64_t length);
}  // namespace Eigen::internal::Colamd

#include <Eigen/OrderingMethods>

namespace Eigen::internal {

inline void Colamd::detect_super_cols(ColStructure<std::int64_t>* columns, std::int64_t* entries,
                                      std::int64_t* heads, std::int64_t start,
                                      std::int64_t length) {
  nonzero::throw_if_cancelled();
  detect_super_cols<std::int64_t>(columns, entries, heads, start, length);
}

/// Restarts AMD's stamps before they overflow, which 64-bit ones never do. They start at 2.
template <>
inline std::int64_t cs_wclear(std::int64_t mark, std::int64_t /*lemax*/, std::int64_t* /*w*/,
                              std::int64_t /*n*/) {
  nonzero::throw_if_cancelled();
  return std::max<std::int64_t>(mark, 2);
}

}  // namespace Eigen::internal

// NOLINTEND(readability-identifier-naming)

namespace nonzero::linalg {

namespace detail {

/// 64 bits, because AMD adds up indices for a hash and then indexes by that.
using Graph = Eigen::SparseMatrix<std::int8_t, Eigen::ColMajor, std::int64_t>;
using GraphOrder = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, std::int64_t>;

/// The pattern of A^T. AMD needs the diagonal: it orders a node without one last.
inline Graph graph_of(const Pattern& a, bool with_diagonal) {
  Graph graph(eigen_size(a.rows()), eigen_size(a.rows()));
  graph.reserve(eigen_size(a.nnz() + a.rows()));
  for (size_t i = 0; i < a.rows(); ++i) {
    const auto add = [&](size_t j) { graph.insertBack(eigen_size(j), eigen_size(i)) = 1; };
    throw_if_cancelled_at(i);
    graph.startVec(eigen_size(i));
    bool missing = with_diagonal;
    for (auto [k, end] = a.row(i); k < end; ++k) {
      const size_t j = a.column(k);
      if (j >= i && std::exchange(missing, false) && j > i) add(i);
      add(j);
    }
    if (missing) add(i);
  }
  graph.finalize();
  return graph;
}

inline Permutation narrowed(const GraphOrder& order) {
  Permutation result;
  for (const std::int64_t k : order.indices()) result.push_back(static_cast<std::int32_t>(k));
  return result;
}

}  // namespace detail

// NOLINTBEGIN(misc-definitions-in-headers)

Permutation symmetric_ordering(const Pattern& a) {
  if (a.rows() == 0) return {};
  detail::GraphOrder order;
  Eigen::AMDOrdering<std::int64_t>()(detail::graph_of(a, true), order);
  return detail::narrowed(order);
}

Permutation row_ordering(const Pattern& a) {
  if (a.nnz() == 0) return identity_permutation(a.rows());
  detail::GraphOrder places;
  Eigen::COLAMDOrdering<std::int64_t>()(detail::graph_of(a, false), places);
  return inverse_of(detail::narrowed(places));
}

// NOLINTEND(misc-definitions-in-headers)

}  // namespace nonzero::linalg
