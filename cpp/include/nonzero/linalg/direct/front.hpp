// A front: the dense matrix in which a supernode's columns are eliminated.
#pragma once

#include <bit>

#include "nonzero/linalg/blas/columns.hpp"
#include "nonzero/linalg/blas/product.hpp"
#include "nonzero/linalg/direct/frontal_plan.hpp"

namespace nonzero::linalg {

namespace detail {

/// The larger of the two parts, in absolute value.
template <Field T>
NONZERO_INLINE double size_of(T value) {
  return std::max(std::abs(std::real(value)), std::abs(std::imag(value)));
}

/// The largest size_of(), or NaN if there is one. Doubles compare as their bits do, and compilers
/// vectorise only that.
NONZERO_NOINLINE inline double largest_double(const double* values, size_t count) {
  return with_widest_simd([=](auto) NONZERO_INLINE_LAMBDA {
    std::int64_t largest = 0;
    for (size_t k = 0; k < count; ++k) {
      largest = std::max(largest, std::bit_cast<std::int64_t>(values[k]) & INT64_MAX);
    }
    return std::bit_cast<double>(largest);
  });
}

template <Field T>
double largest_size(const T* values, size_t count) {
  return largest_double(doubles_at(values), count * parts<T>);
}

/// `to` may be `from`.
template <Field T>
NONZERO_NOINLINE void copy_scaled(T* to, const T* from, T factor, size_t count) {
  with_widest_simd([=]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
    using R = Register<Cpu>;
    R values;
    size_t k = 0;
    for (; k + lanes_of<R> <= count * parts<T>; k += lanes_of<R>) {
      WeightedSum<R, T> product;
      load_pack(values, doubles_at(from) + k);
      product.add(values, factor);
      store_pack(doubles_at(to) + k, product.total());
    }
    for (k /= parts<T>; k < count; ++k) to[k] = multiply(from[k], factor);
  });
}

}  // namespace detail

/// Only the first `summed` rows and columns are complete, so only those can be pivots, and only
/// those columns of each side are here. The first `done` of them hold L and U^T.
template <Field T>
struct Front {
  /// Pivots are applied to the other columns in groups of at most about this many.
  static constexpr size_t most_pending = 32;

  Symmetry symmetry;
  size_t order;
  size_t summed;
  std::array<Panel<T>, 2> sides;  ///< one and the same, unless there is no symmetry
  std::array<Node*, 2> names;     ///< of the summed rows and columns, which move with them
  T* diagonal;                    ///< of D
  T* below;                       ///< as in BlockDiagonal, and zero at first
  PackingSpace* space;
  size_t done = 0;
  size_t applied = 0;  ///< the pivots that the remaining summed columns have been updated by
  bool has_pairs = false;

  [[nodiscard]] size_t side_count() const { return symmetry == Symmetry::none ? 2 : 1; }
  [[nodiscard]] bool is_hermitian() const { return symmetry <= Symmetry::hermitian; }
  [[nodiscard]] BlockDiagonal<T> pivots() const { return {diagonal, has_pairs ? below : nullptr}; }

  /// Subtracts what some pivots contribute to `count` columns of a side, from `first` on. `target`
  /// starts at their diagonal.
  void update(size_t side, Panel<T> target, size_t first, size_t count, Range by) const {
    if (count == 0) return;
    subtract_product<T>(
        {target, sides[side].from(first, by.begin), sides[1 - side].from(first, by.begin),
         order - first, count, by.size(), true, is_hermitian(), pivots().from(by.begin)},
        *space);
  }

  /// Brings the remaining summed columns up to date.
  void apply_pending() {
    for (size_t side = 0; done < summed && side < side_count(); ++side) {
      update(side, sides[side].from(done, done), done, summed - done, {applied, done});
    }
    applied = done;
  }

  /// Applies the pending pivots to column j of a side, or a copy of it, from row `done` on.
  NONZERO_NOINLINE void catch_up(size_t side, size_t j, T* column) const {
    const size_t pending = done - applied;
    if (pending == 0) return;
    std::array<double, (most_pending + 1) * parts<T>> room;
    auto* weights = reinterpret_cast<T*>(room.data());
    Panel<T> row = sides[1 - side].from(j, applied);
    const BlockDiagonal<T> d = pivots();
    for (size_t p = 0; p < pending; ++p, row.advance()) {
      const T weight = has_pairs ? d.from(applied + p).applied(row, 0, 0, is_hermitian())
                                 : multiply(*row.data, diagonal[applied + p]);
      weights[p] = conjugate_if(is_hermitian(), weight);
    }
    with_widest_simd([=, y = column + done, known = sides[side].from(done, applied),
                      rows = order - done]<class Cpu>(Cpu) NONZERO_INLINE_LAMBDA {
      detail::subtract_columns<Cpu>(y, known, weights, rows, pending);
    });
  }

  /// Writes the up-to-date column j, or for the upper side row j, of what is left to eliminate.
  /// `to` is indexed by the rows of the front.
  NONZERO_NOINLINE void copy_current(size_t side, size_t j, T* to) const {
    for (size_t i = done; i < j; ++i) to[i] = conjugate_if(is_hermitian(), sides[1 - side](j, i));
    std::copy_n(&sides[side](j, j), order - j, to + j);
    to[j] = sides[lower_side](j, j);
    catch_up(side, j, to);
    if (is_hermitian()) to[j] = std::real(to[j]);
  }

  /// Makes column `done` of a side from the current one. A zero pivot gives zeros.
  void store_column(size_t side, const T* current, T pivot) {
    const T inverse = is_zero(pivot) ? T{} : 1.0 / pivot;
    detail::copy_scaled(&sides[side](done, done) + 1, current + done + 1, inverse,
                        order - done - 1);
  }

  /// The summed row where a current column is largest. It is `skipped` only if all others are zero.
  [[nodiscard]] size_t largest_summed(const T* current, size_t skipped) const {
    size_t best = skipped;
    double largest = 0;
    for (size_t i = done; i < summed; ++i) {
      if (i == skipped || !(detail::size_of(current[i]) > largest)) continue;
      largest = detail::size_of(current[i]);
      best = i;
    }
    return best;
  }
};

}  // namespace nonzero::linalg
