// The dense and supernodal kernels of linear algebra, whose edges the sanitizers should see.
#include <doctest/doctest.h>

#include "nonzero/linalg/basis.hpp"
#include "nonzero/linalg/direct/cholesky.hpp"

namespace nonzero::linalg {
namespace {

TEST_CASE_TEMPLATE("supernodal Cholesky solves band and arrow matrices", T, double, Complex128) {
  Random random(1);
  for (const size_t n : {1, 2, 13, 150, 290}) {
    for (const size_t band : {0, 1, 9, 140}) {
      const Vector<T> couplings = random.unit_vector<T>(n);
      const Matrix<T> upper = build_matrix<T>(n, n * n, [&](size_t i, const auto& add) {
        add(i, T{40});
        for (size_t j = i + 1; j < n; ++j) {
          if (j - i <= band || j + 2 >= n || j == 3 * i) add(j, couplings[(i + j) % n]);
        }
      });
      const Vector<T> wanted = random.unit_vector<T>(n);
      Vector<T> x = zeros<T>(n);
      for (size_t i = 0; i < n; ++i) {
        for_each_in_row(upper, i, [&](size_t j, T value) {
          x[i] += value * wanted[j];
          if (j != i) x[j] += conjugate(value) * wanted[i];
        });
      }
      const CholeskyFactors<T> factors(upper,
                                       std::make_shared<Supernodes>(upper.view(), sizeof(T)));
      factors.solve(Half::lower, false, x.data());
      factors.solve(Half::upper, false, x.data());
      mix(x, -1, wanted, 1);
      CHECK(norm(x) < 1e-14);
    }
  }
}

TEST_CASE_TEMPLATE("Q is orthonormal and Q R gives the columns back", T, double, Complex128) {
  Random random(2);
  for (const size_t n : {9, 241, 40001}) {
    Basis<T> given;
    Basis<T> q;
    for (size_t j = 0; j < 9; ++j) {
      given.push_back(j == 3 ? zeros<T>(n) : j == 5 ? copy_of(given[1]) : random.unit_vector<T>(n));
      q.push_back(copy_of(given[j]));
    }
    const Dense<T> r = factor_qr(q, random);
    Dense<T> gram = project_all(q, q);
    for (size_t j = 0; j < q.size(); ++j) gram(j, j) -= 1;
    CHECK(largest_part<T>(gram.cells()) < 1e-14);
    recombine(q, r);
    for (size_t j = 0; j < q.size(); ++j) {
      mix(q[j], -1, given[j], 1);
      CHECK(norm(q[j]) < 1e-14);
    }
  }
}

}  // namespace
}  // namespace nonzero::linalg
