// Sets of long vectors: orthogonalising against them and recombining them.
#pragma once

#include <vector>

#include "nonzero/linalg/blas/product.hpp"
#include "nonzero/linalg/dense.hpp"
#include "nonzero/linalg/vectors.hpp"

namespace nonzero::linalg {

template <Field T>
using Basis = std::vector<Vector<T>>;

/// Never deduced, so that a Basis converts to it.
template <Field T>
using Columns = std::type_identity_t<std::span<const Vector<T>>>;

/// columns^H w.
template <Field T>
std::vector<T> project(Columns<T> columns, const Vector<T>& w) {
  std::vector<T> sums(columns.size());
  sweep<T>(w.size(), columns.size() + 1, sums,
           [&](Block<T> block, T* totals) { block.dots(columns, w, totals); });
  return sums;
}

/// left^H right.
template <Field T>
Dense<T> project_all(const Basis<T>& left, const Basis<T>& right) {
  Dense<T> result(left.size(), right.size());
  if (left.empty()) return result;
  sweep<T>(left[0].size(), result.cells().size(), result.cells(), [&](Block<T> block, T* totals) {
    for (size_t j = 0; j < right.size(); ++j) block.dots(left, right[j], totals + j * left.size());
  });
  return result;
}

/// w += factor columns weights.
template <Field T>
void add_combination(Vector<T>& w, double factor, Columns<T> columns, const T* weights) {
  sweep<T>(w.size(), columns.size() + 1, {},
           [&](Block<T> block, T*) { block.add(w, factor, columns, weights); });
}

/// Makes w a unit vector orthogonal to the orthonormal `basis`, and stores in `h` the components
/// that it had along that. Returns the length of what was left: 0 if nothing was, and not finite if
/// w was not. w is then of no use.
///
/// Classical Gram-Schmidt, repeated while it cancels. A Krylov vector lies mostly along the last
/// two columns, so those go first, and one full pass is then usually enough.
template <Field T>
double orthonormalize(Columns<T> basis, Vector<T>& w, T* h) {
  const size_t count = basis.size();
  if (count == 0) return normalize(w);
  Columns<T> pending = basis.last(std::min<size_t>(2, count));
  std::vector<T> weights = project(pending, w);
  std::fill_n(h, count - pending.size(), T{});
  std::ranges::copy(weights, h + count - pending.size());
  double unit = 1;
  for (int pass = 0; pass < 4; ++pass) {
    std::vector<T> sums(count + 1);
    sweep<T>(w.size(), count + 4, sums, [&](Block<T> block, T* totals) {
      block.add(w, -1, pending, weights.data());
      block.dots(basis, w, totals);
      totals[count] += block.squared_norm(w);
    });
    const double before = std::real(sums.back());
    if (!(before > 1e-250 && before < 1e250)) {
      const double length = normalize(w);
      if (length == 0 || !std::isfinite(length)) return length;
      unit *= length;
      pending = {};
      continue;
    }
    double after = before;
    for (size_t c = 0; c < count; ++c) {
      h[c] += unit * sums[c];
      after -= std::norm(sums[c]);
    }
    pending = basis;
    weights = std::move(sums);
    if (after < before / 2) continue;
    const double length = std::sqrt(after);
    sweep<T>(w.size(), count + 2, {}, [&](Block<T> block, T*) {
      block.add(w, -1, basis, weights.data());
      block.scale(w, 1 / length);
    });
    return unit * length;
  }
  return 0;
}

/// A random unit vector orthogonal to `basis`, which must have fewer than `length` columns.
template <Field T>
Vector<T> random_direction(Columns<T> basis, size_t length, Random& random) {
  std::vector<T> unused(basis.size());
  for (int attempt = 0; attempt < 8; ++attempt) {
    Vector<T> w = random.unit_vector<T>(length);
    if (orthonormalize(basis, w, unused.data()) > 0) return w;
  }
  fail<NoConvergenceError>(
      "The basis has lost its orthogonality. Check that the operator is linear");
}

/// Replaces `columns` by Q and returns R, where columns = Q R. Q is orthonormal whatever the rank.
template <Field T>
Dense<T> factor_qr(Basis<T>& columns, Random& random) {
  Dense<T> r(columns.size(), columns.size());
  for (size_t j = 0; j < columns.size(); ++j) {
    const Columns<T> done(columns.data(), j);
    r(j, j) = orthonormalize(done, columns[j], r.column(j).data());
    if (is_zero(r(j, j))) columns[j] = random_direction<T>(done, columns[j].size(), random);
  }
  return r;
}

/// Overwrites the first y.cols() of the y.rows() vectors at `columns` with the product columns y.
template <Field T>
void recombine(Vector<T>* columns, const Dense<T>& y) {
  const size_t from = y.rows();
  const size_t to = y.cols();
  if (to == 0) return;
  Dense<T> factor(to, from);
  for (size_t j = 0; j < to; ++j) {
    for (size_t i = 0; i < from; ++i) factor(j, i) = -y(i, j);
  }
  constexpr size_t height = 240;
  const size_t length = columns[0].size();
  parallel_for(divide_up(length, height), height * (from + from * to / 16), [&](Range strips) {
    Vector<T> cells(height * (from + to));
    PackingSpace space;
    const Panel<T> source{cells.data(), height};
    const Panel<T> target = source.from(0, from);
    for (size_t strip = strips.begin; strip < strips.end; ++strip) {
      const size_t top = strip * height;
      const size_t rows = std::min(height, length - top);
      for (size_t j = 0; j < from; ++j) std::copy_n(&columns[j][top], rows, &source(0, j));
      std::fill_n(target.data, height * to, T{});
      subtract_product<T>({target, source, {factor.cells().data(), to}, rows, to, from}, space);
      for (size_t j = 0; j < to; ++j) std::copy_n(&target(0, j), rows, &columns[j][top]);
    }
  });
}

/// basis = basis y.
template <Field T>
void recombine(Basis<T>& basis, const Dense<T>& y) {
  recombine(basis.data(), y);
  basis.resize(y.cols());
}

}  // namespace nonzero::linalg
