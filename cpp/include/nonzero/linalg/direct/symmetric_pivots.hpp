// Pivots of order 1 and 2 in a symmetric or Hermitian front, by the threshold tests of Duff and
// Reid.
#pragma once

#include "nonzero/linalg/direct/front.hpp"

namespace nonzero::linalg::detail {

/// Exchanges rows a and b and columns a and b, where done <= a <= b, in the copies too.
template <Field T>
void exchange_symmetric(Front<T>& f, size_t a, size_t b, T* first, T* second) {
  if (a == b) return;
  const Panel<T> cells = f.sides[lower_side];
  const bool hermitian = f.is_hermitian();
  for (size_t j = 0; j < a; ++j) std::swap(cells(a, j), cells(b, j));
  std::swap(cells(a, a), cells(b, b));
  for (size_t i = a + 1; i < b; ++i) {
    const T moved = std::exchange(cells(i, a), conjugate_if(hermitian, cells(b, i)));
    cells(b, i) = conjugate_if(hermitian, moved);
  }
  cells(b, a) = conjugate_if(hermitian, cells(b, a));
  std::swap_ranges(cells.column(a) + b + 1, cells.column(a) + f.order, cells.column(b) + b + 1);
  std::swap(f.names[lower_side][a], f.names[lower_side][b]);
  std::swap(first[a], first[b]);
  if (second != nullptr) std::swap(second[a], second[b]);
}

/// The largest entry of a current column, outside rows a and b.
template <Field T>
double largest_outside(const Front<T>& f, T* current, size_t a, size_t b) {
  const T at_a = std::exchange(current[a], T{});
  const T at_b = std::exchange(current[b], T{});
  const double largest = largest_size(current + f.done, f.order - f.done);
  current[b] = at_b;
  current[a] = at_a;
  return largest;
}

template <Field T>
bool try_single(Front<T>& f, size_t c, T* current, double threshold) {
  const double others = largest_outside(f, current, c, c);
  const double size = size_of(current[c]);
  const bool is_empty = size <= least_pivot && others <= least_pivot;
  if (!is_empty && !(size > least_pivot && size >= threshold * others)) return false;
  const T pivot = is_empty ? T{} : current[c];
  exchange_symmetric<T>(f, f.done, c, current, nullptr);
  f.store_column(lower_side, current, pivot);
  f.diagonal[f.done++] = pivot;
  return true;
}

/// `first` and `second` are the current columns c and r, where c < r.
template <Field T>
bool try_pair(Front<T>& f, size_t c, size_t r, T* first, T* second, double threshold) {
  const T top = first[c];
  const T bottom = second[r];
  const T below = first[r];
  const T above = conjugate_if(f.is_hermitian(), below);
  const T cross = multiply(below, above);
  const T determinant = multiply(top, bottom) - cross;
  const double size = size_of(determinant);
  const double by_first = largest_outside(f, first, c, r);
  const double by_second = largest_outside(f, second, c, r);
  const double growth = std::max(size_of(bottom) * by_first + size_of(below) * by_second,
                                 size_of(below) * by_first + size_of(top) * by_second);
  // A determinant that cancels has lost its digits.
  if (!(size > least_pivot && size >= size_of(cross) / 2 && size >= threshold * growth))
    return false;

  const size_t j = f.done;
  exchange_symmetric(f, j, c, first, second);
  exchange_symmetric(f, j + 1, r, first, second);
  const T inverse = 1.0 / determinant;
  T* left = f.sides[lower_side].column(j);
  T* right = f.sides[lower_side].column(j + 1);
  left[j + 1] = T{};
  for (size_t i = j + 2; i < f.order; ++i) {
    left[i] = multiply(multiply(first[i], bottom) - multiply(second[i], below), inverse);
    right[i] = multiply(multiply(second[i], top) - multiply(first[i], above), inverse);
  }
  f.diagonal[j] = top;
  f.diagonal[j + 1] = bottom;
  f.below[j] = below;
  f.has_pairs = true;
  f.done += 2;
  return true;
}

/// Eliminates column c, or its partner, or both, if that is stable. `scratch` takes two columns.
template <Field T>
bool try_symmetric_pivot(Front<T>& f, size_t c, Pivoting pivoting, T* scratch) {
  // Above this, a matrix may have no pivot that passes.
  const double threshold = std::min(pivoting.threshold, 0.25);
  T* first = scratch;
  T* second = scratch + f.order;
  f.copy_current(lower_side, c, first);
  if (try_single(f, c, first, threshold)) return true;
  const size_t r = f.largest_summed(first, c);
  if (r == c) return false;
  f.copy_current(lower_side, r, second);
  return (c < r ? try_pair(f, c, r, first, second, threshold)
                : try_pair(f, r, c, second, first, threshold)) ||
         try_single(f, r, second, threshold);
}

}  // namespace nonzero::linalg::detail
