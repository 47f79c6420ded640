// The kernels without Node: squares a matrix that is given as triplets.
#include <iostream>
#include <vector>

#include "nonzero/coo/to_csr.hpp"
#include "nonzero/csr/matmul.hpp"

int main() try {
  const std::vector<int> row{1, 0, 0};
  const std::vector<int> col{1, 1, 0};
  const std::vector<double> data{3, 2, 1};
  const auto a = nonzero::to_csr(nonzero::CooView<int, double>({2, 2}, row, col, data));
  const auto square = nonzero::matmul(a.view(), a.view());
  for (const double value : square.data) std::cout << value << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
