// Incomplete LU by thresholds, with partial pivoting (Saad's ILUTP), one column at a time.
#pragma once

#include "nonzero/linalg/direct/left_looking.hpp"
#include "nonzero/linalg/direct/sparse_vector.hpp"

namespace nonzero::linalg {

struct Dropping {
  double tolerance;  ///< smaller entries are dropped, where the largest of each row and column is 1
  double fill_factor;  ///< the factors keep at most this many times the entries of the matrix
};

namespace detail {

template <Field T>
class IncompleteLu : public ColumnElimination<T> {
 public:
  IncompleteLu(const Sources& columns, std::span<const T> values, Dropping dropping)
      : ColumnElimination<T>(columns.shape.rows, values.size()),
        columns_(columns),
        values_(values),
        dropping_(dropping),
        x_(columns.shape.rows) {}

  /// If `paced`, each column may use what the columns so far allow, and drops its smallest entries
  /// beyond that. Otherwise this returns false once the factors have outgrown the whole allowance.
  bool run(bool paced) {
    const size_t n = columns_.shape.rows;
    for (Node k = 0; static_cast<size_t>(k) < n; ++k) {
      subtract_earlier_columns(k);
      const Node chosen = find_pivot(k);
      std::erase_if(kept_, [&](Node i) { return i == chosen || is_dropped(x_[i]); });
      const double room = dropping_.fill_factor * columns_.indptr[paced ? k + 1 : n] -
                          static_cast<double>(this->lower.count() + this->upper.count() + k + 1);
      if (static_cast<double>(kept_.size()) > room) {
        if (!paced) return false;
        keep_largest(static_cast<size_t>(std::max(room, 0.0)));
      }
      store_column(k);
    }
    return true;
  }

 private:
  bool is_dropped(T value) {
    if (magnitude(value) > dropping_.tolerance) return false;
    is_exact_ = is_exact_ && is_zero(value);
    return true;
  }

  void subtract_earlier_columns(Node k) {
    kept_.clear();
    candidates_.clear();
    const auto add = [&](size_t i, T value) NONZERO_INLINE_LAMBDA {
      if (!x_.add(i, value)) return;
      if (this->places[i] < k) {
        waiting_.push({static_cast<double>(this->places[i]), i});
      } else {
        candidates_.push_back(static_cast<Node>(i));
      }
    };
    for_each_in_row(columns_, k, [&](size_t i, Node source) { add(i, values_[source]); });
    const Matrix<T>& l = this->lower.matrix;
    while (!waiting_.empty()) {
      const size_t row = waiting_.pop().node;
      const T known = x_[row];
      const Node j = this->places[row];
      pacer_.step(16 + 2 * static_cast<size_t>(l.indptr[j + 1] - l.indptr[j]));
      if (is_dropped(known)) continue;
      kept_.push_back(static_cast<Node>(row));
      for_each_in_row(l, j, [&](size_t i, T value) { add(i, -multiply(value, known)); });
    }
    kept_.insert(kept_.end(), candidates_.begin(), candidates_.end());
    pacer_.step(16 * kept_.size());
  }

  Node find_pivot(Node k) {
    constexpr double threshold = 0.1;
    const Node chosen = this->choose_pivot(k, candidates_, x_, threshold);
    T pivot = x_[chosen];
    if (!is_finite(pivot)) fail_singular("its incomplete factors overflow");
    if (is_exact_ && magnitude(pivot) <= least_pivot) fail_singular("a pivot is zero");
    // What dropping has left of a column may be nothing, though the matrix is invertible.
    if (!is_exact_ && magnitude(pivot) < 1e-12) pivot = std::max(1e-2, dropping_.tolerance);
    this->pivots[k] = pivot;
    return chosen;
  }

  void keep_largest(size_t count) {
    is_exact_ = false;
    // Sorting the sizes' bits needs no order among NaNs, and breaks ties in the same way
    // everywhere.
    std::vector<std::pair<std::uint64_t, Node>> ranked;
    ranked.reserve(kept_.size());
    for (const Node i : kept_)
      ranked.emplace_back(~std::bit_cast<std::uint64_t>(magnitude(x_[i])), i);
    std::ranges::nth_element(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(count));
    kept_.resize(count);
    for (size_t k = 0; k < count; ++k) kept_[k] = ranked[k].second;
  }

  void store_column(Node k) {
    const T inverse = 1.0 / this->pivots[k];
    this->lower.reserve(kept_.size());
    this->upper.reserve(kept_.size());
    for (const Node i : kept_) {
      if (this->places[i] < k) {
        this->upper.add(this->places[i], x_[i]);
      } else {
        this->lower.add(i, multiply(x_[i], inverse));
      }
    }
    this->lower.end_row(k);
    this->upper.end_row(k);
    x_.clear();
  }

  const Sources& columns_;
  std::span<const T> values_;
  Dropping dropping_;
  SparseVector<T> x_;  // the column at hand, by row
  graph::MinHeap waiting_;
  std::vector<Node> candidates_;
  std::vector<Node> kept_;
  bool is_exact_ = true;
  graph::Pacer pacer_;
};

}  // namespace detail

/// With a tolerance of zero the factors are exact, if those are within the fill factor.
template <Field T>
typename Factors<T>::Pointer incomplete_lu(const ColumnPlan& plan, std::span<const T> values,
                                           Dropping dropping) {
  for (bool paced = dropping.tolerance > 0;; paced = true) {
    detail::IncompleteLu<T> done(plan.columns, values, dropping);
    if (!done.run(paced)) continue;
    auto [lower, upper] = done.finish();
    auto factors = std::make_unique<SparseFactors<T>>(std::move(lower), std::move(upper));
    factors->rows = Submatrix::renamed(std::move(done.rows), plan.rows);
    factors->cols = plan.cols;
    return factors;
  }
}

}  // namespace nonzero::linalg
