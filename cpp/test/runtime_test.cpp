#include <atomic>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <thread>

#include "nonzero/core/task_tree.hpp"
#include "support.hpp"

namespace nonzero::test {

TEST_CASE("a partition visits each item once, whatever the weights say") {
  set_num_threads(4);
  const auto nonsense = [](size_t i) { return i * 2654435761U % 1000003 + 500000; };
  std::vector<std::atomic<int>> visits(5000);
  const Partition partition(visits.size(), nonsense, 8);
  CHECK(partition.lanes() == 4);
  partition.for_each([&](Range part) {
    for (size_t k = part.begin; k < part.end; ++k) ++visits[k];
  });
  CHECK(std::ranges::all_of(visits, [](const auto& count) { return count == 1; }));
}

TEST_CASE("the pool serves several callers and nested loops while its size changes") {
  std::atomic<size_t> total = 0;
  const auto submit = [&] {
    for (size_t round = 0; round < 200; ++round) {
      set_num_threads(1 + round % 4);
      for_each_lane(3, [&](size_t) { for_each_lane(2, [&](size_t lane) { total += lane; }); });
    }
  };
  std::thread first(submit);
  std::thread second(submit);
  first.join();
  second.join();
  CHECK(total == 2 * 200 * 3);
}

TEST_CASE("a tree of tasks keeps its order, and stops at a failure") {
  TaskTree tree;
  // Task k stands above tasks 2 k - 31 and 2 k - 32, and each of them uses the pool.
  for (size_t k = 0; k < 31; ++k) {
    tree.add(k < 16 ? std::vector<size_t>{} : std::vector<size_t>{2 * k - 32, 2 * k - 31});
  }
  std::vector<size_t> counts(tree.size());
  tree.run_upwards([&](size_t k) {
    std::atomic<size_t> lanes = 0;
    for_each_lane(3, [&](size_t) { ++lanes; });
    counts[k] = lanes + (k < 16 ? 0 : counts[2 * k - 32] + counts[2 * k - 31]);
  });
  CHECK(counts.back() == 93);
  tree.run_downwards([&](size_t k) { counts[k] = k == 30 ? 0 : counts[16 + k / 2] + 1; });
  CHECK(std::ranges::count(counts, 4) == 16);
  const auto fail_at_leaf = [&](size_t k) {
    if (k == 5) fail<ArgumentError>("stop");
    counts[k] = 7;
  };
  CHECK_THROWS_AS(tree.run_upwards(fail_at_leaf), ArgumentError);
  CHECK(counts.back() == 0);
}

TEST_CASE("the lowest lane's exception reaches the caller") {
  set_num_threads(3);
  const auto throwing = [](size_t lane) {
    if (lane > 0) fail<ShapeError>("lane ", lane);
  };
  CHECK_THROWS_WITH_AS(for_each_lane(3, throwing), "lane 1", ShapeError);
}

TEST_CASE("cancelling stops a loop between chunks") {
  set_num_threads(2);
  CancelFlag flag = false;
  std::atomic<size_t> chunks = 0;
  const CancelScope scope(&flag);
  const auto cancel = [&](Range) {
    flag = true;
    ++chunks;
  };
  CHECK_THROWS_AS(parallel_for(size_t{1} << 24U, 1, cancel), CancelledError);
  CHECK(chunks <= 2);
}

TEST_CASE("a poll is asked only by its own thread, and stops every lane") {
  set_num_threads(3);
  const auto caller = std::this_thread::get_id();
  std::atomic<size_t> strangers = 0;
  const auto stop = [&] {
    strangers += std::this_thread::get_id() != caller ? 1 : 0;
    return true;
  };
  const CancelPoll poll(stop);
  const auto forever = [] {
    for (;;) parallel_for(size_t{1} << 22U, 1, [](Range) {});
  };
  CHECK_THROWS_AS(forever(), CancelledError);
  CHECK(strangers == 0);
}

TEST_CASE("threads that share the pool and the recycled blocks keep their own values") {
  set_num_threads(3);
  std::atomic<size_t> wrong = 0;
  const auto work = [&](int mark) {
    for (size_t round = 0; round < 20; ++round) {
      Buffer<int> marks(100'000);
      parallel_fill(marks.span(), mark);
      const Buffer<int> copy = parallel_copy(marks.view());
      wrong += copy.size() - static_cast<size_t>(std::ranges::count(copy, mark));
    }
  };
  std::thread first(work, 1);
  std::thread second(work, 2);
  first.join();
  second.join();
  CHECK(wrong == 0);
}

TEST_CASE("buffers are aligned, and impossible sizes are refused") {
  for (const size_t size : {1, 100'000, 3'000'000}) {
    const auto buffer = Buffer<double>::filled(size, 1);
    CHECK(reinterpret_cast<std::uintptr_t>(buffer.data()) % cache_line == 0);
    CHECK(std::accumulate(buffer.begin(), buffer.end(), 0.0) == size);
  }
  CHECK_THROWS_AS(Buffer<double>(size_t{1} << 62U), TooLargeError);
}

TEST_CASE("arrays that fit one by one are refused together") {
  const size_t most = memory_limit() / 3 * 2;
  Ledger::enter(most);
  CHECK_THROWS_AS(Ledger::require_room(most), TooLargeError);
  Ledger::strike(most);
  CHECK(Ledger::has_room(most));
}

TEST_CASE("control group limits are the tightest on the path") {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / message("nonzero-", std::random_device()());
  const auto write = [&](const char* file, const char* text) {
    fs::create_directories((root / file).parent_path());
    std::ofstream(root / file) << text;
  };
  CHECK(ControlGroup("0::/a/b\n", root.string()).cores() == ControlGroup::unlimited);
  write("a/cpu.max", "250000 100000\n");
  write("a/b/cpu.max", "max 100000\n");
  write("a/b/memory.max", "4096\n");
  CHECK(ControlGroup("0::/a/b\n", root.string()).cores() == 3);
  CHECK(ControlGroup("0::/a/b\n", root.string()).memory_bytes() == 4096);
  write("cpu/cpu.cfs_quota_us", "-1\n");
  write("cpu/job/cpu.cfs_quota_us", "50000\n");
  write("cpu/job/cpu.cfs_period_us", "100000\n");
  CHECK(ControlGroup("5:cpuset:/x\n4:cpu,cpuacct:/job\n", root.string()).cores() == 1);
  fs::remove_all(root);
}

}  // namespace nonzero::test
