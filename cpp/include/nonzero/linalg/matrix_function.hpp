// f(t A) b for any f, from f of the small matrix that A is on a Krylov space of b.
#pragma once

#include "nonzero/linalg/operator.hpp"

namespace nonzero::linalg {

/// first_column(H) gives the first column of f(H). A Hermitian A has a real symmetric H. The space
/// grows by half until that changes the result by at most `tolerance` of it. Throws
/// NoConvergenceError.
template <Field T>
Vector<T> function_times(FunctionRef<std::vector<T>(const Dense<T>&)> first_column,
                         const Operator<T>& a, std::span<const T> b, T t, double tolerance,
                         bool hermitian) {
  constexpr size_t widest = 1500;
  const size_t n = b.size();
  a.require_order("A", n);
  require_finite("b", b);
  Basis<T> basis;
  basis.push_back(parallel_copy(b));
  const double length = normalize(basis[0]);
  if (length == 0) return zeros<T>(n);
  Dense<T> h;
  std::vector<T> before;
  for (size_t size = 0, goal = std::min<size_t>(n, 8);;
       goal = std::min({n, widest, goal + goal / 2})) {
    require_memory(saturating_product(n, goal + 1), sizeof(T));
    h = h.corner(goal + 1, goal);
    bool is_invariant = false;
    for (; size < goal && !is_invariant; ++size) {
      Vector<T> w = a(basis.back());
      const double rest = orthonormalize(basis, w, &h(0, size));
      if (!std::isfinite(rest)) fail_not_finite("the products with A");
      is_invariant = size + 1 == n || rest <= 4 * epsilon * largest_part<T>(h.column(size));
      h(size + 1, size) = rest;
      basis.push_back(std::move(w));
    }
    Dense<T> small = h.corner(size, size);
    for (size_t j = 0; hermitian && j < size; ++j) {
      for (size_t i = 0; i <= j; ++i) small(i, j) = std::real(small(j, i));
    }
    for (T& cell : small.cells()) cell *= t;
    const std::vector<T> weights = first_column(small);
    const double total = norm_from<T>(0, weights);
    const bool can_compare = !before.empty() && total > 0;
    before.resize(size);
    for (size_t k = 0; k < size; ++k) before[k] -= weights[k];
    // On a small space f may underflow, overflow or meet a pole, and on a larger one not.
    const bool is_last = is_invariant || size == widest;
    if (is_last) require_finite<T>("the result of f", weights);
    if (is_invariant || (is_last && total == 0) ||
        (can_compare && std::isfinite(total) && norm_from<T>(0, before) <= tolerance * total)) {
      Vector<T> x = zeros<T>(n);
      add_combination(x, length, Columns<T>(basis).first(size), weights.data());
      return x;
    }
    if (is_last)
      fail<NoConvergenceError>("f(t A) b did not settle within ", widest,
                               " products. Raise rtol, or use a smaller t");
    before = weights;
  }
}

}  // namespace nonzero::linalg
