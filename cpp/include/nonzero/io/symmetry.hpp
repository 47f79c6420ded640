// Files that store one triangle of a matrix.
#pragma once

#include <cstdint>
#include <limits>

#include "nonzero/core/parallel.hpp"
#include "nonzero/storage/coo.hpp"
#include "nonzero/storage/csr.hpp"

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
      throw_if_cancelled_at(i);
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

}  // namespace nonzero
