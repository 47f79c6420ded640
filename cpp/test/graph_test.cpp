// The algorithms against one another, which also runs each under the sanitizers. The jest tests
// compare them with brute force.
#include <numeric>

#include "nonzero/graph/assignment.hpp"
#include "nonzero/graph/both_ways.hpp"
#include "nonzero/graph/components.hpp"
#include "nonzero/graph/cuthill_mckee.hpp"
#include "nonzero/graph/flow.hpp"
#include "nonzero/graph/page_rank.hpp"
#include "nonzero/graph/spanning_forest.hpp"
#include "nonzero/graph/yen.hpp"
#include "support.hpp"

namespace nonzero::test {
namespace {

using namespace graph;
using I = std::int32_t;

/// Canonical, with a loop at every node and whole weights below `levels`.
Csr<I, double> random_graph(size_t nodes, size_t edges, unsigned levels) {
  Triplets<I, double> triplets({nodes, nodes}, nodes + edges, 1);
  std::iota(triplets.row.data(), triplets.row.data() + nodes, 0);
  std::iota(triplets.col.data(), triplets.col.data() + nodes, 0);
  Csr<I, double> result = canonicalize(triplets.raw_csr());
  std::minstd_rand engine(2);
  for (double& weight : result.data) weight = static_cast<double>(engine() % levels);
  return result;
}

template <class T>
T sum_of(std::span<const T> values) {
  return std::accumulate(values.begin(), values.end(), T{});
}

}  // namespace

TEST_CASE("all shortest-path methods give the same distances") {
  std::vector<Node> all(101);
  std::iota(all.begin(), all.end(), 0);
  const PathRequest request{.sources = all, .predecessors = true};
  in_every_mode([&] {
    for (const unsigned levels : {1, 3, 100'000}) {
      const auto a = random_graph(all.size(), 500, levels);
      const Paths expected = shortest_paths(a.view(), PathMethod::bellman_ford, request);
      for (const auto method : {PathMethod::dijkstra, PathMethod::floyd_warshall}) {
        const Paths found = shortest_paths(a.view(), method, request);
        CHECK(std::ranges::equal(found.distances, expected.distances));
        CHECK(
            std::ranges::equal(distances_along(a.view(), found.predecessors.view(), true, infinity),
                               expected.distances));
      }
      const RankedPaths ranked = yen(a.view(), 0, 1, 20);
      REQUIRE(ranked.distances.size() == 20);
      CHECK(ranked.distances[0] == expected.distances[1]);
    }
  });
}

TEST_CASE("the bucket ring gives its nodes back in order as it wraps and grows") {
  std::minstd_rand engine(3);
  BucketRing ring;
  ring.start(1000);
  MinHeap near;
  const auto add = [&](double key) {
    if (!ring.keep({key, 0})) near.push({key, 0});
  };
  add(0);
  std::vector<double> keys;
  while (!near.empty() || !ring.empty()) {
    if (near.empty()) ring.open_next([&](KeyedNode item) { near.push(item); });
    keys.push_back(near.pop().key);
    if (keys.size() > 20'000) continue;
    add(keys.back() + 1000);
    add(keys.back() + static_cast<double>(engine() % 1'000'000) / 1000);
  }
  CHECK(keys.size() == 40'001);
  CHECK(std::ranges::is_sorted(keys));
}

TEST_CASE("components, searches and forests agree on what is connected") {
  const auto a = random_graph(3000, 2500, 10);
  const auto undirected = both_ways(a.view());
  const Components weak = weak_components<I>(a.view());
  CHECK(strong_components<I>(undirected.view()).count == weak.count);
  CHECK(minimum_spanning_forest(a.view()).data.size() == 3000 - weak.count);
  const auto size = static_cast<size_t>(std::ranges::count(weak.labels, 0));
  CHECK(breadth_first<I>(undirected.view(), 0).order.size() == size);
  const Traversal deep = depth_first<I>(undirected.view(), 0);
  CHECK(predecessor_tree(a.view(), deep.predecessors.view(), false).data.size() == size - 1);
  CHECK(sum_of(reverse_cuthill_mckee<I>(undirected.view()).view()) == 3000 * 2999 / 2);
  CHECK(sum_of(laplacian(a.view(), Direction::in, false).matrix.data.view()) == 0);
  CHECK(sum_of(page_rank(a.view(), {}).view()) == doctest::Approx(1));
}

TEST_CASE("matchings are full where they can be, and both flow methods give one value") {
  const auto a = random_graph(500, 4000, 50);
  CHECK(maximum_matching<I>(a.view()).size == 500);
  CHECK(sum_of(best_full_matching(a.view(), true).columns.view()) == 500 * 499 / 2);
  const auto value_by = [&](FlowMethod method) {
    const auto flow = maximum_flow(a.view(), 0, 1, method);
    return sum_of(flow.data.view().first(flow.indptr[1]));
  };
  CHECK(value_by(FlowMethod::dinic) > 0);
  CHECK(value_by(FlowMethod::dinic) == value_by(FlowMethod::edmonds_karp));
}

TEST_CASE("graph algorithms stay in bounds and end, whatever the indices hold") {
  const std::vector<Node> sources{0, 1};
  std::minstd_rand engine(4);
  size_t refusals = 0;
  const auto attempt = [&](FunctionRef<void()> run) {
    try {
      run();
    } catch (const Error&) {
      ++refusals;
    }
  };
  for (int round = 0; round < 300; ++round) {
    auto a = random_graph(12, 40, 5);
    a.indices[engine() % a.indices.size()] = static_cast<I>(engine() % 14) - 1;
    a.indptr[1 + engine() % 11] += static_cast<I>(engine() % 9) - 4;
    const Weighted<I> view = a.view();
    attempt([&] { shortest_paths(view, PathMethod::dijkstra, {.sources = sources}); });
    attempt([&] { shortest_paths(view, PathMethod::bellman_ford, {.sources = sources}); });
    attempt([&] { yen(view, 0, 1, 5); });
    attempt([&] { strong_components<I>(view); });
    attempt([&] { minimum_spanning_forest(view); });
    attempt([&] { reverse_cuthill_mckee<I>(view); });
    attempt([&] { maximum_matching<I>(view); });
    attempt([&] { best_full_matching(view, false); });
    attempt([&] { maximum_flow(view, 0, 1); });
  }
  CHECK(refusals > 0);
}

TEST_CASE("a single long search notices cancellation") {
  const auto a = random_graph(20'000, 100'000, 9);
  std::vector<double> distances(20'000);
  const std::vector<Node> source{0};
  const PathTree tree{distances.size(), distances.data(), nullptr};
  const CancelFlag cancelled = true;
  const CancelScope scope(&cancelled);
  CHECK_THROWS_AS(DijkstraSearch().run(a.view(), 8, source, infinity, tree), CancelledError);
  CHECK_THROWS_AS(UniformSearch().run<I>(a.view(), 1, source, infinity, tree), CancelledError);
  CHECK_THROWS_AS(BellmanFordSearch().run(a.view(), source, tree), CancelledError);
}

TEST_CASE("a search that reaches few of many nodes notices cancellation") {
  // Clearing the scratch memory is then nearly all the work.
  const auto a = random_graph(200'000, 0, 9);
  std::vector<double> distances(200'000);
  const std::vector<Node> source{0};
  const PathTree tree{distances.size(), distances.data(), nullptr};
  std::vector<double> flows;
  graph::detail::FlowSolver<I, double> solver(a.view(), flows.data(), 0, 1);
  const CancelFlag cancelled = true;
  const CancelScope scope(&cancelled);
  CHECK_THROWS_AS(BellmanFordSearch().run(a.view(), source, tree), CancelledError);
  CHECK_THROWS_AS(solver.count_levels(), CancelledError);
}

}  // namespace nonzero::test
