// What every method of factorisation gives.
#pragma once

#include <memory>

#include "nonzero/linalg/direct/matrix.hpp"

namespace nonzero::linalg {

enum class Half : std::uint8_t { lower, upper };

/// What is known of a matrix, which decides how its pivots are chosen.
enum class Symmetry : std::uint8_t { definite, hermitian, symmetric, none };

/// A solve takes one right-hand side, or a block with this many in each row.
template <Field T>
inline constexpr size_t block_width = 24 / parts<T>;

/// Calls visit(constant), for a width of 1 or block_width.
template <Field T, class Visit>
auto visit_block_width(size_t width, const Visit& visit) {
  if (width == 1) return visit(std::integral_constant<size_t, 1>{});
  return visit(std::integral_constant<size_t, block_width<T>>{});
}

/// A pivot smaller than this counts as zero, since its inverse could overflow.
inline constexpr double least_pivot = 1e-300;

/// How pivots are chosen.
struct Pivoting {
  /// A pivot is at least this times the largest entry of its column.
  double threshold = 0.01;
  /// The same holds for its row, which keeps the entries of LU from growing where nothing else
  /// does.
  bool rook = false;
};

/// A block diagonal matrix, with blocks of order 1 and 2.
template <Field T>
struct Pivots {
  struct Pair {
    size_t first;
    T below;  ///< cell (first + 1, first)
    T above;  ///< cell (first, first + 1)
  };

  std::vector<T> diagonal;
  std::vector<Pair> pairs{};

  /// Calls single(k) for each block of order 1, and pair(Pair) for the others.
  template <class Single, class Both>
  void for_each_block(const Single& single, const Both& pair) const {
    size_t k = 0;
    for (size_t next = 0; next <= pairs.size(); ++next, k += 2) {
      const size_t end = next < pairs.size() ? pairs[next].first : diagonal.size();
      for (; k < end; ++k) single(k);
      if (next < pairs.size()) pair(pairs[next]);
    }
  }

  [[nodiscard]] T determinant(const Pair& p) const {
    return multiply(diagonal[p.first], diagonal[p.first + 1]) - multiply(p.below, p.above);
  }

  /// About the smallest and the largest singular value.
  [[nodiscard]] std::pair<double, double> extremes() const {
    double least = infinity;
    double most = 0;
    const auto note = [&](double small, double large) {
      least = std::min(least, small);
      most = large <= most ? most : std::isnan(large) ? infinity : large;
    };
    for_each_block([&](size_t k) { note(magnitude(diagonal[k]), magnitude(diagonal[k])); },
                   [&](const Pair& p) {
                     const double size = magnitude(p.below) + magnitude(diagonal[p.first]) +
                                         magnitude(diagonal[p.first + 1]);
                     note(magnitude(determinant(p)) / size, size);
                   });
    return {least, most};
  }

  /// Multiplies (x, y) by the inverse of a block.
  void divide(const Pair& p, T& x, T& y) const {
    const T inverse = 1.0 / determinant(p);
    const T top = multiply(diagonal[p.first + 1], x) - multiply(p.above, y);
    y = multiply(multiply(diagonal[p.first], y) - multiply(p.below, x), inverse);
    x = multiply(top, inverse);
  }
};

/// A[rows, cols] = L D U, where L and U are triangular with ones on the diagonal, and D is block
/// diagonal. A singular matrix may leave zeros in D. Any number of threads may solve at once.
template <Field T>
class Factors {
 public:
  using Pointer = std::unique_ptr<const Factors>;
  using Visitor = FunctionRef<void(size_t, size_t, T)>;

  Factors() = default;
  Factors(const Factors&) = delete;
  Factors& operator=(const Factors&) = delete;
  virtual ~Factors() = default;

  [[nodiscard]] size_t order() const { return rows.size(); }

  /// X = (L D U)^-1 X, or the same with the transpose. X is row-major, `width` is 1 or block_width,
  /// and X is followed by spare_rows() more rows for scratch.
  virtual void solve(T* x, size_t width, bool transposed) const = 0;

  /// For a positive definite L D U = G G^H: x = G^-1 x, or G^-H x.
  virtual void solve_root(T* /*x*/, bool /*adjoint*/) const {
    fail<ArgumentError>("Expected a Cholesky factorisation");
  }

  [[nodiscard]] virtual size_t spare_rows() const { return 0; }

  /// D.
  [[nodiscard]] virtual Pivots<T> pivots() const = 0;

  /// Visits the nonzero entries of L or U that are off the diagonal, as (row, column, value).
  virtual void for_each_entry(Half half, Visitor visit) const = 0;

  /// The factors of new values on the same pattern, which reuse the analysis.
  [[nodiscard]] virtual Pointer refactored(std::span<const T> /*values*/, Pivoting) const {
    fail<ArgumentError>("Expected a complete factorisation");
  }

  [[nodiscard]] virtual size_t bytes() const = 0;

  Permutation rows;
  Permutation cols;
};

/// A square part of a matrix, in a numbering of its own.
struct Submatrix {
  Pattern pattern;
  // For each row, column and entry of the pattern, its number in the matrix. Empty if the same.
  std::span<const Node> rows{};
  std::span<const Node> cols{};
  std::span<const Node> sources{};

  [[nodiscard]] Node source(Node k) const { return sources.empty() ? k : sources[k]; }

  static Permutation renamed(Permutation order, std::span<const Node> names) {
    if (names.empty()) return order;
    for (Node& v : order) v = names[v];
    return order;
  }
};

[[noreturn]] inline void fail_singular(const std::string& reason) {
  fail<SingularError>("Expected an invertible matrix, received a singular one: ", reason.c_str(),
                      ". lsqr() finds a least-squares solution");
}

[[noreturn]] inline void fail_not_positive_definite(const std::string& reason) {
  fail<NotPositiveDefiniteError>("Expected a Hermitian positive definite matrix, but ",
                                 reason.c_str(), ". ldl(), splu() and spilu() take other matrices");
}

/// Throws TooLargeError, with the predicted size, unless factors of that many entries can fit.
inline void require_room_for_factors(double entries, size_t entry_bytes) {
  const auto count = static_cast<size_t>(entries);
  const size_t bytes = saturating_product(count, entry_bytes);
  if (Ledger::has_room(bytes)) return;
  trim_heap();
  if (Ledger::has_room(bytes)) return;
  fail<TooLargeError>("The factors would have ", count, " entries and take ", bytes >> 20U,
                      " MB, but this process holds ", Ledger::in_use() >> 20U, " of the ",
                      memory_limit() >> 20U, " MB that it may use. Use an iterative solver");
}

}  // namespace nonzero::linalg
