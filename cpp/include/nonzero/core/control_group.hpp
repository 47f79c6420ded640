// The limits that a container sets, read from the files of its control group.
#pragma once

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string>

#include "nonzero/core/function_ref.hpp"
#include "nonzero/core/index.hpp"

namespace nonzero {

namespace detail {

/// The start of a small text file; empty if it cannot be read.
NONZERO_COLD inline std::string read_small_file(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "r");
  if (file == nullptr) return {};
  std::array<char, 4096> text{};
  const size_t length = std::fread(text.data(), 1, text.size(), file);
  static_cast<void>(std::fclose(file));
  return {text.data(), length};
}

/// The positive number that `text` starts with. "max" and -1, which mean no limit, give nothing.
inline std::optional<size_t> leading_count(const std::string& text) {
  const long long number = std::strtoll(text.c_str(), nullptr, 10);
  return number > 0 ? std::optional(static_cast<size_t>(number)) : std::nullopt;
}

}  // namespace detail

/// The limits of a Linux control group, version 1 or 2. Elsewhere there are none.
class ControlGroup {
 public:
  /// `membership` is the text of /proc/self/cgroup, and `root` where the groups are mounted.
  explicit ControlGroup(std::string membership = detail::read_small_file("/proc/self/cgroup"),
                        std::string root = "/sys/fs/cgroup")
      : membership_(std::move(membership)), root_(std::move(root)) {}

  /// The CPU quota in cores, rounded up.
  [[nodiscard]] NONZERO_COLD size_t cores() const {
    const auto ratio = [](const std::string& quota, const std::string& period) {
      const auto allowed = detail::leading_count(quota);
      const auto per = detail::leading_count(period);
      return allowed && per ? divide_up(*allowed, *per) : unlimited;
    };
    const auto version2 = [&](const std::string& folder) {
      const std::string both = detail::read_small_file(folder + "/cpu.max");
      return ratio(both, both.substr(std::min(both.find(' '), both.size())));
    };
    const auto version1 = [&](const std::string& folder) {
      return ratio(detail::read_small_file(folder + "/cpu.cfs_quota_us"),
                   detail::read_small_file(folder + "/cpu.cfs_period_us"));
    };
    return std::min(tightest("", version2), tightest("cpu", version1));
  }

  [[nodiscard]] NONZERO_COLD size_t memory_bytes() const {
    const auto limit_in = [](const char* file) {
      return [file](const std::string& folder) {
        return detail::leading_count(detail::read_small_file(folder + file)).value_or(unlimited);
      };
    };
    return std::min(tightest("", limit_in("/memory.max")),
                    tightest("memory", limit_in("/memory.limit_in_bytes")));
  }

  static constexpr size_t unlimited = std::numeric_limits<size_t>::max();

 private:
  /// This process's group under a controller (none for version 2), from "id:controllers:path"
  /// lines.
  [[nodiscard]] NONZERO_COLD std::string group_of(const std::string& controller) const {
    for (size_t start = 0; start < membership_.size();) {
      const size_t end = std::min(membership_.find('\n', start), membership_.size());
      const std::string line = membership_.substr(start, end - start);
      const size_t first = line.find(':');
      const size_t second = line.find(':', first + 1);
      if (second != std::string::npos) {
        const std::string names = message(",", line.substr(first + 1, second - first - 1), ",");
        if (names.find(message(",", controller, ",")) != std::string::npos)
          return line.substr(second + 1);
      }
      start = end + 1;
    }
    return {};
  }

  /// The smallest limit of the group and its ancestors, each of which binds.
  [[nodiscard]] NONZERO_COLD size_t tightest(
      const std::string& controller, FunctionRef<size_t(const std::string&)> read_limit) const {
    const std::string mount = root_ + "/" + controller;
    size_t limit = read_limit(mount);
    for (std::string group = group_of(controller); group.size() > 1 && group.front() == '/';) {
      limit = std::min(limit, read_limit(mount + group));
      group.resize(group.rfind('/'));
    }
    return limit;
  }

  std::string membership_;
  std::string root_;
};

}  // namespace nonzero
