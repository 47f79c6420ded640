// How near a factorised matrix is to a singular one.
#pragma once

#include "nonzero/linalg/direct/factorization.hpp"
#include "nonzero/linalg/norms.hpp"

namespace nonzero::linalg {

/// A lower bound of |A| |A^-1| in the 1-norm, which is usually within a factor of 3.
template <Field T>
double condition_estimate(const Factorization<T>& f) {
  std::vector<double> sums(f.order());
  for_each_position(f.matrix.view(),
                    [&](Node, Node j, Node k) { sums[j] += std::abs(f.matrix.data[k]); });
  return sums.empty() ? 1 : std::ranges::max(sums) * estimate_one_norm(f.inverse());
}

namespace detail {

/// The largest entry of x, in the units of the scaled matrix. Infinite unless x is finite.
template <Field T>
double scaled_size(const Vector<T>& x, const std::vector<double>& scales) {
  double largest = largest_part(x.view()) == infinity ? infinity : 0;
  for (size_t k = 0; k < x.size(); ++k) largest = std::max(largest, magnitude(x[k]) / scales[k]);
  return largest;
}

template <Field T>
Vector<T> random_in_units(const std::vector<double>& scales, Random& random) {
  Vector<T> x = random.unit_vector<T>(scales.size());
  for (size_t k = 0; k < x.size(); ++k) x[k] *= scales[k];
  return x;
}

/// A x in extended precision, where there is any, for an x that makes the sums cancel.
template <Field T>
Vector<T> precise_product(const Matrix<T>& a, const Vector<T>& x) {
  Vector<T> y(x.size());
  a.view().partition(4).for_each([&](Range rows) {
    for (size_t i = rows.begin; i < rows.end; ++i) {
      long double real = 0;
      long double imaginary = 0;
      for_each_in_row(a, i, [&](size_t j, T value) {
        const std::complex<long double> left = value;
        real += left.real() * std::real(x[j]);
        if constexpr (Complex<T>) {
          real -= left.imag() * x[j].imag();
          imaginary += left.real() * x[j].imag() + left.imag() * x[j].real();
        }
      });
      y[i] = static_cast<double>(real);
      if constexpr (Complex<T>) y[i].imag(static_cast<double>(imaginary));
    }
  });
  return y;
}

/// Refinement multiplies an error by I - (L D U)^-1 A, and that cannot shrink a null vector of A.
/// So this says whether the factors tell the matrix from a singular one.
template <Field T>
bool refinement_converges(const Factorization<T>& f, const Operator<T>& inverse) {
  constexpr int most_steps = 5;
  Random random(0);
  Vector<T> error = random_in_units<T>(f.scaling().cols, random);
  double shrunk = 1;
  for (int step = 0; step < most_steps; ++step) {
    const double before = scaled_size(error, f.scaling().cols);
    mix(error, -1, inverse(precise_product(f.matrix, error)), 1);
    const double after = scaled_size(error, f.scaling().cols);
    if (after == 0 || after == infinity) return after == 0;
    // The first step only leaves what is hard to remove.
    if (step > 0) shrunk *= after / before;
    if (shrunk < 0.01) return true;
    scale(error, unit_scale(after));
  }
  return shrunk < 0.1;
}

/// |y^H A x| / (|y|^T |A| |x|).
template <Field T>
double cancellation(const Matrix<T>& a, const Vector<T>& x, const Vector<T>& y) {
  double bound = 0;
  for_each_position(a.view(), [&](Node i, Node j, Node k) {
    bound += magnitude(multiply(multiply(a.data[k], x[j]), y[i]));
  });
  return std::abs(dot(y, precise_product(a, x))) / bound;
}

/// About the least relative change to each entry that makes the matrix singular, if that is tiny.
/// It is one over the spectral radius of |A^-1| |A|, the condition number in the best of all units
/// (Bauer). Inverse iteration leads x and y to the directions that A and A^H nearly annihilate.
template <Field T>
double distance_to_singular(const Factorization<T>& f, const Operator<T>& inverse) {
  constexpr int most_rounds = 6;
  const Matrix<T>& a = f.matrix;
  Random random(1);
  const RandomBits bits(2, 0);
  Vector<T> x = random_in_units<T>(f.scaling().cols, random);
  Vector<T> y = random_in_units<T>(f.scaling().rows, random);
  double before = 0;
  for (int round = 1;; ++round) {
    for (const bool adjoint : {true, false}) {
      Vector<T>& own = adjoint ? y : x;
      const Vector<T>& other = adjoint ? x : y;
      Vector<T> b = zeros<T>(f.order());
      for_each_position(a.view(), [&](Node i, Node j, Node k) {
        b[adjoint ? j : i] += magnitude(a.data[k]) * magnitude(own[adjoint ? i : j]);
      });
      // With these signs no terms of y^H A x cancel, and the weights break any symmetry of A.
      for (size_t k = 0; k < b.size(); ++k) {
        b[k] =
            multiply(b[k], phase(other[k])) * (1 + static_cast<double>(bits[k] >> 40U) * 0x1p-26);
      }
      inverse.apply(b, own, adjoint);
      const double size = scaled_size(own, adjoint ? f.scaling().rows : f.scaling().cols);
      if (size == infinity) return 0;
      scale(own, unit_scale(size));
    }
    // The first rounds may still show the units of the start, and for a saddle point they
    // alternate.
    const double now = cancellation(a, x, y);
    const double least = std::min(now, before);
    if (round == most_rounds || least > 1e3 * epsilon) return least;
    before = now;
  }
}

}  // namespace detail

/// Whether rounding errors, in the entries or in the factors, could hide that the matrix is
/// singular. The answer does not depend on the units of its rows and columns.
template <Field T>
bool is_singular_to_working_precision(const Factorization<T>& f, double smallest_pivot) {
  // Entries often carry several roundings. A pivot that has lost nearly all its digits sets such a
  // matrix apart from a fine mesh.
  const double roundings = smallest_pivot < 1e-12 ? 16 : 1;
  const Operator<T> inverse = f.inverse(false);
  return !detail::refinement_converges(f, inverse) ||
         !(detail::distance_to_singular(f, inverse) > roundings * epsilon);
}

}  // namespace nonzero::linalg
