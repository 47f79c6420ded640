// Solving for many right-hand sides, one on each thread.
#pragma once

#include "nonzero/linalg/direct/factorization.hpp"

namespace nonzero::linalg {

/// Which system is solved.
enum class Side : std::uint8_t { plain, transpose, adjoint };

/// Throws ArgumentError if b is not finite, and SingularError if the solution is not.
template <Field T>
Vector<T> solve_finite(const Factorization<T>& f, Vector<T> b, Side side) {
  const auto conjugate_all = [&](Vector<T>& v) {
    if (!Complex<T> || side != Side::transpose) return;
    for (T& value : v) value = conjugate(value);
  };
  throw_if_cancelled();
  require_finite("b", b.view());
  Vector<T> x(b.size());
  conjugate_all(b);
  f.solve(b, x, side != Side::plain);
  conjugate_all(x);
  if (largest_part(x.view()) == infinity) fail_singular("the solution overflows");
  return x;
}

/// X, for a row-major B with that many columns.
template <Field T>
Buffer<T> solve_dense(const Factorization<T>& f, std::span<const T> b, size_t columns, Side side,
                      Allocator& allocator = heap()) {
  require_length("b", b.size(), saturating_product(f.order(), columns));
  Buffer<T> x(b.size(), allocator);
  if (b.empty()) return x;
  parallel_for(columns, f.bytes() / 8, [&](Range chosen) {
    for (size_t j = chosen.begin; j < chosen.end; ++j) {
      set_column(x.span(), columns, j, solve_finite(f, column_of(b, columns, j), side));
    }
  });
  return x;
}

/// Solves for each row of `b`. The rows of the result are canonical and have no zeros.
template <Index I, Field T>
Csr<I, T> solve_sparse(const Factorization<T>& f, CsrView<I, T> b, Side side,
                       Allocator& allocator = heap()) {
  require_length("each right-hand side", b.cols(), f.order());
  struct Piece {
    std::vector<I> indices;
    std::vector<T> data;
  };
  const Partition partition(b.rows(), f.bytes() / 8);
  std::vector<Piece> pieces(partition.chunks());
  auto counts = Buffer<size_t>::filled(b.rows(), 0);
  std::atomic<size_t> total = 0;
  partition.for_each([&](Chunk rows) {
    Piece& piece = pieces[rows.number];
    for (size_t r = rows.begin; r < rows.end; ++r) {
      const Range row = b.row(r);
      if (row.empty()) continue;
      Vector<T> x = zeros<T>(f.order());
      for (size_t k = row.begin; k < row.end; ++k) x[b.column(k)] += b.value(k);
      x = solve_finite(f, std::move(x), side);
      for (size_t j = 0; j < x.size(); ++j) {
        if (is_zero(x[j])) continue;
        piece.indices.push_back(static_cast<I>(j));
        piece.data.push_back(x[j]);
        ++counts[r];
      }
      // The pieces, their spare room and the result.
      require_memory(total += counts[r], 3 * (sizeof(I) + sizeof(T)));
    }
  });
  auto x = Csr<I, T>::allocate(b.shape(), total, allocator);
  for (size_t r = 0; r < b.rows(); ++r) x.indptr[r + 1] = x.indptr[r] + static_cast<I>(counts[r]);
  for (size_t first = 0; const Piece& piece : pieces) {
    std::ranges::copy(piece.indices, x.indices.data() + first);
    std::ranges::copy(piece.data, x.data.data() + first);
    first += piece.data.size();
  }
  return x;
}

}  // namespace nonzero::linalg
