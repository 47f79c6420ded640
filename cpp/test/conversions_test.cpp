#include "nonzero/csr/expand.hpp"
#include "nonzero/csr/to_dia.hpp"
#include "nonzero/csr/transpose.hpp"
#include "nonzero/csr/validate.hpp"
#include "nonzero/dense/from_sparse.hpp"
#include "nonzero/dense/to_csr.hpp"
#include "nonzero/dia/to_csr.hpp"
#include "support.hpp"

namespace nonzero::test {

TEST_CASE_TEMPLATE("conversions and clean-ups keep the cells", Case, NONZERO_TEST_TYPES) {
  using I = typename Case::I;
  using T = typename Case::T;
  const Triplets<I, T> triplets({300, 200}, 20'000, 1, 30);
  const Cells<T> cells = triplets.cells();
  const Cells<T> transposed = triplets.cells(true);
  in_every_mode([&] {
    const Csr<I, T> raw = triplets.raw_csr();
    const Csr<I, T> merged = to_csr(triplets.view());
    CHECK(validate<I>(raw.view()) == Order::unsorted);
    CHECK(validate<I>(sort_indices(raw.view()).view()) == Order::sorted);
    CHECK(validate<I>(merged.view()) == Order::canonical);
    CHECK(cells_of(merged.view()) == cells);
    CHECK(std::ranges::equal(sum_duplicates(raw.view()).data, merged.data));
    CHECK(eliminate_zeros(merged.view()).data.size() == cells.size());
    CHECK(cells_of(transpose(raw.view()).view()) == transposed);
    CHECK(std::ranges::is_sorted(expand_rows<I>(raw.view())));

    const Dia<T> diagonals = to_dia(raw.view());
    CHECK(to_csr<I>(diagonals.view()).data.size() == cells.size());
    CHECK(cells_of(to_csr<I>(diagonals.view()).view()) == cells);
    CHECK(cells_of(to_csr<I>(copy(diagonals.view().transposed()).view()).view()) == transposed);

    std::vector<T> dense(300 * 200, one<T>());
    to_dense(raw.view(), std::span(dense));
    CHECK(cells_of(to_csr<I, T>(triplets.shape, dense).view()) == cells);
  });
}

TEST_CASE("grouping by row is stable on both paths") {
  // Scattered rows take the two-pass path, and the rows of a banded transpose the direct one.
  for (const size_t band : {0, 9}) {
    const Csr<int, double> a = Triplets<int, double>({70'001, 70'001}, 300'000, 2, band).raw_csr();
    const Csr<int, double> sorted = sort_indices(a.view());
    in_every_mode([&] {
      const Csr<int, double> twice = transpose(transpose(a.view()).view());
      CHECK(std::ranges::equal(twice.indptr, sorted.indptr));
      CHECK(std::ranges::equal(twice.indices, sorted.indices));
      CHECK(std::ranges::equal(twice.data, sorted.data));
    });
  }
}

TEST_CASE("an index or a pointer out of range is an error in every kernel") {
  const Triplets<int, double> triplets({3000, 3000}, 200'000, 3);
  for (const int wrong : {-1, 2'000'000'000}) {
    for (const bool in_pointers : {false, true}) {
      Csr<int, double> a = triplets.raw_csr();
      (in_pointers ? a.indptr : a.indices)[1500] = wrong;
      CHECK_THROWS_AS(validate<int>(a.view()), StructureError);
      CHECK_THROWS_AS(transpose(a.view()), StructureError);
      CHECK_THROWS_AS(sum_duplicates(a.view()), StructureError);
      CHECK_THROWS_AS(eliminate_zeros(a.view()), StructureError);
      CHECK_THROWS_AS(to_dia(a.view()), StructureError);
    }
  }
}

TEST_CASE("a result too wide for its index type asks for 64 bits") {
  const std::vector<int> offsets{0};
  const std::vector<double> data{1};
  const DiaView<double> wide({1, size_t{1} << 40U}, std::span(offsets), data, 1);
  CHECK_THROWS_AS(to_csr<std::int32_t>(wide), IndexOverflowError);
  CHECK(to_csr<std::int64_t>(wide).data.size() == 1);
}

}  // namespace nonzero::test
