// Units for the unknowns in which a matrix has rows and columns of like size. The eigenvalues are
// the same in any units, but rounding errors move them least in these.
#pragma once

#include "nonzero/linalg/direct/matrix.hpp"
#include "nonzero/linalg/operator.hpp"

namespace nonzero::linalg {

namespace detail {

/// Powers of two. None if they would make no difference.
inline std::vector<double> worthwhile_units(std::vector<double> units) {
  if (units.empty() || std::ranges::max(units) < 32 * std::ranges::min(units)) return {};
  for (double& unit : units) unit = 1 / unit_scale(unit);
  return units;
}

/// The median of stiffness over mass, where there are both.
inline double typical_rate(std::span<const double> stiffness, std::span<const double> masses) {
  std::vector<double> rates;
  for (size_t i = 0; i < masses.size(); ++i) {
    if (masses[i] > 0 && stiffness[i] > 0) rates.push_back(stiffness[i] / masses[i]);
  }
  const auto middle = rates.begin() + std::ssize(rates) / 2;
  std::ranges::nth_element(rates, middle);
  return rates.empty() ? 1 : *middle;
}

/// An unknown without mass gets one that gives it the typical rate.
inline std::vector<double> completed_masses(std::span<const double> stiffness,
                                            std::vector<double> masses) {
  const double typical = typical_rate(stiffness, masses);
  for (size_t i = 0; i < masses.size(); ++i) {
    if (masses[i] == 0) masses[i] = stiffness[i] / typical;
  }
  return masses;
}

}  // namespace detail

/// Osborne's iteration on |A - shift M| + |M|, with each row divided by its diagonal entry of M.
/// The diagonal takes part, since balancing beyond it would only cost the vectors their accuracy.
/// But a penalty counts as an ordinary entry, or its unknown would keep a bad unit and spread that.
template <Field T>
std::vector<double> balancing_units(const Matrix<T>& a, const Matrix<T>& m, Complex128 shift) {
  constexpr int most_sweeps = 60;
  const size_t n = a.shape.rows;
  const std::vector<T> masses = diagonal_of(m);
  std::vector<double> diagonal(n);
  for (size_t i = 0; const T value : diagonal_of(a)) {
    diagonal[i] = std::abs(value - shift * masses[i]);
    ++i;
  }
  std::vector<double> divisors(n);
  std::ranges::transform(masses, divisors.begin(), [](T mass) { return magnitude(mass); });
  const double typical = detail::typical_rate(diagonal, divisors);
  divisors = detail::completed_masses(diagonal, std::move(divisors));
  const Matrix<double> rows = collect_rows<double>(n, [&](const auto& add) {
    for_each_position(a.view(), [&](Node i, Node j, Node k) {
      if (i != j && divisors[i] > 0) add(i, j, magnitude(a.data[k]) / divisors[i]);
    });
    for_each_position(m.view(), [&](Node i, Node j, Node k) {
      if (i != j && divisors[i] > 0) add(i, j, magnitude(m.data[k]) / divisors[i] * typical);
    });
  });
  const Matrix<double> cols = transposed(rows);
  std::vector<double> units(n, 1);
  for (int sweep = 0, moved = 1; moved != 0 && sweep < most_sweeps; ++sweep) {
    moved = 0;
    for (size_t step = 0; step < n; ++step) {
      throw_if_cancelled_at(step);
      const size_t i = sweep % 2 == 0 ? step : n - 1 - step;
      double out = divisors[i] > 0 ? std::min(diagonal[i] / divisors[i], 4 * typical) / 16 : 0;
      double in = out;
      for_each_in_row(rows, i, [&](size_t j, double size) { out += size * (units[j] / units[i]); });
      for_each_in_row(cols, i, [&](size_t j, double size) { in += size * (units[i] / units[j]); });
      const double factor = std::sqrt(out) / std::sqrt(in);
      if (!(factor > 0 && factor < infinity) || (factor < 1.1 && factor > 1 / 1.1)) continue;
      units[i] = std::clamp(units[i] * factor, 1e-140, 1e140);
      moved += factor > 1.5 || factor < 1 / 1.5 ? 1 : 0;
    }
  }
  return detail::worthwhile_units(std::move(units));
}

/// D^-1 A D, where D has the units on its diagonal. It borrows them.
template <Field T>
Operator<T> in_units(const Operator<T>& a, std::span<const double> units) {
  if (!a || units.empty()) return a;
  return {a.shape, [a, units](const Vector<T>& x, Vector<T>& y, bool) {
            Vector<T> given(x.size());
            for (size_t k = 0; k < x.size(); ++k) given[k] = x[k] * units[k];
            a.apply(given, y);
            for (size_t k = 0; k < y.size(); ++k) y[k] /= units[k];
          }};
}

/// The diagonal matrix with these entries.
template <Field T>
Operator<T> diagonal_operator(std::vector<double> entries) {
  const size_t n = entries.size();
  return {{n, n}, [entries = std::move(entries)](const Vector<T>& x, Vector<T>& y, bool) {
            for (size_t k = 0; k < x.size(); ++k) y[k] = x[k] * entries[k];
          }};
}

/// In proportion to the norms of the rows, roughly.
template <Field T>
std::vector<double> probed_row_sizes(const Operator<T>& a, Random& random) {
  std::vector<double> sizes(a.shape.rows);
  for (int probe = 0; probe < 4; ++probe) {
    const Vector<T> y = a(random.unit_vector<T>(a.shape.cols));
    for (size_t k = 0; k < y.size(); ++k) sizes[k] += magnitude(y[k]);
  }
  return sizes;
}

/// Factors for the equations of a pencil that give the rows of M like sizes.
template <Field T>
std::vector<double> equation_weights(const Operator<T>& a, const Operator<T>& m, Random& random) {
  std::vector<double> masses =
      detail::completed_masses(probed_row_sizes(a, random), probed_row_sizes(m, random));
  for (double& mass : masses) mass = unit_scale(mass);
  return masses;
}

/// balancing_units() from products alone, which show only the sizes of the rows (Chen and Demmel).
/// None, unless they shrink the norm a great deal.
template <Field T>
std::vector<double> balancing_units(const Operator<T>& a, Random& random) {
  constexpr int most_rounds = 20;
  // The small rows settle later than the large ones, but some would go on shrinking for ever.
  constexpr int extra_rounds = 6;
  const size_t n = a.shape.rows;
  std::vector<double> units(n, 1);
  double first = 0;
  double last = infinity;
  for (int round = 0, idle = 0; round < most_rounds; ++round) {
    const std::vector<double> sizes = probed_row_sizes(in_units(a, units), random);
    const double largest = std::ranges::max(sizes);
    if (round == 0) first = largest;
    if (!(largest > 0 && largest < infinity)) break;
    if (largest > last / 1.5 && (last > first / 256 || ++idle > extra_rounds)) break;
    last = largest;
    // Half the step, or the two halves of a first-order system would swap sizes for ever.
    for (size_t k = 0; k < n; ++k)
      units[k] = std::max(1e-100, units[k] * std::sqrt(std::max(sizes[k] / largest, 1e-20)));
  }
  return last < first / 256 ? detail::worthwhile_units(std::move(units)) : std::vector<double>{};
}

}  // namespace nonzero::linalg
