// Eigen with OpenMP, compiled for this CPU, behind C functions for eigen.py.
#include <Eigen/SparseCore>
#include <array>
#include <vector>

namespace {

/// As `Arrays` in eigen.py. For COO, `pointers` holds the rows.
struct Arrays {
  int rows;
  int cols;
  int entries;
  const int* pointers;
  const int* indices;
  const void* values;
};

using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Block = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Triplets = std::vector<Eigen::Triplet<double>>;

template <class T = double, int Order = Eigen::RowMajor>
auto mapped(const Arrays* a) {
  return Eigen::Map<const Eigen::SparseMatrix<T, Order>>(
      a->rows, a->cols, a->entries, a->pointers, a->indices, static_cast<const T*>(a->values));
}

template <int Order>
void multiply_block(const Arrays* a, const float* x, float* y, int width) {
  Eigen::Map<Block>(y, a->rows, width).noalias() =
      mapped<float, Order>(a) * Eigen::Map<const Block>(x, a->cols, width);
}

}  // namespace

extern "C" {

void matvec(const Arrays* a, const double* x, double* y) {
  Eigen::VectorXd::Map(y, a->rows).noalias() = mapped(a) * Eigen::VectorXd::Map(x, a->cols);
}

void rmatvec(const Arrays* a, const double* x, double* y) {
  Eigen::VectorXd::Map(y, a->cols).noalias() =
      mapped(a).transpose() * Eigen::VectorXd::Map(x, a->rows);
}

void csr_times_block(const Arrays* a, const float* x, float* y, int width) {
  multiply_block<Eigen::RowMajor>(a, x, y, width);
}

void csc_times_block(const Arrays* a, const float* x, float* y, int width) {
  multiply_block<Eigen::ColMajor>(a, x, y, width);
}

Rows* product(const Arrays* a, const Arrays* b) { return new Rows(mapped(a) * mapped(b)); }
Rows* add(const Arrays* a, const Arrays* b) { return new Rows(mapped(a) + mapped(b)); }
Rows* multiply(const Arrays* a, const Arrays* b) {
  return new Rows(mapped(a).cwiseProduct(mapped(b)));
}
Rows* transposed(const Arrays* a) { return new Rows(mapped(a).transpose()); }

Triplets* make_triplets(const Arrays* a) {
  auto* triplets = new Triplets;
  for (int k = 0; k < a->entries; ++k) {
    triplets->emplace_back(a->pointers[k], a->indices[k], static_cast<const double*>(a->values)[k]);
  }
  return triplets;
}

Rows* from_triplets(const Arrays* a, const Triplets* triplets) {
  auto* result = new Rows(a->rows, a->cols);
  result->setFromTriplets(triplets->begin(), triplets->end());
  return result;
}

void describe(const Rows* a, Arrays* arrays) {
  *arrays = {
      static_cast<int>(a->rows()), static_cast<int>(a->cols()), static_cast<int>(a->nonZeros()),
      a->outerIndexPtr(),          a->innerIndexPtr(),          a->valuePtr()};
}

void free_rows(const Rows* a) { delete a; }
void free_triplets(const Triplets* triplets) { delete triplets; }

/// Reads memory as fast as the cores can: each takes four streams, which outruns one.
double read_all(const double* values, long count) {
  constexpr long streams = 4;
  using Line = Eigen::Array<double, 8, 1>;
  const long length = count / streams;
  double total = 0;
#pragma omp parallel reduction(+ : total)
  {
    Line sums = Line::Zero();
#pragma omp for schedule(static) nowait
    for (long k = 0; k < length / 8; ++k) {
      for (long stream = 0; stream < streams; ++stream) {
        const double* line = values + stream * length + 8 * k;
        __builtin_prefetch(line + 128);
        sums += Line::Map(line);
      }
    }
    total += sums.sum();
  }
  return total;
}
}
