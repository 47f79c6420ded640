// Restarted GMRES, and its two refinements that remember something across restarts. All are
// preconditioned from the right, so they minimise the true residual, and M may vary.
#pragma once

#include "nonzero/linalg/iterative/iteration.hpp"

namespace nonzero::linalg {

enum class Memory : std::uint8_t {
  corrections,  ///< LGMRES: each cycle also searches along the last corrections
  subspace,     ///< GCROT(m, k): each cycle stays orthogonal to their images
};

/// A run is one cycle of at most `steps` Krylov steps. With `kept` = 0 this is plain GMRES.
template <Field T>
class Gmres {
 public:
  Gmres(size_t steps, size_t kept, Memory memory) : steps_(steps), kept_(kept), memory_(memory) {}

  void cycle(Run<T>& run) {
    const size_t n = run.x.size();
    const size_t images = memory_ == Memory::subspace ? corrections_.size() : 0;
    // Until the subspace is full, its memory serves for more steps.
    const size_t steps = std::min(steps_ + (memory_ == Memory::subspace ? kept_ - images : 0), n);
    run.best = nullptr;
    const size_t most = std::min(n - images, steps + corrections_.size() - images);
    require_memory(saturating_product(n, std::min(most, run.progress.max_iterations)), sizeof(T));

    // The images, then the Arnoldi vectors. Column j of `h` is A z_j in that basis.
    std::vector<T> start(images + 1);
    mix(slot(basis_, images, n), 1, run.r, 0);
    start[images] = orthonormalize(first(images), basis_[images], start.data());
    Dense<T> h;
    Dense<T> triangle;
    std::vector<Givens<T>> rotations;
    std::vector<T> y{start[images]};
    size_t size = 0;
    for (bool going = std::real(y[0]) > run.target; going && size < most;) {
      const size_t last = images + size;
      if (size == h.cols()) {
        const size_t room = std::min(most, 2 * size + 32);
        h = h.corner(images + room + 1, room);
        triangle = triangle.corner(room + 1, room);
      }
      slot(basis_, last + 1, n);
      if (run.m && size < steps) run.m.apply(basis_[last], slot(preconditioned_, size, n));
      run.a.apply(direction(run, images, steps, size), basis_[last + 1]);
      const double beta = orthonormalize(first(last + 1), basis_[last + 1], &h(0, size));
      h(last + 1, size) = beta;

      const std::span<T> column = triangle.column(size);
      std::copy_n(&h(images, size), size + 2, column.data());
      for (size_t i = 0; i < size; ++i) rotations[i](column[i], column[i + 1]);
      rotations.push_back(Givens<T>::zeroing(column[size], column[size + 1]));
      rotations[size](column[size], column[size + 1]);
      // A z_j adds nothing to the earlier products: A is singular on this space.
      if (!(std::abs(column[size]) > 16 * epsilon * largest_part<T>(h.column(size)))) break;
      y.emplace_back();
      rotations[size](y[size], y[size + 1]);
      going = run.proceed(std::abs(y[++size])) && beta > 0;
    }
    y.resize(size);
    solve_upper<T>(triangle, y);

    // A Z y, in the basis. Its part along the images is cancelled with the old corrections.
    std::vector<T> image(images + size + 1);
    for (size_t j = 0; j < size; ++j) {
      for (size_t i = 0; i < image.size(); ++i) image[i] += h(i, j) * y[j];
    }
    const Columns<T> old(corrections_.data(), images);
    if (images > 0) add_combination(run.x, 1, old, start.data());
    Vector<T> correction = kept_ > 0 ? zeros<T>(n) : Vector<T>();
    Vector<T>& sum = kept_ > 0 ? correction : run.x;
    const size_t krylov = std::min(size, steps);
    add_combination(
        sum, 1,
        run.m ? Columns<T>(preconditioned_).first(krylov) : first(images + krylov).subspan(images),
        y.data());
    if (kept_ == 0) return;
    add_combination(sum, 1, Columns<T>(corrections_).first(size - krylov), y.data() + krylov);
    add_combination(sum, -1, old, image.data());
    mix(run.x, 1, correction, 1);
    if (size == 0) {
      corrections_.clear();
    } else {
      remember(std::move(correction), images, image);
    }
  }

 private:
  static Vector<T>& slot(Basis<T>& vectors, size_t position, size_t length) {
    while (vectors.size() <= position) vectors.emplace_back(length);
    return vectors[position];
  }

  [[nodiscard]] Columns<T> first(size_t count) const { return {basis_.data(), count}; }

  [[nodiscard]] const Vector<T>& direction(const Run<T>& run, size_t images, size_t steps,
                                           size_t j) const {
    if (j >= steps) return corrections_[j - steps];
    return run.m ? preconditioned_[j] : basis_[images + j];
  }

  void remember(Vector<T> correction, size_t images, const std::vector<T>& image) {
    if (memory_ == Memory::corrections) {
      if (!is_usable(normalize(correction))) return;
    } else {
      Vector<T> product = zeros<T>(correction.size());
      add_combination(product, 1, first(image.size()).subspan(images), image.data() + images);
      const double length = normalize(product);
      if (!is_usable(length)) return;
      scale(correction, 1 / length);
      basis_[images] = std::move(product);
    }
    corrections_.push_back(std::move(correction));
    if (corrections_.size() <= std::min(kept_, corrections_[0].size() - 1)) return;
    corrections_.erase(corrections_.begin());
    if (memory_ == Memory::subspace) std::ranges::rotate(basis_, basis_.begin() + 1);
  }

  size_t steps_;
  size_t kept_;
  Memory memory_;
  Basis<T> basis_;
  Basis<T> preconditioned_;
  Basis<T> corrections_;  // oldest first
};

}  // namespace nonzero::linalg
