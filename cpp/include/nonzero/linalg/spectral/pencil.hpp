// The problem A x = lambda M x, and what a solver makes of it.
#pragma once

#include "nonzero/linalg/spectral/check.hpp"
#include "nonzero/linalg/spectral/search.hpp"

namespace nonzero::linalg {

template <Field T>
struct Eigenproblem {
  Operator<T> a;
  Operator<T> m;                ///< not given for the standard problem
  Operator<T> m_inverse;        ///< G^-1, where M = G G^H, if Hermitian; else M^-1
  Operator<T> shifted_inverse;  ///< (A - shift M)^-1, for eigenvalues near the shift
  Complex128 shift;
  std::span<const T> start{};  ///< the first vector of the search; random if empty
  /// Hermitian, but without G: m_inverse is M^-1, and is needed only where there is no shift.
  bool lacks_root = false;
  /// For the general problem: a unit for each unknown, in which the matrix is balanced. Or empty.
  std::span<const double> units{};

  [[nodiscard]] size_t order() const { return a.shape.rows; }

  /// The eigenvalue of the operator that is searched.
  [[nodiscard]] Complex128 transformed(Complex128 value) const {
    if (!shifted_inverse) return value;
    return value == shift ? std::numeric_limits<double>::max() : 1.0 / (value - shift);
  }

  /// The operator whose eigenvectors are those of the problem.
  [[nodiscard]] Operator<T> searched() const {
    return shifted_inverse ? compose(shifted_inverse, m) : compose(m_inverse, a);
  }

  void require_valid(size_t count) const {
    for (const Operator<T>* each : {&a, &m, &m_inverse, &shifted_inverse}) {
      each->require_order("each matrix", order());
    }
    if (count < 1 || count > order()) fail<ArgumentError>("Expected k from 1 to the order");
    if (!units.empty()) require_length("the units", units.size(), order());
  }
};

/// A copy of a caller's start vector, which may be empty. Throws unless it has a direction.
template <Field T>
Vector<T> checked_start(std::span<const T> start, size_t length) {
  if (start.empty()) return {};
  require_length("v0", start.size(), length);
  Vector<T> copy = parallel_copy(start);
  const double largest = require_finite("v0", copy.view());
  if (largest == 0) fail<ArgumentError>("Expected v0 to have an element that is not zero");
  scale(copy, unit_scale(largest));
  return copy;
}

template <Field Value, Field T>
struct Eigenpairs {
  std::vector<Value> values;
  Basis<T> vectors;
  bool complete = true;       ///< else these are the pairs that converged and passed their check
  bool exhausted = false;     ///< the restarts ran out
  double worst_residual = 0;  ///< relative to the terms that it is made of

  /// Keeps the pair if it passes, and otherwise marks the result as incomplete.
  void offer(const Residual& residual, double tolerance, Value value, Vector<T> vector) {
    worst_residual = residual.relative() <= worst_residual ? worst_residual : residual.relative();
    if (!residual.passes(tolerance)) {
      complete = false;
      return;
    }
    values.push_back(value);
    vectors.push_back(std::move(vector));
  }

  /// Whether trying another way could help.
  [[nodiscard]] bool was_refused() const { return !complete && !exhausted; }

  void keep_better(Eigenpairs other) {
    if (other.complete || other.values.size() > values.size()) *this = std::move(other);
  }
};

/// Removes the freedom of sign or phase: the largest element becomes real and positive.
template <Field T>
T fix_phase(Vector<T>& x) {
  T* largest = std::ranges::max_element(x, {}, [](T value) { return std::norm(value); });
  const T turn = conjugate(phase(*largest));
  scale(x, turn);
  *largest = std::real(*largest);
  return turn;
}

[[noreturn]] inline void fail_too_few_finite() {
  fail<SingularError>("M is singular, and leaves fewer than k finite eigenvalues. Ask for fewer");
}

}  // namespace nonzero::linalg
