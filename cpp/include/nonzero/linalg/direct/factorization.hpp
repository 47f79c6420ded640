// A factorised matrix. Whatever the method, this scales, refines and checks each solve.
#pragma once

#include <memory>
#include <mutex>

#include "nonzero/linalg/direct/residual.hpp"
#include "nonzero/linalg/direct/scaling.hpp"
#include "nonzero/linalg/operator.hpp"
#include "nonzero/linalg/ordering/ordering.hpp"

namespace nonzero::linalg {

enum class Method : std::uint8_t {
  substitution,
  cholesky,
  ldl,
  lu,
  incomplete_lu,
  incomplete_cholesky,
};

/// Which system is solved.
enum class Side : std::uint8_t { plain, transpose, adjoint };

struct FactorOptions {
  OrderingChoice ordering{};
  Pivoting pivoting{};
  /// Whether to refuse a matrix that is singular to working precision though no pivot is zero.
  bool check_condition = true;
};

/// A value that the first thread to need it makes.
template <class Made>
class OnDemand {
 public:
  /// Threads that come at once may each call make(), so that none waits where it cannot be
  /// cancelled.
  template <class Make>
  const Made& get(const Make& make) const {
    std::unique_lock lock(state_->mutex);
    if (!state_->value) {
      lock.unlock();
      auto made = std::make_unique<const Made>(make());
      lock.lock();
      if (!state_->value) state_->value = std::move(made);
    }
    return *state_->value;
  }

 private:
  struct State {
    std::mutex mutex;
    std::unique_ptr<const Made> value;
  };

  std::unique_ptr<State> state_ = std::make_unique<State>();
};

/// `factors` are those of `matrix` after its scaling. Any number of threads may solve at once.
template <Field T>
class Factorization {
 public:
  Method method{};
  Symmetry symmetry = Symmetry::none;
  FactorOptions options;
  Matrix<T> matrix;  ///< empty if the factors are incomplete
  Preparation preparation;
  typename Factors<T>::Pointer factors;
  /// Factorises with the most careful pivots, for a solve that refinement cannot mend.
  Factorization (*factorize_carefully)(const Factorization&) = nullptr;

  [[nodiscard]] size_t order() const { return factors->order(); }
  [[nodiscard]] const Scaling& scaling() const { return preparation.scaling; }

  [[nodiscard]] bool is_complete() const {
    return method != Method::incomplete_lu && method != Method::incomplete_cholesky;
  }

  [[nodiscard]] size_t bytes() const {
    return bytes_of(matrix) + factors->bytes() + 2 * order() * sizeof(double);
  }

  /// Solves for `count` columns of a row-major B, which is 1 or at most block_width. X does not
  /// overlap B, and has the same stride. Returns false if X is not finite. Throws SingularError if
  /// no pivots give a solution with a small residual.
  bool solve(const T* b, T* x, size_t stride, size_t count, Side side, Buffer<T>& work) const {
    // Refinement reaches the first of these unless the factors are unstable.
    constexpr double stable = 1e-14;
    constexpr double tolerable = 1e-10;
    const auto error_with = [&](const Factorization& chosen) {
      return visit_block_width<T>(count, [&](auto width) {
        return chosen.template solve_and_refine<width()>({b, x, stride, count}, side, true, work);
      });
    };
    double error = error_with(*this);
    if (error > stable && error != infinity && factorize_carefully != nullptr) {
      error = error_with(careful_.get([this] { return factorize_carefully(*this); }));
    }
    if (error == infinity) return false;
    if (error > tolerable)
      fail_singular("no choice of pivots gives a solution with a small residual");
    return true;
  }

  /// A^-1, or what the factors alone make of it. It borrows this object, and has scratch memory of
  /// its own.
  [[nodiscard]] Operator<T> inverse(bool refined = true) const {
    return {{order(), order()},
            [this, refined, work = std::make_shared<Buffer<T>>()](const Vector<T>& b, Vector<T>& x,
                                                                  bool adjoint) {
              const Side side = adjoint ? Side::adjoint : Side::plain;
              if (refined) {
                solve(b.data(), x.data(), 1, 1, side, *work);
              } else {
                solve_and_refine<1>({b.data(), x.data(), 1, 1}, side, false, *work);
              }
            }};
  }

  /// For Cholesky: G^-1, where A = G G^H. It borrows this object.
  [[nodiscard]] Operator<T> inverse_root() const {
    return {{order(), order()}, [this](const Vector<T>& b, Vector<T>& x, bool adjoint) {
              const Permutation& at = factors->rows;
              const std::vector<double>& scales = scaling().rows;
              Vector<T> work(order() + factors->spare_rows());
              for (size_t k = 0; k < order(); ++k)
                work[k] = adjoint ? b[k] : b[at[k]] * scales[at[k]];
              factors->solve_root(work.data(), adjoint);
              for (size_t k = 0; k < order(); ++k) {
                x[adjoint ? at[k] : k] = adjoint ? work[k] * scales[at[k]] : work[k];
              }
            }};
  }

  /// A^T.
  [[nodiscard]] const Matrix<T>& transposed_matrix() const {
    return transposed_.get([this] { return transposed(matrix); });
  }

 private:
  /// Returns the backward error by rows, 0 if it was not measured, and infinity if X is not finite.
  template <size_t Width>
  NONZERO_NOINLINE double solve_and_refine(Sides<Width, T> sides, Side side, bool refines,
                                           Buffer<T>& space) const {
    constexpr int most_steps = 10;
    const size_t n = order();
    const bool flips = side != Side::plain;
    const bool conjugates = side == Side::adjoint;
    const Permutation& rows = flips ? factors->cols : factors->rows;
    const double* row_scales = (flips ? scaling().cols : scaling().rows).data();
    T* work = space.at_least((n + factors->spare_rows()) * Width);
    const auto load = [=](size_t k, size_t i, const T* values) NONZERO_INLINE_LAMBDA {
      for (size_t c = 0; c < Width; ++c)
        work[k * Width + c] = conjugate_if(conjugates, values[c]) * row_scales[i];
    };
    parallel_for(n, 1 + Width / 2, [&](Range part) {
      for (size_t k = part.begin; k < part.end; ++k)
        load(k, rows[k], sides.row(sides.b, rows[k]).data());
    });

    // Rounding alone leaves about this much in the worst of n rows.
    const double enough = epsilon * std::clamp(std::sqrt(static_cast<double>(n)) / 2, 2.0, 32.0);
    Permutation places;
    const auto load_residual = [&](size_t i, const T* values) { load(places[i], i, values); };
    const FunctionRef<void(size_t, const T*)> keep = load_residual;
    BackwardError before{infinity, infinity};
    for (int step = 0;; ++step) {
      factors->solve(work, Width, flips);
      const SolutionSizes<Width> sizes = unload(work, sides, side, step > 0);
      if (!(std::ranges::max(sizes.given) < infinity)) return infinity;
      if (!refines || !is_complete() || method == Method::substitution) return 0;
      const Matrix<T>& a = flips ? transposed_matrix() : matrix;
      const BackwardError error =
          backward_error(a, conjugates, sides, sizes, row_scales, step > 0 ? &keep : nullptr);
      if (error.by_entries <= enough || step == most_steps) return error.by_rows;
      // A row with tiny terms shows no progress until the rounding of larger ones is gone.
      const bool may_be_swamped = step < 2 && error.by_entries > 1e-3;
      const bool gains = error.by_entries < before.by_entries / 2 ||
                         (error.by_rows > enough && error.by_rows < before.by_rows / 2);
      if (!gains && !may_be_swamped) return error.by_rows;
      before = error;
      if (step > 0) continue;
      places = inverse_of(rows);
      backward_error(a, conjugates, sides, sizes, row_scales, &keep);
    }
  }

  /// Writes or adds the solution of the scaled system to X. A size is infinite unless X is finite.
  template <size_t Width>
  SolutionSizes<Width> unload(const T* work, Sides<Width, T> sides, Side side, bool adds) const {
    const Node* cols = (side == Side::plain ? factors->cols : factors->rows).data();
    const double* scales = (side == Side::plain ? scaling().cols : scaling().rows).data();
    const Partition partition(order(), 2 + Width / 2);
    std::vector<SolutionSizes<Width>> found(partition.chunks());
    partition.for_each([&](Chunk part) {
      found[part.number] = with_simd<!Complex<T>>([=](auto) NONZERO_INLINE_LAMBDA {
        SolutionSizes<Width> sizes;
        for (size_t k = part.begin; k < part.end; ++k) {
          const double scale = scales[cols[k]];
          const double unit = 1 / scale;
          std::array<T, Width> row = adds ? sides.row(sides.x, cols[k]) : std::array<T, Width>{};
          for (size_t c = 0; c < Width; ++c) {
            row[c] += conjugate_if(side == Side::adjoint, work[k * Width + c]) * scale;
            const double size = magnitude(row[c]) < infinity ? magnitude(row[c]) : infinity;
            sizes.given[c] = size > sizes.given[c] ? size : sizes.given[c];
            sizes.scaled[c] = size * unit > sizes.scaled[c] ? size * unit : sizes.scaled[c];
          }
          sides.store(cols[k], row);
        }
        return sizes;
      });
    });
    for (const SolutionSizes<Width>& sizes : found) {
      for (size_t c = 0; c < Width; ++c) {
        found[0].given[c] = std::max(found[0].given[c], sizes.given[c]);
        found[0].scaled[c] = std::max(found[0].scaled[c], sizes.scaled[c]);
      }
    }
    return found[0];
  }

  OnDemand<Matrix<T>> transposed_;
  OnDemand<Factorization> careful_;
};

}  // namespace nonzero::linalg
