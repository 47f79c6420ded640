#include <numeric>

#include "nonzero/core/ranks.hpp"
#include "support.hpp"

namespace nonzero::test {

TEST_CASE_TEMPLATE("entries sort stably at every length and spread", I, std::int32_t,
                   std::int64_t) {
  in_every_mode([] {
    std::mt19937_64 engine(1);
    EntrySorter<I, size_t> sorter;
    for (const size_t count : {0, 1, 3, 4, 17, 33, 64, 65, 81, 160, 161, 700, 5000}) {
      for (const size_t spread :
           {size_t{5}, 300 * count + 1, size_t{std::numeric_limits<I>::max()}}) {
        std::vector<I> keys(count);
        for (I& key : keys) key = static_cast<I>(engine() % spread);
        std::vector<size_t> origins(count);
        std::iota(origins.begin(), origins.end(), 0);
        std::vector<size_t> expected = origins;
        std::ranges::stable_sort(expected, {}, [&](size_t k) { return keys[k]; });
        sorter.sort(keys, origins.data());
        CHECK(origins == expected);
        CHECK(std::ranges::is_sorted(keys));
      }
    }
  });
}

TEST_CASE("ranks number the indices of two lists together") {
  const std::vector<std::int64_t> first{1LL << 40, 7, 1LL << 40};
  const std::vector<std::int64_t> second{9, 7};
  const auto ranked = rank_indices<std::int64_t>(first, second, size_t{1} << 41U);
  CHECK(std::ranges::equal(ranked.distinct, std::vector<std::int64_t>{7, 9, 1LL << 40}));
  CHECK(std::ranges::equal(ranked.ranks, std::vector<std::int64_t>{2, 0, 2, 1, 0}));
  CHECK_THROWS_AS(rank_indices<std::int64_t>(first, second, 10), StructureError);
}

TEST_CASE("casts are defined for every value, and report the first loss") {
  CHECK(cast_value<std::int8_t>(300.7) == 44);
  CHECK(cast_value<std::uint8_t>(-1.0) == 255);
  CHECK(cast_value<std::int32_t>(std::numeric_limits<double>::quiet_NaN()) == 0);
  CHECK(cast_value<std::uint64_t>(0x1p63) == std::uint64_t{1} << 63U);
  CHECK_FALSE(can_hold<std::int64_t>(0x1p63));
  CHECK_FALSE(can_hold<double>(std::complex<double>(1, 1)));
  std::vector<double> from(100'000, 1);
  std::vector<std::int16_t> to(from.size());
  CHECK_FALSE(cast<std::int16_t, double>(from, to).has_value());
  from[77'777] = from[99'999] = 0.5;
  CHECK(cast<std::int16_t, double>(from, to) == 77'777);
}

}  // namespace nonzero::test
