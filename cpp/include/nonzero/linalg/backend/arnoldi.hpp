// Spectra's implicitly restarted Arnoldi method. Include this in one translation unit only.
#pragma once

#include "nonzero/linalg/backend/eigen.hpp"
#include "nonzero/linalg/spectral/search.hpp"

#include <Spectra/GenEigsSolver.h>

namespace nonzero::linalg {

namespace detail {

struct SpectraOperator {
  using Scalar = double;

  /// Spectra 1.0 divides by zero on some operators of low rank.
  struct Breakdown : std::exception {};

  [[nodiscard]] Eigen::Index rows() const { return eigen_size(a.shape.rows); }
  [[nodiscard]] Eigen::Index cols() const { return rows(); }

  void perform_op(const double* from, double* to) const {
    const Vector<double> x = parallel_copy(std::span(from, a.shape.rows));
    if (!std::isfinite(norm(x))) throw Breakdown();
    std::ranges::copy(a(x), to);
  }

  const Operator<double>& a;
};

inline Spectra::SortRule rule_for(Which which) {
  using Spectra::SortRule;
  // clang-format off
  switch (which) {
    case Which::smallest_magnitude: return SortRule::SmallestMagn;
    case Which::largest_real:       return SortRule::LargestReal;
    case Which::smallest_real:      return SortRule::SmallestReal;
    case Which::largest_imaginary:  return SortRule::LargestImag;
    case Which::smallest_imaginary: return SortRule::SmallestImag;
    default:                        return SortRule::LargestMagn;
  }
  // clang-format on
}

}  // namespace detail

// NOLINTNEXTLINE(misc-definitions-in-headers)
Proposal propose_in_real_arithmetic(const Operator<double>& a, const Search& search,
                                    const Vector<double>& start) {
  constexpr size_t most_restarts = 300;
  const size_t n = a.shape.rows;
  const size_t width = search.basis_width(search.count, n);
  require_memory(saturating_product(n, width), 4 * sizeof(double));
  detail::SpectraOperator product{a};
  Spectra::GenEigsSolver<detail::SpectraOperator> solver(product, detail::eigen_size(search.count),
                                                         detail::eigen_size(width));
  const Spectra::SortRule rule = detail::rule_for(search.which);
  try {
    solver.init(start.data());
    solver.compute(rule, detail::eigen_size(std::min(search.max_restarts, most_restarts)),
                   std::max(search.tolerance, 16 * epsilon), rule);
  } catch (const detail::SpectraOperator::Breakdown&) {
    return {};
  } catch (const Error&) {
    throw;
  } catch (const std::runtime_error&) {
    return {};
  } catch (const std::invalid_argument&) {
    return {};
  }
  if (solver.info() != Spectra::CompInfo::Successful) return {};
  const Eigen::MatrixXcd vectors = solver.eigenvectors();
  Proposal proposal{{}, static_cast<size_t>(solver.num_operations())};
  for (Eigen::Index j = 0; j < vectors.cols(); ++j) {
    proposal.vectors.push_back(parallel_copy(std::span(&vectors(0, j), n)));
  }
  return proposal;
}

}  // namespace nonzero::linalg
