// Threshold pivoting in a front without symmetry. The diagonal is preferred, since the ordering
// counted on it.
#pragma once

#include "nonzero/linalg/direct/front.hpp"

namespace nonzero::linalg::detail {

/// Exchanges rows a and b or, for the upper side, columns a and b. done <= a <= b.
template <Field T>
void exchange_lines(Front<T>& f, size_t side, size_t a, size_t b) {
  if (a == b) return;
  const Panel<T> own = f.sides[side];
  const Panel<T> other = f.sides[1 - side];
  const auto cell = [&](size_t i, size_t j) -> T& {
    return i > j ? own(i, j) : i < j ? other(j, i) : f.sides[lower_side](i, i);
  };
  for (size_t j = 0; j < a; ++j) std::swap(own(a, j), own(b, j));
  for (size_t j = a; j <= b; ++j) std::swap(cell(a, j), cell(b, j));
  std::swap_ranges(other.column(a) + b + 1, other.column(a) + f.order, other.column(b) + b + 1);
  std::swap(f.names[side][a], f.names[side][b]);
}

/// Eliminates column c, if one of the summed rows makes that stable. `scratch` takes two columns.
template <Field T>
bool try_unsymmetric_pivot(Front<T>& f, size_t c, Pivoting pivoting, T* scratch) {
  T* column = scratch;
  T* row = scratch + f.order;
  const size_t j = f.done;
  f.copy_current(lower_side, c, column);
  const double largest = largest_size(column + j, f.order - j);
  const bool is_empty = largest <= least_pivot;
  const auto passes = [&](size_t r, double rival) {
    return is_empty ||
           (size_of(column[r]) > least_pivot && size_of(column[r]) >= pivoting.threshold * rival);
  };
  size_t r = c;
  if (pivoting.rook || !passes(c, largest)) {
    const size_t best = f.largest_summed(column, c);
    if (size_of(column[best]) > size_of(column[c])) r = best;
    if (!passes(r, largest)) return false;
  }
  f.copy_current(upper_side, r, row);
  if (pivoting.rook && !passes(r, largest_size(row + j, f.order - j))) return false;

  const T pivot = is_empty ? T{} : column[r];
  exchange_lines(f, upper_side, j, c);
  std::swap(row[j], row[c]);
  // The rows first move as the columns did, which keeps the other diagonal entries on the diagonal.
  for (const size_t moved : {c, r == c ? j : r == j ? c : r}) {
    exchange_lines(f, lower_side, j, moved);
    std::swap(column[j], column[moved]);
  }
  f.store_column(lower_side, column, pivot);
  f.store_column(upper_side, row, pivot);
  f.diagonal[f.done++] = pivot;
  return true;
}

}  // namespace nonzero::linalg::detail
