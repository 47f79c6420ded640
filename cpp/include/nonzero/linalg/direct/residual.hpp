// How far a solution is from solving its system, by measures that do not depend on the units.
#pragma once

#include <array>

#include "nonzero/core/simd.hpp"
#include "nonzero/linalg/direct/factors.hpp"

namespace nonzero::linalg {

/// The least relative change to A and b that would make x exact.
struct BackwardError {
  /// Of each entry by itself (Oettli and Prager). Where all terms of a row should vanish, rounding
  /// elsewhere can keep this large.
  double by_entries = 0;
  /// Of each row as a whole, in the given units or in the scaled ones, whichever is stricter.
  double by_rows = 0;
};

/// Up to Width columns of a row-major B and X. The others count as zero.
template <size_t Width, Field T>
struct Sides {
  using Row = std::array<T, Width>;

  const T* b;
  T* x;
  size_t stride;
  size_t count;

  [[nodiscard]] NONZERO_INLINE Row row(const T* cells, size_t i) const {
    Row values{};
    if (Width == 1 || count == Width) {
      for (size_t c = 0; c < Width; ++c) values[c] = cells[i * stride + c];
    } else {
      std::copy_n(cells + i * stride, count, values.data());
    }
    return values;
  }

  NONZERO_INLINE void store(size_t i, const Row& values) const {
    if (Width == 1 || count == Width) {
      for (size_t c = 0; c < Width; ++c) x[i * stride + c] = values[c];
    } else {
      std::copy_n(values.data(), count, x + i * stride);
    }
  }
};

/// The largest entry of each column of X, as it is and in the units of the scaled matrix.
template <size_t Width>
struct SolutionSizes {
  std::array<double, Width> given{};
  std::array<double, Width> scaled{};
};

/// Measures B - A X or, with `conjugate`, B - conj(A) X, and passes each row of that to keep(i,
/// row). `row_scales` bring the largest entry of each row of the scaled matrix near 1.
template <size_t Width, Field T>
BackwardError backward_error(const Matrix<T>& a, bool conjugate, Sides<Width, T> sides,
                             const SolutionSizes<Width>& sizes, const double* row_scales,
                             const FunctionRef<void(size_t, const T*)>* keep) {
  constexpr double tiny = std::numeric_limits<double>::min();
  const Partition partition = a.view().partition(1 + Width / 4);
  std::vector<BackwardError> errors(partition.chunks());
  partition.for_each([&](Chunk rows) {
    errors[rows.number] = with_simd<!Complex<T>>([=, &a](auto) NONZERO_INLINE_LAMBDA {
      std::array<double, Width> by_entries{};
      std::array<double, Width> by_rows{};
      for (size_t i = rows.begin; i < rows.end; ++i) {
        std::array<T, Width> rest = sides.row(sides.b, i);
        std::array<double, Width> terms;
        for (size_t c = 0; c < Width; ++c) terms[c] = magnitude(rest[c]);
        double row_size = 0;
        for_each_in_row(a, i, [&](size_t j, T value) NONZERO_INLINE_LAMBDA {
          const std::array<T, Width> x = sides.row(sides.x, j);
          row_size += magnitude(value);
          for (size_t c = 0; c < Width; ++c) {
            const T term = multiply(conjugate_if(conjugate, value), x[c]);
            rest[c] -= term;
            terms[c] += magnitude(term);
          }
        });
        const double unit = 1 / row_scales[i];
        for (size_t c = 0; c < Width; ++c) {
          const double reach = std::min(row_size * sizes.given[c], unit * sizes.scaled[c]);
          const double loose = magnitude(rest[c]) / (terms[c] + reach + tiny / epsilon);
          const double strict = magnitude(rest[c]) / (terms[c] + tiny / epsilon);
          by_rows[c] = loose > by_rows[c] ? loose : by_rows[c];
          by_entries[c] = strict > by_entries[c] ? strict : by_entries[c];
        }
        if (keep != nullptr) (*keep)(i, std::array(rest).data());
      }
      return BackwardError{std::ranges::max(by_entries), std::ranges::max(by_rows)};
    });
  });
  BackwardError worst;
  for (const auto [by_entries, by_rows] : errors) {
    worst = {std::max(worst.by_entries, by_entries), std::max(worst.by_rows, by_rows)};
  }
  return worst;
}

}  // namespace nonzero::linalg
