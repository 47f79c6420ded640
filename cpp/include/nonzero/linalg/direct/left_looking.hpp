// LU one column at a time (Gilbert and Peierls), for circuits and other matrices that hardly fill.
// It finds the pattern of each column as it goes, so it also profits from a lack of symmetry.
#pragma once

#include "nonzero/linalg/direct/sparse_factors.hpp"

namespace nonzero::linalg {

/// A matrix by columns, with rows and columns in the order of their elimination.
struct ColumnPlan {
  ColumnPlan(const Submatrix& a, const Permutation& order)
      : rows(Submatrix::renamed(order, a.rows)), cols(Submatrix::renamed(order, a.cols)) {
    const Permutation places = inverse_of(order);
    columns = collect_rows<Node>(order.size(), [&](const auto& add) {
      for_each_position(a.pattern,
                        [&](Node i, Node j, Node k) { add(places[j], places[i], a.source(k)); });
    });
  }

  Permutation rows;  ///< the row of the matrix at each position
  Permutation cols;
  Sources columns;
};

/// The state of an elimination by columns that exchanges rows. Rows keep their numbers in the plan
/// until it ends.
template <Field T>
struct ColumnElimination {
  ColumnElimination(size_t n, size_t room)
      : lower(n, room), upper(n, room), pivots(n), rows(identity_permutation(n)), places(rows) {}

  /// The row for the pivot of column k, among some that have none yet. x[row] is its value.
  template <class Values>
  Node choose_pivot(Node k, std::span<const Node> candidates, Values& x, double threshold) {
    double largest = 0;
    for (const Node i : candidates) largest = std::max(largest, magnitude(x[i]));
    Node chosen = rows[k];
    if (largest > 0 &&
        !(magnitude(x[chosen]) > least_pivot && magnitude(x[chosen]) >= threshold * largest)) {
      // Among the large ones the earliest row, since the ordering has put dense rows last.
      const double enough = std::max(threshold, 0.25) * largest;
      chosen = std::numeric_limits<Node>::max();
      for (const Node i : candidates)
        chosen = magnitude(x[i]) >= enough ? std::min(chosen, i) : chosen;
    }
    places[rows[k]] = places[chosen];
    std::swap(rows[k], rows[places[chosen]]);
    places[chosen] = k;
    return chosen;
  }

  /// L and U, by position.
  std::pair<Triangle<T>, Triangle<T>> finish() {
    for (size_t k = 0; k < lower.count(); ++k) {
      throw_if_cancelled_at(k);
      lower.matrix.indices[k] = places[lower.matrix.indices[k]];
    }
    return {Triangle<T>{lower.finish(), {}, true},
            Triangle<T>{upper.finish(), std::move(pivots), true}};
  }

  GrowingMatrix<T> lower;
  GrowingMatrix<T> upper;
  std::vector<T> pivots;
  Permutation rows;    ///< the pivot row of each column or, until then, the one that it prefers
  Permutation places;  ///< the inverse of that
};

namespace detail {

template <Field T>
class LeftLooking : public ColumnElimination<T> {
 public:
  LeftLooking(size_t n, size_t room)
      : ColumnElimination<T>(n, room),
        x_(Buffer<T>::filled(n, T{})),
        seen_(Buffer<Node>::filled(n, no_node)),
        search_ends_(n),
        pruned_(n),
        stack_(n),
        reached_(n),
        candidates_(n) {}

  /// Returns false as soon as it has taken more multiplications than `budget`.
  bool run(const Sources& columns, std::span<const T> values, double threshold, double budget) {
    graph::Pacer pacer;
    double products = 0;
    for (Node k = 0; static_cast<size_t>(k) < x_.size(); ++k) {
      reached_count_ = candidate_count_ = 0;
      for_each_in_row(columns, k, [&](size_t i, Node source) {
        x_[i] = values[source];
        if (seen_[i] != k) search_from(static_cast<Node>(i), k);
      });
      const size_t work = subtract_earlier_columns(k);
      finish_column(k, threshold);
      pacer.step(4 * (work + candidate_count_));
      products += static_cast<double>(work);
      if (products > budget) return false;
    }
    return true;
  }

 private:
  struct Frame {
    Node column;
    Node next;
  };

  /// Lists the columns of L that row i leads to, each after those that it changes, and their rows
  /// that have no pivot yet.
  NONZERO_INLINE void search_from(Node i, Node k) {
    const Node* starts = this->lower.matrix.indptr.data();
    const Node* indices = this->lower.matrix.indices.data();
    const Node* column_of = this->places.data();
    Node* seen = seen_.data();
    seen[i] = k;
    if (column_of[i] >= k) {
      candidates_[candidate_count_++] = i;
      return;
    }
    Frame* top = stack_.data();
    for (Frame at{column_of[i], starts[column_of[i]]};;) {
      if (at.next == search_ends_[at.column]) {
        reached_[reached_count_++] = at.column;
        if (top == stack_.data()) return;
        at = *--top;
        continue;
      }
      const Node row = indices[at.next++];
      if (std::exchange(seen[row], k) == k) continue;
      if (column_of[row] >= k) {
        candidates_[candidate_count_++] = row;
      } else {
        *top++ = std::exchange(at, {column_of[row], starts[column_of[row]]});
      }
    }
  }

  /// Writes column k of U, and returns the multiplications that it took.
  size_t subtract_earlier_columns(Node k) {
    const Matrix<T>& l = this->lower.matrix;
    T* x = x_.data();
    size_t products = 0;
    this->upper.reserve(reached_count_);
    for (size_t step = reached_count_; step-- > 0;) {
      const Node j = reached_[step];
      const T known = std::exchange(x[this->rows[j]], T{});
      this->upper.add(j, known);
      for_each_in_row(l, j, [&](size_t i, T value) { x[i] -= multiply(value, known); });
      products += static_cast<size_t>(l.indptr[j + 1] - l.indptr[j]);
    }
    this->upper.end_row(k);
    return products;
  }

  void finish_column(Node k, double threshold) {
    const std::span<const Node> candidates = candidates_.view().first(candidate_count_);
    const Node chosen = this->choose_pivot(k, candidates, x_, threshold);
    const T pivot = std::exchange(x_[chosen], T{});
    this->pivots[k] = magnitude(pivot) <= least_pivot ? T{} : pivot;
    const T inverse = is_zero(this->pivots[k]) ? T{} : 1.0 / pivot;
    this->lower.reserve(candidates.size());
    for (const Node i : candidates) {
      if (i != chosen) this->lower.add(i, multiply(std::exchange(x_[i], T{}), inverse));
    }
    this->lower.end_row(k);
    search_ends_[k] = static_cast<Node>(this->lower.count());
    for (const Node j : reached_.view().first(reached_count_)) {
      if (pruned_[j] == 0) prune(j, k, chosen);
    }
  }

  /// If column j has the new pivot row, later searches reach its rows that have no pivot by way of
  /// column k, and need not look at them here (Eisenstat and Liu).
  void prune(Node j, Node k, Node chosen) {
    Matrix<T>& l = this->lower.matrix;
    Node* indices = l.indices.data();
    Node kept = l.indptr[j];
    const Node end = l.indptr[j + 1];
    if (std::find(indices + kept, indices + end, chosen) == indices + end) return;
    for (Node at = kept; at < end; ++at) {
      if (this->places[indices[at]] > k) continue;
      std::swap(indices[at], indices[kept]);
      std::swap(l.data[at], l.data[kept++]);
    }
    search_ends_[j] = kept;
    pruned_[j] = 1;
  }

  Buffer<T> x_;  // the column at hand, by row
  Buffer<Node> seen_;
  Buffer<Node> search_ends_;
  std::vector<std::uint8_t> pruned_;
  Buffer<Frame> stack_;
  Buffer<Node> reached_;
  Buffer<Node> candidates_;
  size_t reached_count_ = 0;
  size_t candidate_count_ = 0;
};

}  // namespace detail

template <Field T>
class LeftLookingFactors final : public SparseFactors<T> {
 public:
  using Pointer = typename Factors<T>::Pointer;

  /// `room` is the expected size of each factor. Null if they take more multiplications than
  /// `budget`.
  static Pointer make(std::shared_ptr<const ColumnPlan> plan, std::span<const T> values,
                      double threshold, size_t room, double budget) {
    detail::LeftLooking<T> done(plan->cols.size(), room);
    if (!done.run(plan->columns, values, threshold, budget)) return nullptr;
    auto [lower, upper] = done.finish();
    return std::make_unique<LeftLookingFactors>(std::move(lower), std::move(upper), std::move(plan),
                                                std::move(done.places));
  }

  LeftLookingFactors(Triangle<T> lower, Triangle<T> upper, std::shared_ptr<const ColumnPlan> plan,
                     Permutation places)
      : SparseFactors<T>(std::move(lower), std::move(upper)),
        plan_(std::move(plan)),
        places_(std::move(places)) {
    for (size_t i = 0; i < places_.size(); ++i) this->rows[places_[i]] = plan_->rows[i];
    this->cols = plan_->cols;
  }

  /// While the old pivots are large enough, the old patterns hold too, and nothing is searched for.
  [[nodiscard]] Pointer refactored(std::span<const T> values, Pivoting pivoting) const override {
    const size_t n = this->order();
    Matrix<T> l = with_pattern_of(this->triangle(Half::lower).strict);
    Matrix<T> u = with_pattern_of(this->triangle(Half::upper).strict);
    std::vector<T> pivots(n);
    auto column = Buffer<T>::filled(n, T{});
    T* x = column.data();
    graph::Pacer pacer;
    for (size_t k = 0; k < n; ++k) {
      for_each_in_row(plan_->columns, k,
                      [&](size_t i, Node source) { x[places_[i]] = values[source]; });
      for (Node at = u.indptr[k]; at < u.indptr[k + 1]; ++at) {
        const T known = u.data[at] = std::exchange(x[u.indices[at]], T{});
        for_each_in_row(l, u.indices[at],
                        [&](size_t i, T value) { x[i] -= multiply(value, known); });
      }
      pacer.step(32 * static_cast<size_t>(u.indptr[k + 1] - u.indptr[k]));
      pivots[k] = std::exchange(x[k], T{});
      const T inverse = 1.0 / pivots[k];
      double largest = 0;
      for (Node at = l.indptr[k]; at < l.indptr[k + 1]; ++at) {
        l.data[at] = multiply(std::exchange(x[l.indices[at]], T{}), inverse);
        largest = std::max(largest, magnitude(l.data[at]));
      }
      if (!(magnitude(pivots[k]) > least_pivot && pivoting.threshold * largest <= 1)) {
        return make(plan_, values, pivoting.threshold, l.data.size(), infinity);
      }
    }
    return std::make_unique<LeftLookingFactors>(Triangle<T>{std::move(l), {}, true},
                                                Triangle<T>{std::move(u), std::move(pivots), true},
                                                plan_, places_);
  }

  [[nodiscard]] size_t bytes() const override {
    return SparseFactors<T>::bytes() + bytes_of(plan_->columns) + 3 * places_.size() * sizeof(Node);
  }

 private:
  std::shared_ptr<const ColumnPlan> plan_;
  Permutation places_;  // the position of each row of the plan
};

}  // namespace nonzero::linalg
