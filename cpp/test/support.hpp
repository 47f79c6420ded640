// Seeded operands and a plain reference. Values are small integers, so every sum is exact.
#pragma once

#include <doctest/doctest.h>

#include <map>
#include <random>
#include <utility>
#include <vector>

#include "nonzero/coo/to_csr.hpp"
#include "nonzero/core/simd.hpp"
#include "nonzero/values/cast.hpp"

namespace nonzero::test {

template <Index IndexType, Scalar ValueType>
struct Types {
  using I = IndexType;
  using T = ValueType;
};

using Int32Double = Types<std::int32_t, double>;
using Int64Float = Types<std::int64_t, float>;
using Int32Complex = Types<std::int32_t, std::complex<double>>;
using Int64Int8 = Types<std::int64_t, std::int8_t>;
using Int32Bool = Types<std::int32_t, Bool>;

#define NONZERO_TEST_TYPES Int32Double, Int64Float, Int32Complex, Int64Int8, Int32Bool

/// The nonzero cells of a matrix.
template <Scalar T>
using Cells = std::map<std::pair<size_t, size_t>, T>;

template <Scalar T>
void accumulate(Cells<T>& cells, size_t i, size_t j, T value) {
  T& cell = cells[{i, j}];
  cell = add(cell, value);
  if (is_zero(cell)) cells.erase({i, j});
}

template <Index I, Scalar T>
Cells<T> cells_of(CsrView<I, T> a) {
  Cells<T> cells;
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t k = a.row(i).begin; k < a.row(i).end; ++k)
      accumulate(cells, i, a.column(k), a.value(k));
  }
  return cells;
}

template <Scalar T>
std::vector<T> random_values(size_t count, unsigned seed) {
  std::minstd_rand engine(seed);
  std::vector<T> values(count);
  for (T& value : values) {
    const std::complex<double> drawn(static_cast<double>(engine() % 7) - 3,
                                     static_cast<double>(engine() % 3));
    value = cast_value<T>(Complex<T> ? drawn : drawn.real());
  }
  return values;
}

/// Entries in any order, with duplicates and zeros. A `band` keeps them near the diagonal.
template <Index I, Scalar T>
struct Triplets {
  Shape shape;
  std::vector<I> row;
  std::vector<I> col;
  std::vector<T> data;

  Triplets(Shape size, size_t count, unsigned seed, size_t band = 0)
      : shape(size), data(random_values<T>(count, seed)) {
    std::mt19937_64 engine(seed);
    for (size_t k = 0; k < count; ++k) {
      const size_t i = engine() % shape.rows;
      row.push_back(static_cast<I>(i));
      col.push_back(static_cast<I>((band == 0 ? engine() : i + engine() % band) % shape.cols));
    }
  }

  [[nodiscard]] CooView<I, T> view() const { return {shape, row, col, data}; }

  /// As CSR, neither sorted nor merged.
  [[nodiscard]] Csr<I, T> raw_csr() const { return compress(CooEntries<I, T>{view()}); }

  [[nodiscard]] Cells<T> cells(bool transposed = false) const {
    Cells<T> result;
    const CooView<I, T> a = view();
    for (size_t k = 0; k < a.nnz(); ++k) {
      accumulate(result, transposed ? a.column(k) : a.row(k), transposed ? a.row(k) : a.column(k),
                 data[k]);
    }
    return result;
  }
};

/// Runs a check on one and on several threads, with and without the vector paths.
inline void in_every_mode(FunctionRef<void()> check) {
  for (const size_t threads : {1, 3}) {
    for (const bool vectors : {false, true}) {
      CAPTURE(threads);
      CAPTURE(vectors);
      set_num_threads(threads);
      set_vector_paths(vectors);
      check();
    }
  }
}

}  // namespace nonzero::test
