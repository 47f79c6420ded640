// Files that store one triangle of a matrix.
#pragma once

#include <atomic>
#include <cmath>
#include <cstdint>
#include <limits>

#include "nonzero/coo/view.hpp"
#include "nonzero/core/parallel.hpp"
#include "nonzero/csr/view.hpp"

namespace nonzero {

enum class Symmetry : std::uint8_t { general, symmetric, skew_symmetric, hermitian };

namespace detail {

/// False for the integers whose negation wraps.
template <Scalar T>
NONZERO_INLINE bool can_negate([[maybe_unused]] T value) {
  if constexpr (std::unsigned_integral<T>) {
    return value == 0;
  } else if constexpr (Integer<T>) {
    return value != std::numeric_limits<T>::min();
  } else {
    return true;
  }
}

template <Scalar T>
NONZERO_INLINE T mirror_image(T value, Symmetry symmetry) {
  if (symmetry != Symmetry::skew_symmetric) {
    return conjugate_if(symmetry == Symmetry::hermitian, value);
  }
  if (!can_negate(value)) {
    throw Error("DTYPE",
                "The matrix is skew-symmetric, and its dtype cannot hold the negative of one of "
                "its values. Pass dtype: 'float64'");
  }
  return negate(value);
}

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

/// The entries, followed by the mirror image of each one off the diagonal, whichever triangle it is
/// in. O(stored entries).
template <Index I, Scalar T>
Coo<I, T> mirror_entries(CooView<I, T> a, Symmetry symmetry, Allocator& allocator = heap()) {
  require_chained(a.shape(), a.shape());
  const Partition parts(a.nnz(), 2);
  const auto starts = count_chunks(parts, [a](Range part) {
    size_t off_diagonal = 0;
    for (size_t k = part.begin; k < part.end; ++k) off_diagonal += a.row(k) != a.column(k);
    return off_diagonal;
  });
  auto result = Coo<I, T>::allocate(a.shape(), a.nnz() + starts.back(), allocator);
  parts.for_each([&](Chunk part) {
    Range mirrors{a.nnz() + starts[part.number], a.nnz() + starts[part.number + 1]};
    for (size_t k = part.begin; k < part.end; ++k) {
      const size_t i = a.row(k);
      const size_t j = a.column(k);
      const T value = a.value(k);
      result.set(k, i, j, value);
      if (i == j) continue;
      if (mirrors.empty()) fail_operand_changed();
      result.set(mirrors.begin++, j, i, detail::mirror_image(value, symmetry));
    }
    if (!mirrors.empty()) fail_operand_changed();
  });
  return result;
}

/// The same for CSR or CSC. Sorted lines of one triangle give sorted lines. O(rows + stored
/// entries).
template <Index I, Scalar T>
Csr<I, T> mirror_lines(CsrView<I, T> a, Symmetry symmetry, Allocator& allocator = heap()) {
  require_chained(a.shape(), a.shape());
  const auto for_each_entry = [a](auto visit) {
    for (size_t i = 0; i < a.rows(); ++i) {
      throw_if_cancelled();
      const Range row = a.row(i);
      for (size_t k = row.begin; k < row.end; ++k) visit(i, a.column(k), a.value(k));
    }
  };
  auto places = Buffer<Range>::filled(a.rows(), {});
  for_each_entry([&](size_t i, size_t j, T) {
    ++places[i].end;
    if (i != j) ++places[j].end;
  });
  size_t left = 0;
  for (Range& line : places) {
    line = {left, left + line.end};
    left = line.end;
  }
  auto result = Csr<I, T>::allocate(a.shape(), left, allocator);
  for (size_t i = 0; i < a.rows(); ++i) result.indptr[i] = static_cast<I>(places[i].begin);
  const auto place = [&](size_t i, size_t j, T value) {
    if (places[i].empty()) fail_operand_changed();
    result.indices[places[i].begin] = static_cast<I>(j);
    result.data[places[i].begin++] = value;
    --left;
  };
  for_each_entry([&](size_t i, size_t j, T value) {
    place(i, j, value);
    if (i != j) place(j, i, detail::mirror_image(value, symmetry));
  });
  if (left != 0) fail_operand_changed();
  return result;
}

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
