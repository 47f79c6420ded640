// The kernels of the eigensolvers, whose edges the sanitizers should see.
#include <doctest/doctest.h>

#include "nonzero/linalg/basis.hpp"

namespace nonzero::linalg {
namespace {

TEST_CASE_TEMPLATE("Q is orthonormal and Q R gives the columns back", T, double, Complex128) {
  Random random(2);
  for (const size_t n : {9, 241, 40001}) {
    Basis<T> given;
    Basis<T> q;
    for (size_t j = 0; j < 9; ++j) {
      given.push_back(j == 3 ? zeros<T>(n) : j == 5 ? copy_of(given[1]) : random.unit_vector<T>(n));
      q.push_back(copy_of(given[j]));
    }
    const Dense<T> r = factor_qr(q, random);
    Dense<T> gram = project_all(q, q);
    for (size_t j = 0; j < q.size(); ++j) gram(j, j) -= 1;
    CHECK(largest_part<T>(gram.cells()) < 1e-14);
    recombine(q, r);
    for (size_t j = 0; j < q.size(); ++j) {
      mix(q[j], -1, given[j], 1);
      CHECK(norm(q[j]) < 1e-14);
    }
  }
}

}  // namespace
}  // namespace nonzero::linalg
