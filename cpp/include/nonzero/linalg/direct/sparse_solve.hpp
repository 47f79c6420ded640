// Solving for sparse right-hand sides. Where the solutions are sparse too, as those for the inverse
// of a block diagonal matrix are, the cost follows their entries.
#pragma once

#include <optional>

#include "nonzero/graph/components.hpp"
#include "nonzero/linalg/direct/solve.hpp"
#include "nonzero/linalg/direct/sparse_vector.hpp"

namespace nonzero::linalg {

namespace detail {

/// Consecutive rows of a result.
template <Field T>
struct SolvedRows {
  std::vector<Node> indices;
  std::vector<T> data;
  std::vector<size_t> ends;

  void add(size_t j, T value) {
    if (is_zero(value)) return;
    indices.push_back(static_cast<Node>(j));
    data.push_back(value);
  }
};

/// read(number, add) passes the entries of a right-hand side to add(row, value).
template <Field T>
using ReadSide = FunctionRef<void(size_t, FunctionRef<void(size_t, T)>)>;

/// The factors in the form that substitution in a sparse vector needs, for one Side.
template <Field T>
class SparseSolver {
 public:
  struct Workspace {
    SparseVector<T> x;
    SparseVector<T> residual;
    std::vector<double> terms;
    std::vector<std::pair<Node, T>> found{};
  };

  SparseSolver(const Factorization<T>& f, Side side)
      : f_(f),
        flips_(side != Side::plain),
        conjugates_(side == Side::adjoint),
        first_(stored_triangle(*f.factors, flips_ ? Half::upper : Half::lower, !flips_)),
        second_(stored_triangle(*f.factors, flips_ ? Half::lower : Half::upper, !flips_)),
        pivots_(f.factors->pivots()),
        places_(inverse_of(flips_ ? f.factors->cols : f.factors->rows)),
        pair_of_(f.order(), no_node) {
    for (Node number = 0; auto& pair : pivots_.pairs) {
      pair_of_[pair.first] = pair_of_[pair.first + 1] = number++;
      if (flips_) std::swap(pair.below, pair.above);
    }
    if (f.matrix.shape.rows > 0) columns_ = flips_ ? &f.matrix : &f.transposed_matrix();
  }

  /// Leaves the solution in work.found. False if that is not accurate, and so needs refinement.
  bool solve(size_t number, ReadSide<T> read, Workspace& work) const {
    SparseVector<T>& x = work.x;
    const Scaling& scaling = f_.scaling();
    read(number, [&](size_t i, T value) {
      x.add(places_[i],
            conjugate_if(conjugates_, value) * (flips_ ? scaling.cols : scaling.rows)[i]);
    });
    x.substitute(first_, Half::lower);
    divide(x);
    x.substitute(second_, Half::upper);
    work.found.clear();
    for (const Node k : x.entries()) {
      const Node j = (flips_ ? f_.factors->rows : f_.factors->cols)[k];
      work.found.emplace_back(
          j, conjugate_if(conjugates_, x[k]) * (flips_ ? scaling.rows : scaling.cols)[j]);
    }
    x.clear();
    std::ranges::sort(work.found, {}, &std::pair<Node, T>::first);
    const bool finite =
        std::ranges::all_of(work.found, [](const auto& entry) { return is_finite(entry.second); });
    return finite && (columns_ == nullptr || has_small_residual(number, read, work));
  }

 private:
  void divide(SparseVector<T>& x) const {
    for (size_t next = 0, known = x.entries().size(); next < known; ++next) {
      const auto k = static_cast<size_t>(x.entries()[next]);
      if (pair_of_[k] != no_node) x.add(pivots_.pairs[pair_of_[k]].first == k ? k + 1 : k - 1, T{});
    }
    for (const Node k : x.entries()) {
      if (pair_of_[k] == no_node) {
        x[k] /= pivots_.diagonal[k];
      } else if (const auto& pair = pivots_.pairs[pair_of_[k]];
                 pair.first == static_cast<size_t>(k)) {
        pivots_.divide(pair, x[k], x[k + 1]);
      }
    }
  }

  /// Relative to the terms of each row or, in a row whose terms vanish, to those of the largest.
  bool has_small_residual(size_t number, ReadSide<T> read, Workspace& work) const {
    const std::vector<double>& scales = flips_ ? f_.scaling().cols : f_.scaling().rows;
    double largest = 0;
    const auto add = [&](size_t i, T term) {
      work.residual.add(i, term);
      largest = std::max(largest, (work.terms[i] += magnitude(term)) * scales[i]);
    };
    read(number, add);
    for (const auto& [j, known] : work.found) {
      for_each_in_row(*columns_, j, [&, x = known](size_t i, T value) {
        add(i, -multiply(conjugate_if(conjugates_, value), x));
      });
    }
    bool is_small = true;
    for (const Node i : work.residual.entries()) {
      const double terms = std::exchange(work.terms[i], 0);
      const double size = terms * scales[i] < 1e-8 * largest ? largest / scales[i] : terms;
      is_small = is_small && magnitude(work.residual[i]) <= 32 * epsilon * size;
    }
    work.residual.clear();
    return is_small;
  }

  const Factorization<T>& f_;
  bool flips_;
  bool conjugates_;
  Matrix<T> first_;
  Matrix<T> second_;
  Pivots<T> pivots_;
  Permutation places_;
  std::vector<Node> pair_of_;
  const Matrix<T>* columns_ = nullptr;  // of the matrix that is solved with, if it was kept
};

/// Whether solutions can be expected to have entries in most rows.
template <Field T>
bool has_large_block(const Factorization<T>& f) {
  if (f.matrix.shape.rows == 0) return f.method != Method::substitution;
  const Sources moved =
      f.preparation.matched.empty() ? Sources{} : with_rows(f.matrix.view(), f.preparation.matched);
  const graph::Components strong = graph::strong_components<Node>(
      f.preparation.matched.empty() ? Pattern(f.matrix.view()) : Pattern(moved.view()));
  std::vector<size_t> sizes(strong.count);
  for (const Node label : strong.labels) ++sizes[label];
  return std::ranges::max(sizes) > f.order() / 16;
}

template <Field T>
void solve_as_dense(const Factorization<T>& f, Range numbers, ReadSide<T> read, Side side,
                    SolvedRows<T>& solved) {
  const size_t count = numbers.size();
  Vector<T> b = zeros<T>(f.order() * count);
  Vector<T> x(b.size());
  for (size_t c = 0; c < count; ++c)
    read(numbers.begin + c, [&](size_t i, T value) { b[i * count + c] += value; });
  solve_dense(f, b.view(), x.span(), count, side);
  for (size_t c = 0; c < count; ++c) {
    throw_if_cancelled();
    for (size_t j = 0; j < f.order(); ++j) solved.add(j, x[j * count + c]);
    solved.ends.push_back(solved.data.size());
  }
}

/// The solutions for `count` right-hand sides, in order.
template <Field T>
std::vector<SolvedRows<T>> solve_each(const Factorization<T>& f, size_t count, ReadSide<T> read,
                                      Side side) {
  // Rearranging the factors takes as long as dense solves for about this many.
  constexpr size_t least_sparse = 100;
  const size_t n = f.order();
  std::optional<SparseSolver<T>> sparse;
  if (count >= least_sparse && !has_large_block(f)) sparse.emplace(f, side);
  const Partition partition(divide_up(count, block_width<T>), sparse ? 10'000 : f.bytes() / 4);
  std::vector<SolvedRows<T>> pieces(partition.chunks());
  PerLane<std::optional<typename SparseSolver<T>::Workspace>> spaces(partition);
  std::atomic<size_t> total = 0;
  partition.for_each([&](Chunk blocks) {
    SolvedRows<T>& solved = pieces[blocks.number];
    auto& work = spaces[blocks];
    if (sparse && !work) work = {SparseVector<T>(n), SparseVector<T>(n), std::vector<double>(n)};
    for (size_t block = blocks.begin; block < blocks.end; ++block) {
      const Range numbers{block * block_width<T>, std::min(count, (block + 1) * block_width<T>)};
      const size_t before = solved.data.size();
      if (!sparse) solve_as_dense(f, numbers, read, side, solved);
      for (size_t number = numbers.begin; sparse && number < numbers.end; ++number) {
        if (!sparse->solve(number, read, *work)) {
          solve_as_dense(f, {number, number + 1}, read, side, solved);
          continue;
        }
        for (const auto& [j, value] : work->found) solved.add(j, value);
        solved.ends.push_back(solved.data.size());
        if (work->found.size() > 1000) throw_if_cancelled();
      }
      // The pieces, their spare room and the result.
      require_memory(total += solved.data.size() - before, 3 * (sizeof(Node) + sizeof(T)));
    }
  });
  return pieces;
}

}  // namespace detail

/// Solves for each row of `b`. The rows of the result are canonical and have no zeros.
template <Index I, Field T>
Csr<I, T> solve_sparse(const Factorization<T>& f, CsrView<I, T> b, Side side,
                       Allocator& allocator = heap()) {
  require_length("each right-hand side", b.cols(), f.order());
  std::vector<size_t> occupied;
  graph::for_each_row(b, [&](size_t r, Range row) {
    if (!row.empty()) occupied.push_back(r);
  });
  const auto read = [&](size_t number, FunctionRef<void(size_t, T)> add) {
    for (auto [k, end] = b.row(occupied[number]); k < end; ++k) add(b.column(k), b.value(k));
  };
  const std::vector<detail::SolvedRows<T>> pieces =
      detail::solve_each<T>(f, occupied.size(), read, side);
  size_t total = 0;
  for (const auto& piece : pieces) total += piece.data.size();
  auto x = Csr<I, T>::allocate(b.shape(), total, allocator);
  size_t first = 0;
  size_t row = 0;
  for (const size_t* next = occupied.data(); const auto& piece : pieces) {
    throw_if_cancelled();
    std::ranges::copy(piece.indices, x.indices.data() + first);
    std::ranges::copy(piece.data, x.data.data() + first);
    for (const size_t end : piece.ends) {
      for (; row < *next; ++row) x.indptr[row + 1] = x.indptr[row];
      x.indptr[++row] = static_cast<I>(first + end);
      ++next;
    }
    first += piece.data.size();
  }
  for (; row < b.rows(); ++row) x.indptr[row + 1] = x.indptr[row];
  return x;
}

}  // namespace nonzero::linalg
