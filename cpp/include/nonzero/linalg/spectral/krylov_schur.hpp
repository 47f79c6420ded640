// Stewart's Krylov-Schur method, which for a Hermitian operator is thick-restart Lanczos.
//
// One starting vector sees one direction of each eigenspace. So the vectors found are locked, and
// the search is repeated at right angles to them until it turns up nothing better.
#pragma once

#include <optional>

#include "nonzero/linalg/spectral/schur.hpp"

namespace nonzero::linalg {

/// Grows an orthonormal basis of an invariant subspace. A real operator must be symmetric.
template <Field T>
class KrylovSchur {
 public:
  /// With a `metric`, the operator is Hermitian, and the basis orthonormal, in that inner product.
  KrylovSchur(const Operator<T>& a, bool hermitian, Random& random, Operator<T> metric = {})
      : a_(a),
        metric_(std::move(metric)),
        n_(a.shape.rows),
        hermitian_(hermitian),
        random_(random) {}

  /// The first pass starts here. A caller's vector may lack a wanted direction, so a search from a
  /// random one follows in any case.
  void start_from(Vector<T> start) {
    start_ = std::move(start);
    doubts_start_ = true;
  }

  /// Locks the leading vectors of a proposal, for as long as they prove to be invariant.
  void adopt(Basis<T> proposed, size_t products, const Search& search) {
    patience_ = products;
    std::vector<T> h(proposed.size());
    double size = proposed.empty() ? 0 : norm(a_(random_.unit_vector<T>(n_)));
    for (Vector<T>& q : proposed) {
      if (!is_finite(norm(q)) || !(orthonormalize(basis_, q, h.data()) > 1e-8)) break;
      basis_.push_back(std::move(q));
      Vector<T> w = a_(basis_.back());
      const double residual = orthonormalize(basis_, w, h.data());
      const Complex128 value = h[values_.size()];
      size = std::max(size, std::abs(value));
      if (!(residual <= std::max(search.tolerance * std::abs(value), 1024 * epsilon * size))) break;
      if (search.graded && std::abs(value) < widest_range * size) break;
      values_.push_back(value);
      second_hand_ = true;
    }
    basis_.resize(values_.size());
    largest_ = size;
  }

  /// Extends the basis until its part from column `first` on holds the eigenvalues that `search`
  /// wants; a Hermitian one then holds no others. False if the restarts ran out.
  bool find(const Search& search, size_t first = 0) {
    bool complete = true;
    while (complete && values_.size() < n_) {
      const size_t have = values_.size() - first;
      const auto rival = have >= search.count ? rival_for(search, first) : std::nullopt;
      if (have >= search.count && !rival) break;
      const Outcome outcome = pass(search, rival ? 0 : search.count - have, rival);
      complete = outcome != Outcome::unfinished;
      if (outcome == Outcome::nothing_left) break;
    }
    if (hermitian_) keep_best(search, first);
    return complete;
  }

  [[nodiscard]] size_t size() const { return basis_.size(); }
  [[nodiscard]] const std::vector<Complex128>& values() const { return values_; }
  Basis<T> take_basis() { return std::move(basis_); }

 private:
  /// In a graded search, what is this much smaller than the best waits for a pass of its own.
  static constexpr double widest_range = 1e-3;
  static constexpr size_t restarts_before_widening = 40;
  static constexpr size_t widest_basis = 320;

  enum class Outcome : std::uint8_t { progress, nothing_left, unfinished };

  /// A search for missed copies: a score above `cut` displaces something, and a copy worth having
  /// scores at least `copy`.
  struct Rival {
    double cut;
    double copy;
  };

  /// The norm that rounding errors are measured by, whatever a pass sees. What is left beside a
  /// penalty may be far smaller and still exact, but what is left of a low rank is only noise.
  [[nodiscard]] double least_size(const Search& search, bool suspects_noise) const {
    if (!search.graded) return largest_;
    return suspects_noise ? epsilon * largest_ : 0;
  }

  [[nodiscard]] std::optional<Rival> rival_for(const Search& search, size_t first) const {
    if (search.count == 0) return {};
    const auto found = std::span(values_).subspan(first);
    const std::vector<size_t> order = search.ranking(found);
    const Complex128 last = found[order[search.count - 1]];
    const double cut = search.score(last) + std::max(search.tolerance, 1e-12) * std::abs(last) +
                       64 * epsilon * least_size(search, found.size() > 2 * search.count);
    if (second_hand_ || doubts_start_ || search.thorough) return Rival{cut, cut};
    for (size_t k = search.count; k-- > 0;) {
      if (const double score = search.score(found[order[k]]); score > cut) return Rival{cut, score};
    }
    return {};
  }

  void keep_best(const Search& search, size_t first) {
    const std::vector<Complex128> found(values_.begin() + static_cast<std::ptrdiff_t>(first),
                                        values_.end());
    const std::vector<size_t> order = search.ranking(found);
    Basis<T> best;
    for (size_t k = 0; k < std::min(search.count, order.size()); ++k) {
      best.push_back(std::move(basis_[first + order[k]]));
      values_[first + k] = found[order[k]];
    }
    values_.resize(first + best.size());
    basis_.resize(first);
    std::ranges::move(best, std::back_inserter(basis_));
  }

  /// Adds locked vectors to v, which the deflated operator ignores, until they no longer swamp the
  /// product w. Subtracting them from it afterwards would leave mostly rounding errors.
  void cancel_locked(const Vector<T>& v, Vector<T>& w) {
    const Columns<T> locked(basis_.data(), values_.size());
    Vector<T> moved;
    for (int round = 0; round < 3; ++round) {
      std::vector<T> h = project(locked, w);
      if (!(norm_from(0, std::span<const T>(h)) > (1 - 1e-5) * norm(w))) return;
      if (locked_form_.rows() != locked.size()) {
        locked_form_ = Dense<T>(locked.size(), locked.size());
        for (size_t j = 0; j < locked.size(); ++j) {
          std::ranges::copy(project(locked, a_(locked[j])), &locked_form_(0, j));
        }
      }
      solve_upper<T>(locked_form_, h);
      if (!(largest_part<T>(h) < 1e8)) return;
      if (round == 0) moved = copy_of(v);
      add_combination(moved, -1, locked, h.data());
      a_.apply(moved, w);
    }
  }

  /// A unit vector at right angles to `known`: the caller's start, once, and otherwise a random
  /// one.
  Vector<T> new_direction(Columns<T> known) {
    std::vector<T> unused(known.size());
    for (int attempt = 0; attempt < (metric_ ? 8 : 1); ++attempt) {
      Vector<T> w = std::exchange(start_, {});
      if (w.size() == 0 && !metric_) break;
      if (w.size() == 0) w = random_.unit_vector<T>(n_);
      if (orthonormalize(known, w, unused.data(), metric_) > 0) return w;
    }
    if (metric_) fail<NotPositiveDefiniteError>("Expected the operator M to be positive definite");
    return random_direction<T>(known, n_, random_);
  }

  /// One step of subspace iteration on the vectors from `first` on. A nearly singular solve is
  /// Hermitian only to a few digits, which limits the Ritz vectors but not their products.
  void polish(size_t first) {
    std::vector<T> unused(basis_.size());
    for (size_t j = first; j < basis_.size(); ++j) {
      const Columns<T> before(basis_.data(), j);
      Vector<T> w = a_(basis_[j]);
      if (orthonormalize(before, w, unused.data(), metric_) > 0) {
        basis_[j] = std::move(w);
      } else if (orthonormalize(before, basis_[j], unused.data(), metric_) == 0) {
        basis_[j] = new_direction(before);
      }
    }
  }

  /// Arnoldi steps that fill the columns of `h` from `from` on.
  void expand(Dense<T>& h, size_t from, bool graded) {
    const size_t locked = values_.size();
    require_memory(saturating_product(n_, locked + h.rows()), sizeof(T));
    std::vector<T> components(locked + h.rows());
    for (size_t j = from; j < h.cols(); ++j) {
      const Columns<T> known(basis_.data(), locked + j + 1);
      Vector<T> w = spare_.empty() ? Vector<T>(n_) : std::move(spare_.back());
      if (!spare_.empty()) spare_.pop_back();
      a_.apply(known.back(), w);
      if (graded && !hermitian_ && locked > 0) cancel_locked(known.back(), w);
      double beta = orthonormalize(known, w, components.data(), metric_);
      if (!std::isfinite(beta)) fail_not_finite("the products with A");
      if (known.size() == n_) beta = 0;
      if (beta == 0 && known.size() < n_) w = new_direction(known);
      std::copy_n(&components[locked], j + 1, &h(0, j));
      h(j + 1, j) = beta;
      basis_.push_back(std::move(w));
    }
  }

  /// Makes the first `count` Schur vectors follow the locked ones, and then the residual direction.
  void compress(const Schur<T>& schur, size_t count) {
    const size_t locked = values_.size();
    recombine(&basis_[locked], schur.vectors.corner(schur.vectors.rows(), count));
    std::swap(basis_[locked + count], basis_.back());
    for (; basis_.size() > locked + count + 1; basis_.pop_back()) {
      spare_.push_back(std::move(basis_.back()));
    }
  }

  /// Searches from a new random vector: for `wanted` eigenvalues, or for any that beat `rival`.
  Outcome pass(const Search& search, size_t wanted, const std::optional<Rival>& rival) {
    const size_t room = n_ - values_.size();
    size_t width = search.basis_width(rival ? search.count : wanted, room);
    basis_.push_back(new_direction(basis_));
    Dense<T> h(width + 1, width);
    double size = 0;
    size_t products = 0;
    for (size_t restart = 1, kept = 0;; ++restart) {
      expand(h, kept, search.graded);
      products += width - kept;
      const Schur<T> schur = ranked_schur(h.corner(width, width), hermitian_, search);
      const std::vector<Complex128> ritz = eigenvalues_of(schur);
      const bool is_overdue =
          restart >= std::min<size_t>(search.max_restarts, 4 * restarts_before_widening);
      size = std::max({size, largest_part(schur.triangle.cells()), least_size(search, is_overdue)});
      largest_ = std::max(largest_, size);
      const T beta = h(width, width - 1);
      const auto residual = [&](size_t k) { return beta * schur.vectors(width - 1, k); };

      if (rival) {
        for (wanted = 0;
             wanted < std::min(search.count, width) && search.score(ritz[wanted]) > rival->cut;) {
          ++wanted;
        }
      }
      size_t reachable = std::min<size_t>(wanted, 1);
      while (reachable < wanted &&
             !(search.graded && std::abs(ritz[reachable]) < widest_range * std::abs(ritz[0]))) {
        ++reachable;
      }
      const auto has_converged = [&](size_t k) {
        return std::abs(residual(k)) <=
               std::max(search.tolerance * std::abs(ritz[k]), 2 * epsilon * size);
      };
      size_t converged = 0;
      while (converged < reachable && has_converged(converged)) ++converged;

      // A missed copy would converge as fast as the first did, and would have drawn the best Ritz
      // vector towards itself long before that settled elsewhere.
      const bool is_patient = products < patience_ || doubts_start_ || search.thorough;
      const bool undecided = rival && wanted == 0 && is_patient && !has_converged(0) &&
                             std::abs(residual(0)) > 1e-4 * (rival->copy - search.score(ritz[0]));
      const bool finished = converged == reachable && !undecided;
      if (finished || restart >= search.max_restarts) {
        if (!rival) patience_ += products;
        compress(schur, converged);
        basis_.pop_back();
        if (search.graded && hermitian_ && std::abs(ritz.back()) < widest_range * size) {
          polish(values_.size());
        }
        values_.insert(values_.end(), ritz.data(), ritz.data() + converged);
        if (wanted == 0 || (width == room && converged == wanted)) return Outcome::nothing_left;
        return finished ? Outcome::progress : Outcome::unfinished;
      }

      kept = std::max<size_t>(reachable, 1);
      kept += (width - kept) * 2 / 5;
      compress(schur, kept);
      Dense<T> next = schur.triangle.corner(kept, kept).corner(kept + 1, kept);
      for (size_t k = 0; k < kept; ++k) next(kept, k) = residual(k);
      // A clustered spectrum needs a polynomial of a higher degree.
      if (restart % restarts_before_widening == 0) width = widened(width, room);
      h = next.corner(width + 1, width);
    }
  }

  /// Wider bases are kept within about 256 MB.
  [[nodiscard]] size_t widened(size_t width, size_t room) const {
    const size_t affordable = (size_t{1} << 28U) / sizeof(T) / n_;
    return std::max(width, std::min({width + width / 2, room, widest_basis, affordable}));
  }

  const Operator<T>& a_;
  Operator<T> metric_;
  size_t n_;
  bool hermitian_;
  Random& random_;
  Basis<T> basis_;                  // the locked vectors, and during a pass its Krylov vectors
  std::vector<Complex128> values_;  // one for each locked vector
  Basis<T> spare_;
  Dense<T> locked_form_;  // the operator on the locked vectors, made when first needed
  double largest_ = 0;    // about the norm of the operator
  size_t patience_ = 0;   // the products that it took to find the first copies
  bool second_hand_ = false;
  Vector<T> start_;
  bool doubts_start_ = false;
};

}  // namespace nonzero::linalg
