// The dense kernels and the factorisations, whose edges the sanitizers should see.
#include <doctest/doctest.h>

#include "nonzero/graph/partition.hpp"
#include "nonzero/linalg/direct/frontal_factors.hpp"
#include "nonzero/linalg/vectors.hpp"

namespace nonzero::linalg {
namespace {

/// Calls check() on each vector path that this CPU has.
void on_every_path(FunctionRef<void()> check) {
  const bool widest = nonzero::detail::avx512_enabled();
  check();
  nonzero::detail::avx512_enabled() = false;
  check();
  set_vector_paths(false);
  check();
  set_vector_paths(true);
  nonzero::detail::avx512_enabled() = widest;
}

/// With exactly the memory that its cells need.
template <Field T>
struct Cells {
  Cells(size_t rows, size_t cols, bool lower, Random& random)
      : values(random.unit_vector<T>(lower ? triangle_cells(rows, cols) : rows * cols)),
        panel{values.data(), rows, lower ? size_t{1} : 0} {}

  Vector<T> values;
  Panel<T> panel;
};

TEST_CASE_TEMPLATE("dense products match their definition", T, double, Complex128) {
  on_every_path([] {
    Random random(1);
    for (const auto [rows, cols, depth] : std::vector<std::array<size_t, 3>>{
             {1, 1, 1}, {7, 5, 3}, {25, 9, 2}, {49, 49, 5}, {203, 11, 270}, {1550, 1540, 1}}) {
      for (const bool lower : {false, true}) {
        const Cells<T> a(rows, depth, false, random);
        const Cells<T> b(cols, depth, false, random);
        Cells<T> c(rows, cols, lower, random);
        const Vector<T> before = copy_of(c.values);
        PackingSpace space;
        subtract_product<T>({c.panel, a.panel, b.panel, rows, cols, depth, lower, lower}, space);
        double worst = 0;
        for (size_t j = 0; j < cols; j += 1 + cols / 50) {
          for (size_t i = lower ? j : 0; i < rows; ++i) {
            T cell = before[&c.panel(i, j) - c.panel.data] - c.panel(i, j);
            for (size_t p = 0; p < depth; ++p)
              cell -= a.panel(i, p) * conjugate_if(lower, b.panel(j, p));
            worst = std::max(worst, std::abs(cell));
          }
        }
        CHECK(worst < 1e-15);
      }
    }
  });
}

TEST_CASE_TEMPLATE("dividing by a triangle undoes the product with it", T, double, Complex128) {
  on_every_path([] {
    Random random(2);
    for (const auto [rows, order] :
         std::vector<std::array<size_t, 2>>{{1, 1}, {50, 13}, {5, 270}}) {
      const Cells<T> l(order, order, true, random);
      Cells<T> x(rows, order, false, random);
      const Vector<T> before = copy_of(x.values);
      PackingSpace space;
      divide_by_triangle<T>({x.panel, l.panel, rows, order, true}, space);
      double worst = 0;
      for (size_t k = 0; k < before.size(); ++k) {
        T cell = before[k] - x.values[k];
        for (size_t p = 0; p < k / rows; ++p)
          cell -= x.panel(k % rows, p) * conjugate(l.panel(k / rows, p));
        worst = std::max(worst, std::abs(cell));
      }
      CHECK(worst < 1e-15);
    }
  });
}

/// A cube of that side with random couplings, and `diagonal` on the diagonal.
Matrix<double> cube(size_t side, double diagonal, bool symmetric) {
  const size_t n = side * side * side;
  const RandomBits bits(3, 0);
  return build_matrix<double>(n, 7 * n, [&](size_t i, const auto& add) {
    for (const size_t j : {i - side * side, i - side, i - 1, i, i + 1, i + side, i + side * side}) {
      const size_t key = symmetric ? std::min(i, j) * n + std::max(i, j) : i * n + j;
      if (j < n) add(j, i == j ? diagonal : static_cast<double>(bits[key] % 1000) / 500 - 1);
    }
  });
}

TEST_CASE("fronts are factorised with and without delayed pivots, on several threads") {
  const size_t threads = num_threads();
  set_num_threads(3);
  for (const auto& [symmetry, diagonal] : {std::pair{Symmetry::definite, 7.0},
                                           {Symmetry::symmetric, 0.0},
                                           {Symmetry::none, 7.0},
                                           {Symmetry::none, 0.0}}) {
    const Matrix<double> a = cube(12, diagonal, symmetry != Symmetry::none);
    const size_t n = a.shape.rows;
    const auto plan =
        plan_fronts<double>({a.view()}, choose_elimination(a.view(), {Ordering::dissection}, {}, 1),
                            symmetry == Symmetry::none ? 2 : 1);
    CHECK(plan->tasks.size() > 2);
    const FrontalFactors<double> factors(plan, a.data.view(), symmetry, {0.1});
    for (const size_t width : {size_t{1}, block_width<double>}) {
      const Vector<double> b = Random(4).unit_vector<double>((n + factors.spare_rows()) * width);
      Vector<double> x = copy_of(b);
      factors.solve(x.data(), width, false);
      const Permutation places = inverse_of(factors.cols);
      double worst = 0;
      for (size_t k = 0; k < n * width; k += 5) {
        double rest = b[k];
        for_each_in_row(a, factors.rows[k / width], [&](size_t j, double value) {
          rest -= value * x[places[j] * width + k % width];
        });
        worst = std::max(worst, std::abs(rest));
      }
      CHECK(worst < 1e-11 * largest_part(x.view().first(n * width)));
    }
  }
  set_num_threads(threads);
}

TEST_CASE("a cube is cut into equal parts") {
  const Matrix<double> a = cube(10, 1, true);
  const graph::Parts parts = graph::partition<Node>(a.view(), 5, 0);
  for (Node part = 0; part < 5; ++part)
    CHECK(std::abs(std::ranges::count(parts.labels, part) - 200) <= 3);
  CHECK(parts.cut < 450);
}

}  // namespace
}  // namespace nonzero::linalg
