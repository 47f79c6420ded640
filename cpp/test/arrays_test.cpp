#include "nonzero/bsr/cells.hpp"
#include "nonzero/bsr/matmul.hpp"
#include "nonzero/bsr/matvec.hpp"
#include "nonzero/coo/reshape.hpp"
#include "nonzero/csr/join.hpp"
#include "nonzero/csr/matvec.hpp"
#include "nonzero/csr/merge.hpp"
#include "nonzero/csr/reduce.hpp"
#include "nonzero/csr/select.hpp"
#include "nonzero/values/random.hpp"
#include "support.hpp"

namespace nonzero::test {

namespace {

using Matrix = Csr<int, double>;
using View = CsrView<int, double>;

Matrix random_matrix(Shape shape, size_t count, unsigned seed) {
  return to_csr(Triplets<int, double>(shape, count, seed).view());
}

/// The cells, each moved to where place(row, column) says.
template <class Place>
Cells<double> moved(const Cells<double>& cells, Place place, Cells<double> into = {}) {
  for (const auto& [at, value] : cells) {
    if (const std::optional<Shape> target = place(at.first, at.second))
      accumulate(into, target->rows, target->cols, value);
  }
  return into;
}

}  // namespace

TEST_CASE("merging and aligning cover the union of two patterns") {
  const Matrix a = random_matrix({600, 200}, 30'000, 1);
  const Matrix b = random_matrix({600, 200}, 20'000, 2);
  const Cells<double> sum =
      moved(cells_of(a.view()), [](size_t i, size_t j) { return Shape{i, j}; }, cells_of(b.view()));
  in_every_mode([&] {
    const Matrix merged = merge(a.view(), b.view(), Add{});
    CHECK(cells_of(merged.view()) == sum);
    CHECK(merged.data.size() == sum.size());
    const Alignment<int> alignment = align<int>(a.view(), b.view());
    auto values = gather_or_zero(a.data.view(), alignment.from_a.data.view(), 1);
    const auto others = gather_or_zero(b.data.view(), alignment.from_b.view(), 1);
    for (size_t k = 0; k < values.size(); ++k) values[k] += others[k];
    CHECK(cells_of(View(alignment.from_a.view().pattern(), values.view())) == sum);
    CHECK(fill_absent(merged.view(), 1.0).data.size() == 600 * 200);
  });
}

TEST_CASE("selections and joins move the cells where they belong") {
  const Matrix a = random_matrix({600, 200}, 40'000, 3);
  const Cells<double> cells = cells_of(a.view());
  const auto beside = [&](size_t down, size_t across) {
    return moved(cells, [=](size_t i, size_t j) { return Shape{i + down, j + across}; }, cells);
  };
  const auto odd_columns_reversed = moved(cells, [](size_t i, size_t j) {
    return j % 2 == 1 ? std::optional(Shape{i, (199 - j) / 2}) : std::nullopt;
  });
  const auto picks = list_indices<int>({199, -2, 100});
  std::vector<int> twice(1200);
  for (size_t k = 0; k < twice.size(); ++k) twice[k] = static_cast<int>(k % 600);
  const std::vector<View> pair(2, a.view());
  in_every_mode([&] {
    CHECK(cells_of(slice_columns(a.view(), {199, -2, 100}).view()) == odd_columns_reversed);
    CHECK(cells_of(take_columns(a.view(), picks.view()).view()) == odd_columns_reversed);
    CHECK(cells_of(take_rows<int, double>(a.view(), twice).view()) == beside(600, 0));
    CHECK(cells_of(join_down<int, double>(pair, false).view()) == beside(600, 0));
    CHECK(cells_of(join_down<int, double>(pair, true).view()) == beside(600, 200));
    CHECK(cells_of(join_across<int, double>(pair).view()) == beside(0, 200));
  });
  CHECK_THROWS_AS(slice_columns(a.view(), {199, -2, 101}), IndexError);
  CHECK_THROWS_AS((take_columns<int, double>(a.view(), twice)), StructureError);
}

TEST_CASE("two lists of indices differ wherever one index does") {
  const auto list = list_indices<int>({.count = 100'003});
  auto other = parallel_copy(list.view());
  in_every_mode([&] {
    CHECK(same_indices(list.view(), other.view()));
    CHECK_FALSE(same_indices(list.view(), other.view().first(100'002)));
    for (const size_t place : {0, 1023, 1024, 50'001, 100'002}) {
      ++other[place];
      CHECK_FALSE(same_indices(list.view(), other.view()));
      --other[place];
    }
  });
}

TEST_CASE("reductions by run and by index agree") {
  const Matrix a = random_matrix({500, 300}, 100'000, 4);
  const Matrix columns = transpose(a.view());
  const auto agree = [&](auto reducer) {
    return std::ranges::equal(reduce_by_index(a.indices.view(), a.data.view(), 300, reducer),
                              reduce_runs(columns.indptr.view(), columns.data.view(), reducer));
  };
  in_every_mode([&] {
    CHECK(agree(Sum<double>{}));
    CHECK(agree(CountNonzero<double>{}));
    CHECK(agree(Extreme<double, true>{{.length = 500}}));
    CHECK(reduce_all(a.data.view(), Extreme<double, false>{}) == std::ranges::min(a.data));
  });
}

TEST_CASE("BSR kernels agree with CSR") {
  const Matrix a = random_matrix({300, 300}, 3000, 5);
  const auto x = random_values<double>(300, 6);
  std::vector<double> expected(300);
  matvec(a.view(), DenseProduct<double>{x, expected});
  const Cells<double> square = cells_of(matmul(a.view(), a.view()).view());
  for (const size_t side : {1, 2, 3, 4, 5, 6}) {
    in_every_mode([&] {
      const Bsr<int, double> blocks = to_bsr(a.view(), {side, side});
      CHECK(blocks.indices.size() == count_blocks<int>(a.view(), {side, side}));
      std::vector<double> y(300);
      matvec(blocks.view(), DenseProduct<double>{x, y});
      CHECK(y == expected);
      transposed_matvec(transpose(blocks.view()).view(), DenseProduct<double>{x, y});
      CHECK(y == expected);
      CHECK(cells_of(to_csr(matmul(blocks.view(), blocks.view()).view()).view()) == square);
      const BsrView<int, double> single(a.view(), {1, 1}, a.data.view());
      CHECK(std::ranges::equal(diagonal(blocks.view(), -7), diagonal(single, -7)));
      const auto scaled = combine(blocks.view(), Broadcast<double>{x, 0, 1}, Multiply{});
      CHECK(reduce_all(scaled.view(), Sum<double>{}) ==
            reduce_all<double>(expected, Sum<double>{}));
    });
  }
}

TEST_CASE("random cells are distinct, and reshape round-trips them") {
  const size_t count = 50'000;
  auto flat = random_distinct(count, 60'000, {1, 0});
  std::vector<int> rows(count);
  std::vector<int> cols(count);
  const std::vector<Axis<std::int64_t>> from{{flat.view(), 60'000}};
  const std::vector<NewAxis<int>> to{{rows, 200}, {cols, 300}};
  reshape<std::int64_t, int>(count, from, to);
  CHECK(rows[7] * 300 + cols[7] == flat[7]);
  CHECK(to_csr(CooView<int, int>({200, 300}, rows, cols, rows)).data.size() == count);
  flat[9] = 60'000;
  CHECK_THROWS_AS((reshape<std::int64_t, int>(count, from, to)), StructureError);
}

}  // namespace nonzero::test
