// Scaling a matrix so that its large entries are near 1, whatever units it came in, and finding
// the entries that will make good pivots.
#pragma once

#include "nonzero/linalg/direct/least_squares_scaling.hpp"
#include "nonzero/linalg/direct/survey.hpp"

namespace nonzero::linalg {

/// The factor of each row and of each column. They are powers of two, so scaling does not round.
struct Scaling {
  std::vector<double> rows;
  std::vector<double> cols;

  /// In the order of the entries of `a`.
  template <Field T>
  [[nodiscard]] Buffer<T> applied_to(const Matrix<T>& a) const {
    Buffer<T> values(entry_count(a));
    parallel_for(rows.size(), 1 + values.size() / (rows.size() + 1), [&](Range part) {
      for (size_t i = part.begin; i < part.end; ++i) {
        for (Node k = a.indptr[i]; k < a.indptr[i + 1]; ++k) {
          values[k] = a.data[k] * rows[i] * cols[a.indices[k]];
        }
      }
    });
    return values;
  }
};

struct Preparation {
  Scaling scaling;
  Permutation matched{};        ///< for LU: the row that goes on the diagonal of each column
  std::vector<Node> leaders{};  ///< for LDL^H: pairs for pivots of order 2, as for grouped_by()
};

namespace detail {

/// A scaled diagonal entry under this level is unlikely to pass as a pivot.
inline constexpr Level weak_level = -6 * levels_per_octave;

inline double scale_for(Level level) {
  const Level octaves = std::clamp<Level>((level + levels_per_octave / 2) >> 5U, -1022, 1022);
  return std::bit_cast<double>((1023 - octaves) << 52U);
}

inline std::vector<double> scales_for(const std::vector<Level>& levels) {
  std::vector<double> scales(levels.size());
  std::ranges::transform(levels, scales.begin(), scale_for);
  return scales;
}

inline std::vector<Level> diagonal_levels(const Pattern& a, std::span<const std::int32_t> levels) {
  std::vector<Level> found(a.rows(), no_level);
  for_each_position(a, [&](Node i, Node j, Node k) {
    if (i == j) found[i] = levels[k];
  });
  return found;
}

/// A matching, and how far it has had to move the scales of the columns from a guess.
struct Attempt {
  Matching found;
  Level moved = 0;
};

inline Attempt match_from(const Pattern& a, std::span<const std::int32_t> levels,
                          const std::vector<Level>& guess) {
  Matching start = equilibrated(a, levels, guess);
  Attempt attempt{largest_diagonal(a, levels, start)};
  Level along_paths = 0;
  for (size_t j = 0; j < guess.size(); ++j) {
    along_paths = std::max(along_paths, attempt.found.col_levels[j] - start.col_levels[j]);
    attempt.moved = std::max(attempt.moved, std::abs(attempt.found.col_levels[j] - guess[j]));
  }
  // Along a chain of entries the levels can add up until the scales would overflow.
  if (along_paths > 400 * levels_per_octave) {
    start.rows = std::move(attempt.found.rows);
    attempt.found = std::move(start);
  }
  return attempt;
}

/// Many scalings go with the same matching, and one that is far from the guess may keep much of any
/// wild units. So a better guess is tried then.
inline Matching usable_matching(const Pattern& a, std::span<const std::int32_t> levels,
                                const std::vector<Level>& guess) {
  Attempt first = match_from(a, levels, guess);
  if (first.moved <= 26 * levels_per_octave) return std::move(first.found);
  Attempt second = match_from(a, levels, least_squares_levels(a, levels));
  return std::move(second.moved < first.moved ? second.found : first.found);
}

/// Pairs neighbours on the cycles of a matching, where one of them has a weak diagonal.
inline std::vector<Node> pair_along_cycles(const Permutation& matched,
                                           const std::vector<bool>& weak) {
  std::vector<Node> leaders(matched.size(), no_node);
  bool any = false;
  for (const bool starts_weak : {true, false}) {
    for (Node start = 0; static_cast<size_t>(start) < matched.size(); ++start) {
      if (starts_weak && !weak[start]) continue;
      for (Node v = start; leaders[v] == no_node; v = matched[v]) {
        const Node next = matched[v];
        leaders[v] = v;
        if (leaders[next] != no_node || !(weak[v] || weak[next])) continue;
        leaders[v] = leaders[next] = std::min(v, next);
        any = true;
        v = next;
      }
    }
  }
  return any ? leaders : std::vector<Node>{};
}

}  // namespace detail

/// For LU. Moving rows spoils a symmetric pattern, so they stay if nearly all of the diagonal will
/// do. Throws SingularError if the pattern shows that the matrix is singular.
inline Preparation prepare_unsymmetric(const Pattern& a, std::span<const std::int32_t> levels,
                                       bool has_symmetric_pattern) {
  const size_t n = a.rows();
  Matching found = detail::usable_matching(a, levels, std::vector<Level>(n));
  if (has_symmetric_pattern && !std::ranges::is_sorted(found.rows)) {
    size_t weak = 0;
    for (size_t i = 0; const Level level : detail::diagonal_levels(a, levels)) {
      weak += level - found.row_levels[i] - found.col_levels[i] < detail::weak_level ? 1 : 0;
      ++i;
    }
    if (weak <= n / 10) found.rows = identity_permutation(n);
  }
  return {{detail::scales_for(found.row_levels), detail::scales_for(found.col_levels)},
          std::move(found.rows)};
}

/// For LDL^H (Duff and Pralet). Throws as prepare_unsymmetric() does.
inline Preparation prepare_symmetric(const Pattern& a, std::span<const std::int32_t> levels) {
  const size_t n = a.rows();
  const std::vector<Level> diagonal = detail::diagonal_levels(a, levels);
  // First by the diagonal and, for a constraint that has none, by its largest entry.
  std::vector<Level> own(n);
  for (size_t i = 0; i < n; ++i) own[i] = diagonal[i] == no_level ? no_level : diagonal[i] / 2;
  for_each_position(a, [&](Node i, Node j, Node k) {
    if (diagonal[i] == no_level && diagonal[j] != no_level)
      own[i] = std::max(own[i], levels[k] - own[j]);
  });
  bool will_do = true;
  for (Level& level : own) {
    if (level > no_level / 2) continue;
    level = 0;
    will_do = false;
  }
  for_each_position(a, [&](Node i, Node j, Node k) {
    will_do = will_do && levels[k] - own[i] - own[j] <= 3 * levels_per_octave;
  });
  std::vector<Node> leaders;
  if (!will_do) {
    const Matching found = detail::usable_matching(a, levels, own);
    std::vector<bool> weak(n);
    for (size_t i = 0; i < n; ++i) {
      own[i] = (found.row_levels[i] + found.col_levels[i]) / 2;
      weak[i] = diagonal[i] - 2 * own[i] < detail::weak_level;
    }
    leaders = detail::pair_along_cycles(found.rows, weak);
  }
  const std::vector<double> scales = detail::scales_for(own);
  return {{scales, scales}, {}, std::move(leaders)};
}

/// For Cholesky: brings the diagonal near 1. Throws NotPositiveDefiniteError.
template <Field T>
Scaling definite_scaling(const Matrix<T>& a, const Survey& facts) {
  if (!facts.is_nearly_hermitian()) fail_not_positive_definite("this one is not Hermitian");
  if (!facts.positive_diagonal) fail_not_positive_definite("its diagonal is not positive");
  std::vector<double> scales(a.shape.rows);
  for (size_t i = 0; i < scales.size(); ++i)
    scales[i] = detail::scale_for(level_of(facts.diagonal[i]) / 2);
  return {scales, scales};
}

}  // namespace nonzero::linalg
