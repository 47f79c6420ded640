#include "nonzero/coo/matvec.hpp"
#include "nonzero/csr/matmul.hpp"
#include "nonzero/csr/matvec.hpp"
#include "nonzero/csr/to_dia.hpp"
#include "nonzero/csr/transpose.hpp"
#include "nonzero/csr/validate.hpp"
#include "nonzero/dia/matmul.hpp"
#include "nonzero/dia/matvec.hpp"
#include "nonzero/dia/to_csr.hpp"
#include "support.hpp"

namespace nonzero::test {

namespace {

template <Scalar T>
Cells<T> product_of(const Cells<T>& a, const Cells<T>& b) {
  Cells<T> product;
  for (const auto& [at, left] : a) {
    for (auto right = b.lower_bound({at.second, 0});
         right != b.end() && right->first.first == at.second; ++right) {
      accumulate(product, at.first, right->first.second, multiply(left, right->second));
    }
  }
  return product;
}

}  // namespace

TEST_CASE_TEMPLATE("dense products agree in every format", Case, NONZERO_TEST_TYPES) {
  using I = typename Case::I;
  using T = typename Case::T;
  const Triplets<I, T> triplets({900, 700}, 40'000, 1, 40);
  const Csr<I, T> csr = triplets.raw_csr();
  const Csr<I, T> csc = transpose(csr.view());
  const Dia<T> dia = to_dia(csr.view());
  const Cells<T> cells = triplets.cells();
  for (const size_t columns : {1, 2, 127}) {
    const auto x = random_values<T>(700 * columns, 2);
    const auto start = random_values<T>(900 * columns, 3);
    const T alpha = cast_value<T>(2);
    const T beta = cast_value<T>(columns == 2 ? 0 : 3);
    std::vector<T> expected = start;
    for (T& value : expected) value = multiply(beta, value);
    for (const auto& [at, value] : cells) {
      add_scaled(&expected[at.first * columns], multiply(alpha, conjugate_if(true, value)),
                 &x[at.second * columns], columns);
    }
    const auto result_of = [&](FunctionRef<void(DenseProduct<T>)> multiply_by) {
      std::vector<T> y = start;
      multiply_by({x, y, columns, alpha, beta, true});
      return y;
    };
    in_every_mode([&] {
      CHECK(result_of([&](auto p) { matvec(csr.view(), p); }) == expected);
      CHECK(result_of([&](auto p) { transposed_matvec(csc.view(), p); }) == expected);
      CHECK(result_of([&](auto p) { matvec(triplets.view(), p); }) == expected);
      CHECK(result_of([&](auto p) { matvec(dia.view(), p); }) == expected);
    });
  }
}

TEST_CASE("scattering products fill the rows that no entry reaches") {
  for (const size_t band : {30, 0}) {
    Triplets<int, double> triplets({20'000, 20'000}, 90'000, 6, band);
    triplets.shape = {26'000, 26'000};
    for (int& row : triplets.row) row += 3000;
    const auto csr = triplets.raw_csr();
    const auto csc = transpose(csr.view());
    for (const size_t columns : {1, 4}) {
      const auto x = random_values<double>(26'000 * columns, 7);
      std::vector<double> expected = x;
      matvec(csr.view(), DenseProduct<double>{x, expected, columns, 1, 2});
      in_every_mode([&] {
        std::vector<double> y = x;
        transposed_matvec(csc.view(), DenseProduct<double>{x, y, columns, 1, 2});
        CHECK(y == expected);
      });
    }
  }
}

TEST_CASE("short scattered rows give the same product as COO") {
  const Triplets<int, double> triplets({200'000, 200'000}, 400'000, 4);
  const auto csr = triplets.raw_csr();
  const auto x = random_values<double>(200'000, 5);
  std::vector<double> expected(200'000);
  matvec(triplets.view(), DenseProduct<double>{x, expected});
  REQUIRE(nonzero::detail::has_short_scattered_rows(csr.view()));
  in_every_mode([&] {
    std::vector<double> y(200'000, 1);
    matvec(csr.view(), DenseProduct<double>{x, y});
    CHECK(y == expected);
  });
}

TEST_CASE_TEMPLATE("sparse products match the reference", Case, NONZERO_TEST_TYPES) {
  using I = typename Case::I;
  using T = typename Case::T;
  const Triplets<I, T> a({400, 300}, 4000, 1, 25);
  // The second width is far beyond the entries, which selects the hashed workspace.
  for (const size_t width : {500, 2'000'000'000}) {
    const Triplets<I, T> b({300, width}, 3000, 2, width == 500 ? 25 : 0);
    const Cells<T> expected = product_of(a.cells(), b.cells());
    in_every_mode([&] {
      const Csr<I, T> sorted = matmul(a.raw_csr().view(), b.raw_csr().view());
      CHECK(cells_of(sorted.view()) == expected);
      CHECK(sorted.data.size() == expected.size());
      CHECK(validate<I>(sorted.view()) == Order::canonical);
      CHECK(cells_of(matmul(a.raw_csr().view(), b.raw_csr().view(), false).view()) == expected);
    });
    if (width != 500) continue;
    const Dia<T> banded =
        matmul(to_dia(a.raw_csr().view()).view(), to_dia(b.raw_csr().view()).view());
    CHECK(cells_of(to_csr<I>(banded.view()).view()) == expected);
  }
}

TEST_CASE("products check shapes and indices") {
  Csr<int, double> a = Triplets<int, double>({5, 4}, 12, 1).raw_csr();
  std::vector<double> x(4);
  std::vector<double> y(5);
  CHECK_THROWS_AS(matvec(a.view(), DenseProduct<double>{y, x}), ShapeError);
  CHECK_THROWS_AS(matmul(a.view(), a.view()), ShapeError);
  const Csr<int, double> b = transpose(a.view());
  a.indices[3] = 4;
  CHECK_THROWS_AS(matvec(a.view(), DenseProduct<double>{x, y}), StructureError);
  CHECK_THROWS_AS(transposed_matvec(a.view(), DenseProduct<double>{y, x}), StructureError);
  CHECK_THROWS_AS(matmul(a.view(), b.view()), StructureError);
  CHECK_THROWS_AS(matmul(b.view(), a.view()), StructureError);
}

}  // namespace nonzero::test
