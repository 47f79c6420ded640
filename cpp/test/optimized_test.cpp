#include <string>

#include "nonzero/csr/matvec.hpp"
#include "nonzero/optimized/optimize.hpp"
#include "support.hpp"

namespace nonzero::test {

namespace {

/// The values are small integers, so every order of summing gives the same bits.
template <Index I, Real T>
void check_layout(const Triplets<I, T>& triplets, const std::string& layout) {
  const Csr<I, T> csr = triplets.raw_csr();
  const auto x = random_values<T>(csr.shape.cols, 2);
  const auto start = random_values<T>(csr.shape.rows, 3);
  in_every_mode([&] {
    const auto tuned = optimize(csr.view());
    CHECK(tuned->name() == layout);
    for (const T beta : {T{0}, T{3}}) {
      std::vector<T> expected = start;
      std::vector<T> y = start;
      matvec(csr.view(), DenseProduct<T>{x, expected, 1, 1 - beta, beta});
      tuned->matvec({x, y, 1, 1 - beta, beta});
      CHECK(y == expected);
    }
    // Its list of entries is the same matrix.
    auto entries = Coo<I, T>::allocate(tuned->shape(), tuned->nnz(), heap());
    tuned->for_each_entry([&](size_t k, size_t i, size_t j, T v) { entries.set(k, i, j, v); });
    const Csr<I, T> listed = to_csr(entries.view());
    const Csr<I, T> canonical = sum_duplicates(csr.view());
    CHECK(std::ranges::equal(listed.indptr, canonical.indptr));
    CHECK(std::ranges::equal(listed.indices, canonical.indices));
    CHECK(std::ranges::equal(listed.data, canonical.data));
  });
}

/// Three diagonals, broken every 101 rows. The values repeat in the upper half only.
template <Index I, Real T>
Triplets<I, T> broken_band(size_t order) {
  Triplets<I, T> band({order, order + 60}, 0, 0);
  for (size_t i = 0; i < order; ++i) {
    for (const size_t offset : {60, 0, 7}) {
      if (i % 101 == offset) continue;
      band.row.push_back(static_cast<I>(i));
      band.col.push_back(static_cast<I>(i + offset));
      band.data.push_back(static_cast<T>(2 * i < order ? offset : i % 5));
    }
  }
  return band;
}

}  // namespace

TEST_CASE_TEMPLATE("every layout gives the product of CSR", Case, Int32Double, Int64Float) {
  using I = typename Case::I;
  using T = typename Case::T;
  check_layout(broken_band<I, T>(12'000), "diagonals");
  check_layout(Triplets<I, T>({3000, 2000}, 40'000, 1), "slices");
  check_layout(Triplets<I, T>({30, 100'000}, 2000, 2), "slices");
  check_layout(Triplets<I, T>({0, 5}, 0, 0), "slices");
  Triplets<I, T> pattern({1100, 900}, 9000, 3);
  std::ranges::fill(pattern.data, 2);
  check_layout(pattern, "slices");
  CHECK(optimize(pattern.raw_csr().view())->bytes() < 3 * pattern.data.size());
}

}  // namespace nonzero::test
