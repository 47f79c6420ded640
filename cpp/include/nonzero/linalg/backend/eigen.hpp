// This folder is all the code that sees Eigen or Spectra. It defines templates that the other
// folders only declare, so each is compiled once, where it is instantiated explicitly.
//
// Eigen is compiled for the baseline CPU alone. A second copy for AVX2 would share inline functions
// with the first, and the linker could keep either.
#pragma once

#define EIGEN_MPL2_ONLY
#define EIGEN_DONT_PARALLELIZE

#include <cstddef>
#include <utility>

// Eigen's resize() frees the old array before it allocates, and frees it again in the destructor if
// that threw. It passes a member and a signed size, so this overload is chosen, and nulls the
// member.
namespace Eigen::internal {
template <class T, bool Align>
void conditional_aligned_delete_auto(T*& array, std::ptrdiff_t size);
}

#include <Eigen/Core>

template <class T, bool Align>
void Eigen::internal::conditional_aligned_delete_auto(T*& array, std::ptrdiff_t size) {
  conditional_aligned_delete_auto<T, Align>(std::exchange(array, nullptr),
                                            static_cast<std::size_t>(size));
}

namespace nonzero::linalg::detail {

inline Eigen::Index eigen_size(std::size_t size) { return static_cast<Eigen::Index>(size); }

}  // namespace nonzero::linalg::detail
