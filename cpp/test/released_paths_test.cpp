// Code that was written against the paths of release 0.1 compiles and runs.
#include <doctest/doctest.h>

#include <vector>

#include "nonzero/bsr/view.hpp"
#include "nonzero/coo/view.hpp"
#include "nonzero/csr/build.hpp"
#include "nonzero/csr/view.hpp"
#include "nonzero/dense/binary.hpp"
#include "nonzero/dense/cast.hpp"
#include "nonzero/dense/extent.hpp"
#include "nonzero/dense/gather.hpp"
#include "nonzero/dense/indices.hpp"
#include "nonzero/dense/nonzeros.hpp"
#include "nonzero/dense/random.hpp"
#include "nonzero/dense/reduce.hpp"
#include "nonzero/dense/scatter.hpp"
#include "nonzero/dense/unary.hpp"
#include "nonzero/dia/build.hpp"
#include "nonzero/dia/view.hpp"

TEST_CASE("the released paths give views and kernels") {
  const std::vector<int> indptr{0, 1, 2};
  const std::vector<int> indices{1, 0};
  const std::vector<double> data{0, 3};
  const nonzero::CsrView<int, double> a({2, 2}, indptr, indices, data);
  CHECK(a.nnz() == 2);
  CHECK(nonzero::extent<int>(indices) == 2);
  CHECK(nonzero::nonzeros<int, double>(data)[0] == 1);
}
