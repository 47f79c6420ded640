// Whether a matrix can be written as one triangle.
#pragma once

#include <atomic>
#include <cmath>
#include <cstdint>

#include "nonzero/io/symmetry.hpp"

namespace nonzero {

namespace detail {

/// Equality under which NaN equals NaN, and the two zeros differ if `signed_zeros` is set.
template <Scalar T>
NONZERO_INLINE bool same_value(T a, T b, [[maybe_unused]] bool signed_zeros) {
  if constexpr (Complex<T>) {
    return same_value(a.real(), b.real(), signed_zeros) &&
           same_value(a.imag(), b.imag(), signed_zeros);
  } else if constexpr (Real<T>) {
    if (a != b) return std::isnan(a) && std::isnan(b);
    return !signed_zeros || std::signbit(a) == std::signbit(b);
  } else {
    return a == b;
  }
}

}  // namespace detail

/// False if some entry has no mirror image; true if all have one, and very rarely otherwise. One
/// pass in any order, which spares most matrices the transposition that compare_with_transpose()
/// needs.
template <Index I>
bool may_be_symmetric(CooPattern<I> a) {
  const auto mix = [](std::uint64_t i, std::uint64_t j) {
    const std::uint64_t bits = (i * 0x9e3779b97f4a7c15U + j) * 0xd6e8feb86659fd93U;
    return bits ^ (bits >> 29U);
  };
  std::atomic<std::uint64_t> balance = 0;
  parallel_for(a.nnz(), 1, [&](Range part) {
    std::uint64_t sum = 0;
    for (size_t k = part.begin; k < part.end; ++k) {
      const size_t i = a.row(k);
      const size_t j = a.column(k);
      sum += mix(i, j) - mix(j, i);
    }
    balance += sum;
  });
  return balance == 0;
}

struct Symmetries {
  unsigned found;   ///< bit s is set if the lower triangle and Symmetry s give back every entry
  size_t diagonal;  ///< the entries on the diagonal
};

/// Compares a matrix with its transpose, both canonical. O(stored entries).
template <Index I, Scalar T>
Symmetries compare_with_transpose(CooView<I, T> a, CooView<I, T> transpose, bool signed_zeros) {
  constexpr auto bit = [](Symmetry s, bool set) { return (set ? 1U : 0U) << static_cast<int>(s); };
  constexpr unsigned general = bit(Symmetry::general, true);
  if (a.nnz() != transpose.nnz()) return {general, 0};
  std::atomic<unsigned> found = ~0U;
  const auto diagonals = count_chunks(Partition(a.nnz(), 3), [&](Range part) {
    unsigned kept = found;
    size_t diagonal = 0;
    for (size_t k = part.begin; k < part.end && kept != general; ++k) {
      if (a.row(k) != transpose.row(k) || a.column(k) != transpose.column(k)) kept = general;
      const bool off = a.row(k) != a.column(k);
      const T x = a.value(k);
      const T y = transpose.value(k);
      const auto is = [&](T image) { return detail::same_value(x, image, signed_zeros && off); };
      diagonal += off ? 0 : 1;
      kept &= general | bit(Symmetry::symmetric, is(y)) |
              bit(Symmetry::skew_symmetric, off && detail::can_negate(y) && is(negate(y))) |
              bit(Symmetry::hermitian, is(conjugate_if(true, y)));
    }
    found &= kept;
    return diagonal;
  });
  return {found, diagonals.back()};
}

}  // namespace nonzero
