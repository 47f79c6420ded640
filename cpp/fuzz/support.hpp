// What the fuzz targets share. The first bytes of an input choose the settings, and the rest is
// text.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

#include "nonzero/io/runs.hpp"

namespace nonzero::fuzz {

class Input {
 public:
  Input(const std::uint8_t* data, size_t size) : rest_(reinterpret_cast<const char*>(data), size) {}

  /// A number below `bound`, from the next byte.
  size_t choose(size_t bound) {
    if (rest_.empty()) return 0;
    const auto byte = static_cast<unsigned char>(rest_.front());
    rest_ = rest_.subspan(1);
    return byte % bound;
  }

  bool flag() { return choose(2) == 1; }

  /// Calls visitor(T{}) with one of the types that real numbers are parsed as.
  template <class Visitor>
  void choose_type(const Visitor& visitor) {
    const size_t choice = choose(3);
    if (choice == 0) visitor(double{});
    if (choice == 1) visitor(std::int64_t{});
    if (choice == 2) visitor(std::uint64_t{});
  }

  [[nodiscard]] std::span<const char> text() const { return rest_; }

 private:
  std::span<const char> rest_;
};

/// Arrays of exactly this length, so that AddressSanitizer sees any write beyond them.
template <Scalar T>
struct Arrays {
  explicit Arrays(size_t length) : row(length), col(length), data(length) {}

  EntryRoom<std::int32_t, T> room() { return {row, col, data}; }

  std::vector<std::int32_t> row;
  std::vector<std::int32_t> col;
  std::vector<T> data;
};

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// A parser may refuse its text on one of its lines, or ask for wider indices. All else is a
/// finding.
template <class Parse>
int run(const Input& input, const Parse& parse) {
  try {
    parse();
  } catch (const ParseError& error) {
    require(error.line >= 1 && error.line <= input.text().size());
  } catch (const IndexOverflowError&) {
    return 0;
  }
  return 0;
}

}  // namespace nonzero::fuzz
