// Sums, extremes, counts and variances.
#include "nonzero/csr/reduce.hpp"
#include "runtime/dispatch.hpp"
#include "runtime/operation.hpp"

namespace nonzero::binding {

/// Which values belong together.
enum class Grouping : std::uint8_t { all, runs, by_index };

template <>
inline constexpr Codes codes_of<Grouping>{
    "Grouping",
    {{"all", Grouping::all}, {"runs", Grouping::runs}, {"byIndex", Grouping::by_index}}};

namespace {

using OnlyNarrow =
    Only<Bool, std::int8_t, std::uint8_t, std::int16_t, std::uint16_t, std::int32_t, std::uint32_t>;

/// For `runs` the keys are the pointers of a CSR array, and for `by_index` the group of each value.
struct Groups {
  Grouping grouping;
  size_t count;
  Indices keys;
};

void list_fields(auto& in, Groups& groups) {
  in.record("GroupsArgs")
      .field("grouping", groups.grouping)
      .field("count", groups.count)
      .field("keys", groups.keys);
}

template <Scalar T, class Reducer>
void reduce(DataResult& out, std::span<const T> values, const Groups& groups, Reducer reducer) {
  if (groups.grouping == Grouping::all) {
    const auto result = reduce_all(values, reducer);
    out.add("data",
            Buffer<std::remove_const_t<decltype(result)>>::filled(1, result, out.allocator()));
    return;
  }
  visit(groups.keys, [&]<Index I>(std::span<const I> keys) {
    out.add("data", groups.grouping == Grouping::runs
                        ? reduce_runs(keys, values, reducer, out.allocator())
                        : reduce_by_index(keys, values, groups.count, reducer, out.allocator()));
  });
}

template <class Policy, template <class> class Reducer>
void reduce_plainly(DataResult& out, const Values& values, const Groups& groups) {
  visit<Policy>(values, [&]<Scalar T>(std::span<const T> source) {
    reduce(out, source, groups, Reducer<T>{});
  });
}

template <bool Greatest>
void extreme(DataResult& out, const Values& values, const Groups& groups, double length,
             bool skip_nan, bool stored_only) {
  visit<Exact>(values, [&]<Scalar T>(std::span<const T> source) {
    reduce(out, source, groups, Extreme<T, Greatest>{{length, skip_nan, stored_only}});
  });
}

void variance(DataResult& out, const Values& values, const Groups& groups, double length,
              double ddof) {
  visit<OnlyInexact>(values, [&]<Scalar T>(std::span<const T> source) {
    reduce(out, source, groups, Variance<T>{length, ddof});
  });
}

template <bool Greatest>
void csr_locate_extremes(DataResult& out, const CsrOperand& a, bool stored_only) {
  visit<Exact>(a, [&]<Index I, Scalar T>(CsrView<I, T> view) {
    out.add("data", locate_extremes(view, Extreme<T, Greatest>{{.stored_only = stored_only}},
                                    out.allocator()));
  });
}

void sum_groups(const CsrPatternOperand& groups, const Values& values, const Array& sums) {
  visit(groups, [&](auto pattern) {
    visit<Summed>(values, [&]<Scalar T>(std::span<const T> source) {
      sum_gathered(pattern, source, sums.writable<T>());
    });
  });
}

const Exports reductions_exports{
    operation<reduce_plainly<Summed, Sum>>("sum"),
    operation<reduce_plainly<OnlyNarrow, SumAsDouble>>("sumAsFloat64"),
    operation<reduce_plainly<Summed, CountNonzero>>("countNonzero"),
    operation<extreme<false>>("min"),
    operation<extreme<true>>("max"),
    operation<variance>("variance"),
    operation<csr_locate_extremes<false>>("csrArgMin"),
    operation<csr_locate_extremes<true>>("csrArgMax"),
    operation<sum_groups>("sumGathered"),
};

}  // namespace
}  // namespace nonzero::binding
