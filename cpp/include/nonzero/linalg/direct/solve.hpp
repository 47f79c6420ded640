// Solving for the columns of a dense or a sparse right-hand side.
#pragma once

#include "nonzero/linalg/direct/factorization.hpp"

namespace nonzero::linalg {

/// Writes X, for a row-major B with that many columns, which X does not overlap. Throws
/// ArgumentError if B is not finite, and SingularError if X is not.
template <Field T>
void solve_dense(const Factorization<T>& f, std::span<const T> b, std::span<T> x, size_t columns,
                 Side side) {
  // A block costs as much as about this many single solves.
  constexpr size_t least_block = 4 / parts<T> + 1;
  require_length("b", b.size(), saturating_product(f.order(), columns));
  require_length("the solution", x.size(), b.size());
  if (b.empty()) return;
  const size_t rest = columns % block_width<T>;
  const size_t singles = rest < least_block ? rest : 0;
  const size_t blocks = divide_up(columns - singles, block_width<T>);
  const Partition partition(blocks + singles, columns == 1 ? 0 : f.bytes() / 8);
  PerLane<Buffer<T>> work(partition);
  partition.for_each([&](Chunk jobs) {
    for (size_t job = jobs.begin; job < jobs.end; ++job) {
      throw_if_cancelled();
      const size_t first = job < blocks ? job * block_width<T> : columns - singles + job - blocks;
      const size_t count = job < blocks ? std::min(block_width<T>, columns - first) : 1;
      if (f.solve(&b[first], &x[first], columns, count, side, work[jobs])) continue;
      require_finite("b", b);
      fail_singular("the solution overflows");
    }
  });
}

}  // namespace nonzero::linalg
