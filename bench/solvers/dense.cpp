// Prints the GFlop/s of the dense kernels at order 1,000, as the cells of a Markdown row.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <vector>

#include "nonzero/linalg/blas/triangular.hpp"

namespace {

using namespace nonzero;
using namespace nonzero::linalg;

constexpr size_t order = 1000;

/// `operations` is in units of order^3.
void print_speed(double operations, FunctionRef<void()> work) {
  std::vector<double> seconds(31);
  for (double& sample : seconds) {
    const auto start = std::chrono::steady_clock::now();
    work();
    sample = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  std::ranges::sort(seconds);
  std::printf(" %.0f |", operations / seconds[seconds.size() / 2]);
}

template <Field T>
void print_speeds() {
  auto cells = Buffer<T>::filled(3 * order * order, 1e-6);
  const Panel<T> a{cells.data(), order};
  const Panel<T> b = a.from(0, order);
  const Panel<T> c = b.from(0, order);
  PackingSpace space;
  const double each = parts<T> * parts<T>;
  print_speed(2 * each, [&] { subtract_product<T>({c, a, b, order, order, order}, space); });
  print_speed(each, [&] { subtract_product<T>({c, a, a, order, order, order, true}, space); });
  print_speed(each, [&] { divide_by_triangle<T>({c, a, order, order}, space); });
}

}  // namespace

int main() {
  print_speeds<double>();
  print_speeds<Complex128>();
}
