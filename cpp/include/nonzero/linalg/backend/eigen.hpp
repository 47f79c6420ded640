// This folder is all the code that sees Eigen or Spectra. It defines templates that the other
// folders only declare, so each is compiled once, where it is instantiated explicitly.
//
// Eigen is compiled for the baseline CPU alone. A second copy for AVX2 would share inline functions
// with the first, and the linker could keep either.
//
// Never resize a matrix of Eigen's that has elements. It frees them before it allocates, and frees
// them again in its destructor if that threw.
#pragma once

#define EIGEN_MPL2_ONLY
#define EIGEN_DONT_PARALLELIZE

#include <cstddef>

#include <Eigen/Core>

namespace nonzero::linalg::detail {

inline Eigen::Index eigen_size(std::size_t size) { return static_cast<Eigen::Index>(size); }

}  // namespace nonzero::linalg::detail
